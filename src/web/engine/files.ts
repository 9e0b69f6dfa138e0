/** Opens scripts and records, and writes what the page saves. */
import type { Derivation } from "../../derive/derivation.js";
import { replayRecord } from "../../derive/record/replay.js";
import { runScript } from "../../derive/script/run.js";
import { formatScript, originFor } from "../../derive/script/save.js";
import type { Session } from "../../derive/step.js";
import { formatReport, type ReportOptions } from "../../report/formats.js";
import { describeFailure } from "../../report/replay.js";
import { InputError } from "../../syntax/errors.js";
import { baseName, type TextFile } from "../offering.js";
import { problemAt, refusalOf } from "./problems.js";
import type { Problem, StepData } from "./protocol.js";
import { dataOf } from "./steps.js";

export interface Opened {
  readonly source: TextFile;
  /** From step 0. */
  readonly steps: readonly StepData[];
  /** Why there are no more. */
  readonly failures: readonly Problem[];
  /** The files that were not among those chosen, and were taken from the spare ones. */
  readonly borrowed: readonly string[];
}

/** A source, and one line of steps from step 0. */
export interface Road {
  readonly source: TextFile;
  readonly steps: readonly StepData[];
}

function opened({ source, steps, refused }: Derivation, borrowed: readonly string[]): Opened {
  return {
    source: { name: baseName(source.name), text: source.text },
    steps: steps.map((step, i) => dataOf(step, steps[i - 1])),
    failures: refused ? [refusalOf({ ...refused, reason: `${refused.rule}: ${refused.reason}` })] : [],
    borrowed,
  };
}

/** A browser tells the names of the files that a user chooses, but not their folders. */
function fileAt(path: string, files: readonly TextFile[]): TextFile | undefined {
  return files.find(({ name }) => name === path) ?? files.find(({ name }) => baseName(name) === baseName(path));
}

/** Takes the steps of the first file, which is a script. */
export function openScript(files: readonly TextFile[], spare: readonly TextFile[], session: Session): Opened {
  const borrowed = new Set<string>();
  const read = (path: string): string => {
    const chosen = fileAt(path, files);
    const file = chosen ?? fileAt(path, spare);
    if (!file) throw new InputError(`the script needs ${path}`, undefined, "open both files at once");
    if (!chosen) borrowed.add(file.name);
    return file.text;
  };
  const [{ name, text }] = files;
  return opened(runScript(text, { ...session, fileName: name, read }), [...borrowed]);
}

/** The steps that hold, with the evidence that they earn now. */
export function openRecord({ name, text }: TextFile, tool: string, session: Session): Opened {
  const replay = replayRecord(text, tool, { ...session, fileName: name });
  const failures = replay.failures.map((failure) => problemAt(describeFailure(failure, replay)));
  if (!replay.derivation) throw new InputError(failures[0].message);
  const { source, steps } = opened(replay.derivation, []);
  const commands = replay.record.steps.map(({ command }) => command);
  return {
    source,
    steps: steps.map((step, i) => ({ ...step, command: commands[i] ?? step.command })),
    failures,
    borrowed: [],
  };
}

export function scriptFor({ source, steps: [first, ...rest] }: Road): string {
  return formatScript([{ ...first, command: originFor(source.name) }, ...rest]);
}

/** The page's labels go into no file: the steps are taken again, as the command would take them. */
function derivationOf(road: Road, session: Session): Derivation {
  const fileName = `${road.source.name.replace(/\.alg$/i, "")}.steps`;
  const derivation = runScript(scriptFor(road), { ...session, fileName, read: () => road.source.text });
  const { refused, steps } = derivation;
  if (refused) throw new InputError(`step ${steps.length} cannot be taken again: ${refusalOf(refused).message}`);
  const changed = road.steps.findIndex(({ text }, i) => i > 0 && text !== steps[i]?.text);
  if (changed < 0) return derivation;
  const hint = "another version of Derivant made it; save the script, and open that";
  throw new InputError(`step ${changed} now gives another program`, undefined, hint);
}

export function reportOf(road: Road, options: ReportOptions, tool: string, session: Session): string {
  return formatReport(derivationOf(road, session), tool, { ...options, onProgress: session.onProgress });
}
