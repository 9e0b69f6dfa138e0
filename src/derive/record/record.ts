/** A record: a derivation as plain data that stands alone, and is the same on every run and every machine. */
import type { Condition, Evidence } from "../../evidence/obligation.js";
import { InputError, placeOf } from "../../syntax/errors.js";
import type { Source } from "../../syntax/tree.js";
import { type Derivation, evidenceOf, type Refused, type Step } from "../derivation.js";
import { commandFor, formatScript, originFor } from "../script/save.js";
import { Folder } from "./folder.js";
import { hashOf } from "./hash.js";

/** Fields may be added within a format. It rises only when an older release would misread a record. */
export const FORMAT = 1;

/** The first step is the source, and has only its rule, title, prose and program. */
export interface RecordedStep {
  readonly rule: string;
  readonly target?: string;
  readonly title?: string;
  readonly prose?: string;
  /** The line of a script that takes this step from the one before. */
  readonly command?: string;
  readonly summary?: string;
  readonly program: string;
  readonly evidence?: Evidence;
  readonly conditions?: readonly Condition[];
  readonly inputs?: number;
}

export interface RecordedRefusal {
  readonly rule: string;
  readonly reason: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface DerivationRecord {
  readonly format: number;
  readonly tool: string;
  /** Of all the other fields. */
  readonly hash: string;
  /** That of the weakest step. */
  readonly evidence: Evidence;
  readonly source: Source;
  /** Its text. With no name here, a search and the script saved from it give one record. */
  readonly script: string;
  /** What the script reads beside the source. */
  readonly files: readonly Source[];
  readonly steps: readonly RecordedStep[];
  readonly refused?: RecordedRefusal;
  readonly obstacles?: readonly RecordedRefusal[];
}

/** Where no script can name the target, the rule's name alone stands for the step. */
function commandOf(step: Step, before: Step): string {
  try {
    return commandFor(step, before.program);
  } catch (error) {
    if (error instanceof InputError) return step.rule;
    throw error;
  }
}

function recordedStep(step: Step, before?: Step): RecordedStep {
  const { rule, target, title, prose, summary, text: program, evidence, inputs } = step;
  if (!before) return { rule, title, prose, program };
  const conditions = step.conditions.map(({ claim, evidence: label, by }) => ({ claim, evidence: label, by }));
  const command = commandOf(step, before);
  return { rule, target, title, prose, command, summary, program, evidence, conditions, inputs };
}

function recordedRefusal({ rule, reason, span, scriptSpan }: Refused, folder: Folder): RecordedRefusal {
  const at = scriptSpan ?? span;
  const place = at && { ...placeOf(at), file: folder.nameOf(at.source) };
  return { rule, reason: rule === "expect" ? folder.withoutPaths(reason) : reason, ...place };
}

function scriptFor(source: Source, steps: readonly RecordedStep[]): string {
  const entries = steps.map((step) => ({ ...step, command: step.command ?? originFor(source.name) }));
  return formatScript(entries);
}

/** `tool` is the name and version of what made the derivation. */
export function recordOf(derivation: Derivation, tool: string): DerivationRecord {
  const { script, refused, obstacles = [] } = derivation;
  const folder = new Folder(derivation);
  const source = folder.stored(derivation.source);
  const steps = derivation.steps.map((step, i) => recordedStep(step, derivation.steps[i - 1]));
  const head = { format: FORMAT, tool };
  const content = {
    evidence: evidenceOf(derivation),
    source,
    script: script ? folder.stored(script).text : scriptFor(source, steps),
    files: folder.others(),
    steps,
    refused: refused && recordedRefusal(refused, folder),
    obstacles: obstacles.length > 0 ? obstacles.map((obstacle) => recordedRefusal(obstacle, folder)) : undefined,
  };
  return { ...head, hash: hashOf({ ...head, ...content }), ...content };
}
