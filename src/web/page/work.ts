/** The user's work: a forest of steps, one tree for each source. It is an immutable value, so undoing is going back to one. */
import type { Road } from "../engine/files.js";
import type { StepData } from "../engine/protocol.js";
import type { TextFile } from "../offering.js";

export interface WorkStep extends StepData {
  readonly id: number;
  /** A source has none. */
  readonly parent?: number;
  /** Of a source: its file as it was written. */
  readonly source?: TextFile;
}

export interface Work {
  /** Parents come before their children, and older branches before newer. */
  readonly steps: readonly WorkStep[];
  readonly current: number;
}

export const NO_WORK: Work = { steps: [], current: 0 };

export const stepOf = (work: Work, id?: number): WorkStep | undefined => work.steps.find((step) => step.id === id);
export const currentStep = (work: Work): WorkStep => stepOf(work, work.current)!;
export const childrenOf = (work: Work, id?: number): WorkStep[] => work.steps.filter(({ parent }) => parent === id);

/** From the source down to the step. */
export function pathTo(work: Work, id: number): WorkStep[] {
  const path: WorkStep[] = [];
  for (let step = stepOf(work, id); step; step = stepOf(work, step.parent)) path.unshift(step);
  return path;
}

/** The line through the current step, and on from it by the oldest branch. This is what is saved and plotted. */
export function lineOf(work: Work): WorkStep[] {
  const line = pathTo(work, work.current);
  for (let [next] = childrenOf(work, work.current); next; [next] = childrenOf(work, next.id)) line.push(next);
  return line;
}

export function roadOf(work: Work): Road {
  const line = lineOf(work);
  return { source: line[0].source!, steps: line };
}

/** A source can be edited until a step depends on it. */
export const isEditable = (work: Work, step: WorkStep): boolean =>
  step.parent === undefined && childrenOf(work, step.id).length === 0;

export const changeStep = (work: Work, id: number, change: Partial<WorkStep>): Work => ({
  ...work,
  steps: work.steps.map((step) => (step.id === id ? { ...step, ...change } : step)),
});

function added(work: Work, step: Omit<WorkStep, "id">): Work {
  const id = work.steps.reduce((most, other) => Math.max(most, other.id), 0) + 1;
  return { steps: [...work.steps, { ...step, id }], current: id };
}

export function withNewSource(work: Work, source: TextFile): Work {
  const blank = { number: 0, rule: "source", summary: "", command: "", conditions: [], inputs: 0 };
  return added(work, { ...blank, evidence: "proved", text: source.text, source });
}

/** Goes to the source, which is added unless it is there. */
export function withSource(work: Work, file: TextFile): Work {
  const same = work.steps.find(({ source }) => source?.name === file.name && source.text === file.text);
  return same ? { ...work, current: same.id } : withNewSource(work, file);
}

/** Takes the steps in turn from `parent`, and goes to the last. One that is there already is followed, not repeated. */
export function withSteps(work: Work, parent: number, steps: readonly StepData[]): Work {
  return steps.reduce<Work>(
    (grown, step) => {
      const same = childrenOf(grown, grown.current).find(
        ({ command, text }) => command === step.command && text === step.text,
      );
      if (!same) return added(grown, { ...step, parent: grown.current });
      const remarks = { title: same.title ?? step.title, prose: same.prose ?? step.prose };
      return { ...changeStep(grown, same.id, { ...step, ...remarks }), current: same.id };
    },
    { ...work, current: parent },
  );
}

/** The step and all that follow from it. */
export function descendantsOf(work: Work, id: number): Set<number> {
  const ids = new Set([id]);
  for (const step of work.steps) if (step.parent !== undefined && ids.has(step.parent)) ids.add(step.id);
  return ids;
}

export function withoutStep(work: Work, id: number): Work {
  const gone = descendantsOf(work, id);
  const steps = work.steps.filter((step) => !gone.has(step.id));
  const nearest = stepOf(work, id)!.parent ?? steps.findLast(({ parent }) => parent === undefined)?.id ?? 0;
  return { steps, current: gone.has(work.current) ? nearest : work.current };
}

export interface Row {
  readonly step: WorkStep;
  /** How many branchings lie between it and the source's oldest line. */
  readonly depth: number;
  readonly startsBranch: boolean;
}

/** The oldest line runs straight down, with each newer branch indented under the step where it leaves. */
export function rowsOf(work: Work): Row[] {
  const rows: Row[] = [];
  const follow = (first: WorkStep, depth: number): void => {
    for (let step: WorkStep | undefined = first; step;) {
      rows.push({ step, depth, startsBranch: step === first && depth > 0 });
      const [oldest, ...newer]: WorkStep[] = childrenOf(work, step.id);
      for (const branch of newer) follow(branch, depth + 1);
      step = oldest;
    }
  };
  const [open] = pathTo(work, work.current);
  for (const source of childrenOf(work)) {
    if (source === open) follow(source, 0);
    else rows.push({ step: source, depth: 0, startsBranch: false });
  }
  return rows;
}
