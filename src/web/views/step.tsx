/** A step beside the one before it or, while a rule is previewed, beside the one that would follow. */
import type { JSX } from "preact";
import { changedLines } from "../../report/changes.js";
import { LISTING } from "../engine/protocol.js";
import { editCopy, editSource, removeStep, runJob, trialKey } from "../page/actions.js";
import { useEngine } from "../page/hooks.js";
import { lanes } from "../page/lanes.js";
import { getState, setState, type State } from "../page/store.js";
import { currentStep, isEditable, stepOf } from "../page/work.js";
import type { Marks } from "./decorations.js";
import { Draft } from "./draft.js";
import { Conditions, Remarks } from "./evidence.js";
import { Listing } from "./listing.js";
import { nameOf, Pane, ProblemBox, Words } from "./parts.js";
import { Rules } from "./rules.js";

/** Typing comes to rest before a half-written line is called an error. */
const TYPING_DELAY = 300;

function changes(before: string, after: string, how: "added" | "removed"): Marks["changed"] {
  const own = changedLines(before, after).filter(({ change }) => change === "same" || change === how);
  return { how, lines: own.flatMap(({ change }, i) => (change === how ? [i] : [])) };
}

function formatSource(text: string): Promise<void> {
  return runJob("Formatting", async (options) => {
    const formatted = await lanes.quick.call("format", [text], options);
    const { work } = getState();
    if (currentStep(work).text === text && isEditable(work, currentStep(work))) editSource(formatted);
  });
}

export function StepView({ state }: { state: State }): JSX.Element {
  const { work, draft, selection, trials } = state;
  const step = currentStep(work);
  const before = stepOf(work, step.parent);
  const isOpen = isEditable(work, step);
  const asked = useEngine(lanes.quick, "offersFor", [step.text, selection], isOpen && !selection ? TYPING_DELAY : 0);
  const offers = asked.isPending ? undefined : asked.value;
  const unreadable = asked.isPending ? undefined : asked.problem;
  const trial = draft && trials.get(trialKey(step, draft));
  const next = trial?.steps.at(0);
  const selected = selection && !asked.value?.isWhole ? asked.value?.selected : undefined;
  const place = draft ? (draft.place.nodes[0] === 0 ? undefined : draft.place) : selected;

  const tools = (
    <>
      {isOpen ? (
        <button onClick={() => void formatSource(step.text)}>Format</button>
      ) : (
        <button onClick={editCopy}>Edit a copy</button>
      )}
      <button onClick={removeStep}>Remove</button>
    </>
  );
  return (
    <div class="step-view">
      <div class="sheet">
        {step.title && <p class="title">{step.title}</p>}
        {step.prose && (
          <p class="prose">
            <Words text={step.prose.replace(/(?<!\n)\n(?!\n)/g, " ")} />
          </p>
        )}
        <p class="summary">
          <Words
            text={
              before ? step.summary : "Select code to see the rules that fit there, or let the search find the steps."
            }
          />
        </p>
        <div class="panes">
          {before && !draft && (
            <Pane key="before" kind="before" title={nameOf(before)}>
              <Listing
                label="The step before"
                text={before.text}
                changed={changes(before.text, step.text, "removed")}
              />
            </Pane>
          )}
          <Pane key="current" kind="current" title={nameOf(step)} tools={tools}>
            <Listing
              label="The current program"
              text={step.text}
              onEdit={isOpen ? editSource : undefined}
              onSelect={(range) => setState({ selection: range })}
              changed={
                draft
                  ? next && changes(step.text, next.text, "removed")
                  : before && changes(before.text, step.text, "added")
              }
              focus={place?.range}
              problem={unreadable ?? trial?.refused}
              file={LISTING}
            />
            <ProblemBox problem={unreadable} />
          </Pane>
          {draft && (
            <Draft
              key={`${draft.rule} ${draft.place.nodes}`}
              draft={draft}
              offer={asked.value?.rules.find(({ name }) => name === draft.rule)}
              trial={trial}
              changed={next && changes(trial!.start, next.text, "added")}
            />
          )}
        </div>
        {draft ? next && <Conditions step={next} /> : before && <Conditions step={step} />}
        {!draft && <Remarks step={step} />}
      </div>
      <Rules state={state} offers={offers} isUnreadable={unreadable !== undefined} />
    </div>
  );
}
