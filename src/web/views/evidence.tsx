/** Why a step holds, and what the user says of it. */
import type { JSX } from "preact";
import { evidenceLine } from "../../report/text.js";
import type { StepData } from "../engine/protocol.js";
import { editRemarks } from "../page/actions.js";
import { Badge, Words } from "./parts.js";

export function Conditions({ step }: { step: StepData }): JSX.Element {
  return (
    <section class="evidence" aria-label="Evidence">
      <h3>Evidence</h3>
      <ul>
        {step.conditions.map(({ claim, evidence, by }) => (
          <li>
            <Badge evidence={evidence} />
            <span>
              <Words text={claim} />
            </span>
            <span class="by">{by}</span>
          </li>
        ))}
      </ul>
      <p class="quiet">{evidenceLine(step)}.</p>
      <p class="quiet">
        In a script: <code class="command">{step.command}</code>
      </p>
    </section>
  );
}

export function Remarks({ step: { title = "", prose = "" } }: { step: StepData }): JSX.Element {
  return (
    <details class="remarks">
      <summary>Title and notes, for the report</summary>
      <label>
        Title
        <input
          type="text"
          value={title}
          onInput={(event) => editRemarks({ title: event.currentTarget.value || undefined })}
        />
      </label>
      <label>
        Notes
        <textarea
          rows={3}
          value={prose}
          onInput={(event) => editRemarks({ prose: event.currentTarget.value || undefined })}
        />
      </label>
    </details>
  );
}
