/** Runs a step on the user's input, to be watched statement by statement. */
import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { withCommas } from "../../run/limits.js";
import { LISTING } from "../engine/protocol.js";
import type { Answer } from "../engine/runs.js";
import { setInputs } from "../page/actions.js";
import { type Asked, useEngine } from "../page/hooks.js";
import { lanes } from "../page/lanes.js";
import { setState, type State } from "../page/store.js";
import { currentStep, pathTo } from "../page/work.js";
import { Listing } from "./listing.js";
import { Memory } from "./memory.js";
import { nameOf, Pane, ProblemBox, ProblemText, Waiting } from "./parts.js";
import { Player } from "./player.js";
import { Sliding } from "./sliding.js";

const TYPING_DELAY = 200;

const amount = (count: number, noun: string): string => `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;

function Outcome({ name, asked: { value, isPending } }: { name: string; asked: Asked<Answer> }): JSX.Element | null {
  if (!value) return isPending ? <Waiting>Running</Waiting> : null;
  const { result, stopped, printed, unshown, steps, comparisons } = value;
  return (
    <div class={isPending ? "outcome stale" : "outcome"} aria-busy={isPending}>
      <p>
        {name} {stopped ? "stops" : result === undefined ? "ends" : "returns"} {result && <output>{result}</output>}{" "}
        <span class="quiet">
          after {amount(steps, "step")}
          {comparisons > 0 && ` and ${amount(comparisons, "comparison")}`}
        </span>
        {isPending && <span class="spinner" />}
      </p>
      {stopped && <ProblemText problem={stopped} />}
      {printed.length > 0 && (
        <pre tabIndex={0} aria-label="Printed">
          {printed.join("\n")}
          {unshown > 0 && `\n… and ${amount(unshown, "line")} more`}
        </pre>
      )}
    </div>
  );
}

export function RunView({ state: { work, inputs, rejected } }: { state: State }): JSX.Element {
  const step = currentStep(work);
  const [source] = pathTo(work, step.id);
  const text = rejected ?? step.text;
  // The example is chosen on the source, so that it stays the same from step to step.
  const own = useEngine(lanes.quick, "fieldsOf", [step.text]);
  const first = useEngine(lanes.quick, "fieldsOf", [source.text]);
  const fields = own.value ?? [];
  const typed = (name: string, example: string): string =>
    inputs[source.id]?.[name] ?? first.value?.find((field) => field.name === name)?.example ?? example;
  const texts = Object.fromEntries(fields.map(({ name, example }) => [name, typed(name, example)]));
  const isReady = own.value !== undefined && (first.value !== undefined || !first.isPending);

  const watched = useEngine(lanes.runs, "watch", isReady ? [text, texts] : undefined, TYPING_DELAY);
  const answer = useEngine(lanes.runs, "answerOf", isReady ? [text, texts] : undefined, TYPING_DELAY);
  const right = useEngine(lanes.runs, "answerOf", isReady && rejected ? [step.text, texts] : undefined, TYPING_DELAY);

  const [position, setPosition] = useState(Infinity);
  useLayoutEffect(() => setPosition(Infinity), [watched.value]);
  const { moments = [], panels = [], isCut = false } = watched.value ?? {};
  const at = Math.min(position, moments.length - 1);
  const moment = moments.at(at);
  const name = rejected ? "The rejected program" : nameOf(step);
  const back = <button onClick={() => setState({ rejected: undefined })}>Watch {nameOf(step).toLowerCase()}</button>;

  return (
    <div class="run-view">
      <Pane kind="current" title={name} tools={rejected && back}>
        <Listing
          label="The running program"
          text={text}
          focus={watched.isPending ? undefined : moment?.range}
          problem={answer.isPending ? undefined : (own.problem ?? answer.value?.stopped)}
          file={LISTING}
        />
      </Pane>
      <div class="watch">
        <section class="card inputs" aria-label="Inputs and answer">
          {/* A field that came earlier would have its example changed under the user's typing. */}
          {(isReady ? fields : []).map((field) => (
            <label>
              <code>{field.name}</code>
              <textarea
                rows={1}
                spellcheck={false}
                autocapitalize="off"
                aria-label={`Input ${field.name}`}
                value={texts[field.name]}
                onInput={(event) => setInputs({ [field.name]: event.currentTarget.value })}
              />
              <span class="quiet">{field.takes}</span>
            </label>
          ))}
          <ProblemBox problem={own.problem ?? answer.problem} />
          {rejected && <Outcome name={nameOf(step)} asked={right} />}
          <Outcome name={name} asked={answer} />
        </section>
        {moment && (
          <section class="card" aria-label="The run">
            <Player at={at} last={moments.length - 1} steps={moment.steps} onMove={setPosition} />
            {isCut && <p class="quiet">Only the start of this run can be watched. A smaller input shows all of it.</p>}
            {panels.map((panel) => (
              <Sliding
                panel={panel}
                compared={moment.compared}
                isFresh={moments[at - 1]?.compared !== moment.compared}
              />
            ))}
            <Memory moment={moment} before={moments[at - 1]} />
          </section>
        )}
      </div>
    </div>
  );
}
