/** Small parts that the views share. Users' text only ever becomes a text node. */
import type { ComponentChildren, JSX } from "preact";
import type { Evidence } from "../../evidence/obligation.js";
import type { Problem } from "../engine/protocol.js";
import { runCounterexample } from "../page/actions.js";
import type { WorkStep } from "../page/work.js";

export const nameOf = (step: WorkStep): string => (step.number === 0 ? "Source" : `Step ${step.number}`);

/** What stands between backquotes is set as code. */
export function Words({ text }: { text: string }): JSX.Element {
  return <>{text.split(/`([^`]+)`/).map((part, i) => (i % 2 === 1 ? <code>{part}</code> : part))}</>;
}

export function Badge({ evidence }: { evidence: Evidence }): JSX.Element {
  return <span class={`badge ${evidence}`}>{evidence}</span>;
}

export function Waiting({ children }: { children: ComponentChildren }): JSX.Element {
  return (
    <span class="waiting">
      <span class="spinner" aria-hidden="true" />
      {children}
    </span>
  );
}

/** A problem in code that is on the page is underlined there. One in a file comes with its line. */
export function ProblemText({ problem }: { problem: Problem }): JSX.Element {
  const { message, hint, at, printed, counterexample } = problem;
  const isInFile = at !== undefined && !at.file.startsWith("<");
  return (
    <div class="problem-text">
      {isInFile ? (
        <pre>{printed}</pre>
      ) : (
        <p>
          <Words text={hint ? `${message}\nHint: ${hint}` : message} />
        </p>
      )}
      {counterexample && <button onClick={() => runCounterexample(counterexample)}>Run the counterexample</button>}
    </div>
  );
}

export function ProblemBox({ problem }: { problem?: Problem }): JSX.Element | null {
  if (!problem) return null;
  return (
    <div class="problem" role="alert">
      <ProblemText problem={problem} />
    </div>
  );
}

interface PaneProps {
  readonly kind: "before" | "current" | "draft";
  readonly title: ComponentChildren;
  readonly tools?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Pane({ kind, title, tools, children }: PaneProps): JSX.Element {
  return (
    <section class={`pane ${kind}`}>
      <header>
        <h3>{title}</h3>
        {tools}
      </header>
      {children}
    </section>
  );
}
