/** The frame of the page: the bar, the tree, the three views and what is going on. */
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { weakest } from "../../evidence/obligation.js";
import { cancelJob, newProgram, redo, undo } from "../page/actions.js";
import { openChosen } from "../page/documents.js";
import { setState, type State, type View, VIEWS } from "../page/store.js";
import { currentStep, pathTo } from "../page/work.js";
import { CostView } from "./cost.js";
import { KeysDialog, SaveDialog } from "./dialogs.js";
import { Examples } from "./examples.js";
import { Badge, nameOf, ProblemText, Waiting } from "./parts.js";
import { RunView } from "./run.js";
import { StepView } from "./step.js";
import { Tree } from "./tree.js";

const VIEW_NAMES: Readonly<Record<View, string>> = { step: "Step", run: "Run", cost: "Cost" };

function Bar({ state: { past, future, work } }: { state: State }): JSX.Element {
  const chooser = useRef<HTMLInputElement>(null);
  const onChosen = (): void => {
    const files = [...chooser.current!.files!];
    chooser.current!.value = "";
    if (files.length > 0) void openChosen(files);
  };
  return (
    <header class="bar">
      <h1>
        <img src="icon.svg" alt="" /> <span>Derivant</span>
      </h1>
      <button onClick={newProgram}>New</button>
      <button aria-keyshortcuts="Control+O" onClick={() => chooser.current!.click()}>
        Open
      </button>
      <input ref={chooser} type="file" accept=".alg,.steps,.json" multiple hidden onChange={onChosen} />
      <button
        aria-keyshortcuts="Control+S"
        disabled={work.steps.length === 0}
        onClick={() => setState({ dialog: "save" })}
      >
        Save
      </button>
      <span class="gap" />
      <button disabled={past.length === 0} onClick={undo}>
        Undo
      </button>
      <button disabled={future.length === 0} onClick={redo}>
        Redo
      </button>
      <button onClick={() => setState({ dialog: "keys" })}>Keys</button>
    </header>
  );
}

function Heading({ state: { work, view } }: { state: State }): JSX.Element {
  const step = currentStep(work);
  const overall = weakest(pathTo(work, step.id).map(({ evidence }) => evidence));
  return (
    <header class="heading">
      <h2>
        <span class="ordinal">{nameOf(step)}</span> {step.source?.name ?? step.rule}{" "}
        {step.target && <code>{step.target}</code>} {step.number > 0 && <Badge evidence={step.evidence} />}
      </h2>
      {overall !== step.evidence && (
        <p class="quiet">
          An earlier step is only <Badge evidence={overall} />
        </p>
      )}
      <div class="switch" role="group" aria-label="View">
        {VIEWS.map((name) => (
          <button aria-pressed={name === view} onClick={() => setState({ view: name })}>
            {VIEW_NAMES[name]}
          </button>
        ))}
      </div>
    </header>
  );
}

function Status({ state: { job, notice } }: { state: State }): JSX.Element {
  return (
    <div class="status">
      <div role="status">
        {job && (
          <div class="toast job">
            <Waiting>{job.label}</Waiting>
            <span class="activity" aria-hidden="true">
              {job.activity}
            </span>
            <button onClick={cancelJob}>Cancel</button>
          </div>
        )}
      </div>
      {notice && (
        <div class={notice.isError ? "toast notice error" : "toast notice"} role="alert">
          <div>
            <strong>{notice.text}</strong>
            {notice.problems?.map((problem) => (
              <ProblemText problem={problem} />
            ))}
          </div>
          <button onClick={() => setState({ notice: undefined })}>Dismiss</button>
        </div>
      )}
    </div>
  );
}

export function App({ state }: { state: State }): JSX.Element {
  const { work, view, dialog, draft, offering } = state;
  const hasWork = work.steps.length > 0;
  // Taking a step removes the control that took it, and the keyboard must not be left nowhere.
  useEffect(() => {
    if (document.activeElement !== document.body) return;
    document.querySelector<HTMLElement>('[role="treeitem"][aria-selected="true"]')?.focus({ preventScroll: true });
  }, [work.current, view, draft === undefined]);
  return (
    <>
      <Bar state={state} />
      <nav class="side" aria-label="Derivations and examples">
        <Tree work={work} />
        <Examples examples={offering.examples} />
      </nav>
      <main>
        {hasWork && <Heading state={state} />}
        {hasWork && view === "step" && <StepView state={state} />}
        {hasWork && view === "run" && <RunView state={state} />}
        {hasWork && view === "cost" && <CostView work={work} />}
      </main>
      <Status state={state} />
      {dialog === "save" && <SaveDialog work={work} />}
      {dialog === "keys" && <KeysDialog />}
    </>
  );
}
