/** A step that has not been taken yet: its arguments, and its preview or the reason why it is refused. */
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { RuleParameter } from "../../rules/rule.js";
import type { Offer } from "../engine/offers.js";
import type { Advance, Application, Problem } from "../engine/protocol.js";
import { apply, check, editArgument } from "../page/actions.js";
import { setState } from "../page/store.js";
import type { Marks } from "./decorations.js";
import { Listing } from "./listing.js";
import { Badge, Pane, ProblemBox, Words } from "./parts.js";

interface Props extends Pick<Marks, "changed"> {
  readonly draft: Application;
  readonly offer?: Offer;
  readonly trial?: Advance;
}

interface ArgumentProps {
  readonly parameter: RuleParameter;
  readonly text: string;
  readonly takesFocus: boolean;
  readonly problem?: Problem;
}

function Argument({
  parameter: { keyword, meaning, required },
  text,
  takesFocus,
  problem,
}: ArgumentProps): JSX.Element {
  const onEdit = (edited: string): void => editArgument(keyword, edited);
  return (
    <div class="argument">
      <p>
        <b>{keyword}</b> <Words text={required ? meaning : `${meaning} (optional)`} />
      </p>
      <Listing isFragment label={keyword} file={`<${keyword}>`} {...{ text, onEdit, takesFocus, problem }} />
    </div>
  );
}

export function Draft({ draft, offer, trial, changed }: Props): JSX.Element {
  const next = trial?.steps.at(0);
  const form = useRef<HTMLDivElement>(null);
  useEffect(() => void form.current!.scrollIntoView({ block: "nearest" }), []);
  const title = (
    <>
      Preview: {draft.rule} {next && <Badge evidence={next.evidence} />}
    </>
  );
  return (
    <Pane kind="draft" title={title} tools={<button onClick={() => setState({ draft: undefined })}>Close</button>}>
      <div ref={form} class="form">
        <p class="quiet">
          <Words text={next?.summary ?? (offer ? `It ${offer.summary}.` : "")} />
        </p>
        {offer?.parameters.map((parameter, i) => (
          <Argument
            parameter={parameter}
            text={draft.args?.[parameter.keyword] ?? ""}
            takesFocus={i === 0 && offer.isSteered}
            problem={trial?.refused}
          />
        ))}
        <div class="buttons">
          <button class="primary" aria-keyshortcuts="Control+Enter" onClick={() => void apply(draft)}>
            Take this step
          </button>
          {!trial && <button onClick={() => void check(draft)}>Check and preview</button>}
        </div>
      </div>
      <ProblemBox problem={trial?.refused} />
      {next && <Listing label="The preview" text={next.text} changed={changed} />}
    </Pane>
  );
}
