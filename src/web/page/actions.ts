/** What the user can do to the work. */
import type { Advance, Application, InputTexts, Problem, Start } from "../engine/protocol.js";
import { type CallOptions, type Lane, lanes, problemIn } from "./lanes.js";
import { getState, setState, type State } from "./store.js";
import {
  changeStep,
  currentStep,
  pathTo,
  stepOf,
  withNewSource,
  withoutStep,
  withSteps,
  type Work,
  type WorkStep,
} from "./work.js";

const MOST_UNDOS = 200;
const MOST_TRIALS = 500;
const MOST_FORMS = 50;

const NEW_PROGRAM = `// The greatest entry of v.
algorithm greatest(v[1:n]);
requires n ≥ 1;
begin
  best := v[1];
  for i := 2 to n do best := max(best, v[i]);
  return best
end
`;

/** All that belongs to one listing, and goes when another is shown. */
const ELSEWHERE: Partial<State> = { selection: undefined, draft: undefined, rejected: undefined };

/** The run of small edits that one undo takes back. */
let openEdit: string | undefined;

/** Makes a change that can be undone. Consecutive changes with the same `edit` are undone together. */
export function commit(work: Work, edit?: string): void {
  const state = getState();
  const isContinued = (edit !== undefined && edit === openEdit) || state.work.steps.length === 0;
  openEdit = edit;
  const past = isContinued ? state.past : [...state.past.slice(1 - MOST_UNDOS), state.work];
  const isSameListing = edit?.startsWith("remarks");
  setState({ ...(isSameListing ? {} : ELSEWHERE), work, past, future: [] });
}

export function undo(): void {
  const { work, past, future } = getState();
  openEdit = undefined;
  if (past.length > 0)
    setState({ ...ELSEWHERE, work: past.at(-1), past: past.slice(0, -1), future: [...future, work] });
}

export function redo(): void {
  const { work, past, future } = getState();
  openEdit = undefined;
  if (future.length > 0)
    setState({ ...ELSEWHERE, work: future.at(-1), past: [...past, work], future: future.slice(0, -1) });
}

export function goTo(step: WorkStep | undefined): void {
  const { work } = getState();
  if (step && step.id !== work.current) setState({ ...ELSEWHERE, work: { ...work, current: step.id } });
}

export function newProgram(): void {
  commit(withNewSource(getState().work, { name: "untitled.alg", text: NEW_PROGRAM }));
  setState({ view: "step" });
}

export function editCopy(): void {
  const { work } = getState();
  const [{ source }] = pathTo(work, work.current);
  const { number, text } = currentStep(work);
  const name = source!.name.replace(/(\.alg)?$/i, number === 0 ? "-copy.alg" : `-${number}.alg`);
  commit(withNewSource(work, { name, text }));
}

export function editSource(text: string): void {
  const { work } = getState();
  const { id, source } = currentStep(work);
  commit(changeStep(work, id, { text, source: { ...source!, text } }), `source ${id}`);
}

export function editRemarks(remarks: Pick<WorkStep, "title" | "prose">): void {
  const { work } = getState();
  commit(changeStep(work, work.current, remarks), `remarks ${work.current}`);
}

export function renameSource(name: string): void {
  const { work } = getState();
  const [{ id, source }] = pathTo(work, work.current);
  commit(changeStep(work, id, { source: { ...source!, name } }), `remarks ${id}`);
}

export function removeStep(): void {
  const { work } = getState();
  const rest = withoutStep(work, work.current);
  commit(rest.steps.length > 0 ? rest : withNewSource(rest, { name: "untitled.alg", text: NEW_PROGRAM }));
}

const formKey = ({ rule, place }: Application): string =>
  JSON.stringify([getState().work.current, rule, place.nodes, place.label]);

export function openForm(draft: Application): void {
  setState({ draft: { ...draft, args: getState().typed[formKey(draft)] ?? draft.args }, notice: undefined });
}

export function editArgument(keyword: string, text: string): void {
  const { draft, typed } = getState();
  const args = { ...draft!.args, [keyword]: text };
  const forms = [...Object.entries(typed).slice(-MOST_FORMS), [formKey(draft!), args]];
  setState({ draft: { ...draft!, args }, typed: Object.fromEntries(forms) });
}

/** The inputs that are not named stay as they are. */
export function setInputs(texts: InputTexts): void {
  const { work, inputs } = getState();
  const { id } = pathTo(work, work.current)[0];
  setState({ inputs: { ...inputs, [id]: { ...inputs[id], ...texts } } });
}

export function runCounterexample({ inputs, program }: NonNullable<Problem["counterexample"]>): void {
  setInputs(inputs);
  setState({ view: "run", rejected: program });
}

export const cancelJob = (): void => getState().job?.controller.abort();

/** Does long work where it can be seen and cancelled. A failure becomes a notice. There is one job at a time. */
export async function runJob(label: string, work: (options: CallOptions) => Promise<void>): Promise<void> {
  cancelJob();
  const controller = new AbortController();
  const { signal } = controller;
  setState({ job: { label, controller }, notice: undefined });
  try {
    await work({ signal, onProgress: (activity) => setState({ job: { label, activity, controller } }) });
  } catch (error) {
    if (!signal.aborted)
      setState({ notice: { text: `${label} failed.`, isError: true, problems: [problemIn(error)] } });
  }
  if (getState().job?.controller === controller) setState({ job: undefined });
}

const startOf = ({ number, rule, text }: Start): Start => ({ number, rule, text });

export const trialKey = (from: Start, { rule, place, args = {} }: Application): string =>
  JSON.stringify([from.number, from.text, rule, place.nodes, Object.entries(args).filter(([, text]) => text !== "")]);

/** Takes a step without adding it to the work, or recalls what came of it. */
export async function tryOut(
  from: Start,
  application: Application,
  lane: Lane,
  options: CallOptions,
): Promise<Advance> {
  const key = trialKey(from, application);
  const known = getState().trials.get(key);
  if (known) return known;
  const trial = await lane.call("applyRule", [startOf(from), application], options).catch((error: unknown): Advance => {
    // Only bad arguments would fail in the same way again.
    if (options.signal?.aborted || !problemIn(error).at) throw error;
    return { start: from.text, steps: [], refused: problemIn(error) };
  });
  setState({ trials: new Map([...[...getState().trials].slice(-MOST_TRIALS), [key, trial]]) });
  return trial;
}

/** The work may have changed while the engine was busy. */
function extend(from: WorkStep, { start, steps }: Advance): void {
  const { work } = getState();
  if (![from.text, start].includes(stepOf(work, from.id)?.text ?? "")) {
    throw new Error("its program has been changed or removed in the meantime");
  }
  commit(withSteps(changeStep(work, from.id, { text: start }), from.id, steps));
}

export function check(application: Application): Promise<void> {
  const from = currentStep(getState().work);
  return runJob(`Checking ${application.rule}`, async (options) => {
    await tryOut(from, application, lanes.jobs, options);
  });
}

export function apply(application: Application): Promise<void> {
  const from = currentStep(getState().work);
  return runJob(`Applying ${application.rule}`, async (options) => {
    const trial = await tryOut(from, application, lanes.jobs, options);
    if (trial.steps.length > 0) return extend(from, trial);
    const { work, draft } = getState();
    if (work.current === from.id) setState({ draft: draft ?? application });
    else setState({ notice: { text: `${application.rule} is refused.`, isError: true, problems: [trial.refused!] } });
  });
}

export function searchFromHere(): Promise<void> {
  const from = currentStep(getState().work);
  return runJob("Searching", async (options) => {
    const found = await lanes.jobs.call("searchFrom", [startOf(from)], options);
    if (found.steps.length > 0) extend(from, found);
    const problems = [...(found.refused ? [found.refused] : []), ...(found.obstacles ?? [])];
    const text = found.steps.length > 0 ? "The search could go no further." : "The search found no better program.";
    if (problems.length > 0) setState({ notice: { text, problems, isError: found.refused !== undefined } });
  });
}
