/** Checks a record again, step by step. It trusts no label, and runs nothing but the built-in rules. */
import { type Evidence, isStronger, weakest } from "../../evidence/obligation.js";
import { NO_SOLVER, type Solver } from "../../evidence/solver.js";
import { loadProgram } from "../../syntax/load.js";
import { sameTree } from "../../syntax/traverse.js";
import type { Span } from "../../syntax/tree.js";
import type { Derivation, Step } from "../derivation.js";
import { sourceStep } from "../step.js";
import { hashOf } from "./hash.js";
import { openRecord } from "./read.js";
import { type Circumstances, orReason, recheck, type Rechecked } from "./recheck.js";
import type { DerivationRecord } from "./record.js";

export interface ReplayOptions {
  /** What messages call the record. */
  readonly fileName?: string;
  readonly solver?: Solver;
  readonly onProgress?: (activity: string) => void;
}

export interface ReplayedStep {
  readonly rule: string;
  /** `skipped`: an earlier failure left no program to start from. */
  readonly verdict: "holds" | "fails" | "skipped";
  /** The label in the record, and the evidence that a step which holds has earned now. The source has neither. */
  readonly recorded?: Evidence;
  readonly evidence?: Evidence;
  /** How it was checked, if not by its rule alone. */
  readonly note?: string;
}

export interface ReplayFailure {
  /** None if the fault lies with the record as a whole. */
  readonly step?: number;
  readonly reason: string;
  /** In the record's text. */
  readonly span: Span;
}

export interface Replay {
  readonly verdict: "holds" | "fails";
  readonly record: DerivationRecord;
  readonly steps: readonly ReplayedStep[];
  readonly failures: readonly ReplayFailure[];
  /** The steps before the first that fails, with the evidence that they have earned now. None if the source fails. */
  readonly derivation?: Derivation;
}

function recheckSource({ source, steps: [first] }: DerivationRecord, { excuse }: Circumstances): Rechecked {
  const step = orReason(() => sourceStep(source));
  if (typeof step === "string") return { failure: { field: "program", reason: `the source cannot be read: ${step}` } };
  if (first.rule !== "source") return { step, failure: { field: "rule", reason: "the first step must be the source" } };
  // Another release may lay the same program out in another way.
  const isSame =
    first.program === step.text ||
    (excuse !== "none" && orReason(() => sameTree(loadProgram(first.program), step.program)) === true);
  return isSame ? { step } : { step, failure: { field: "program", reason: "its program is not the record's source" } };
}

/** `tool` is this version, as records name it. Throws an `InputError` if the record cannot be read. */
export function replayRecord(text: string, tool: string, options: ReplayOptions = {}): Replay {
  const { fileName, solver = NO_SOLVER, onProgress } = options;
  const { record, root } = openRecord(text, fileName);
  const isIntact = hashOf(record) === record.hash;
  const circumstances: Circumstances = {
    solver,
    excuse: !isIntact ? "none" : record.tool === tool ? "proof" : "label",
  };
  const places = root.field("steps").items();
  const failures: ReplayFailure[] = [];
  const sound: Step[] = [];
  let before: Step | undefined;

  const steps = record.steps.map((entry, number): ReplayedStep => {
    const { rule, title, prose } = entry;
    const recorded = number > 0 ? entry.evidence : undefined;
    if (number > 0 && !before) return { rule, verdict: "skipped", recorded };
    onProgress?.(`checking step ${number}`);
    const { step, note, failure } = before
      ? recheck(before, entry, circumstances)
      : recheckSource(record, circumstances);
    before = step;
    if (failure) {
      failures.push({ step: number, reason: failure.reason, span: places[number].field(failure.field).span });
      return { rule, verdict: "fails", recorded };
    }
    if (failures.length === 0) sound.push({ ...step!, title, prose });
    return { rule, verdict: "holds", recorded, evidence: recorded && step!.evidence, note };
  });

  const least = weakest(steps.flatMap(({ recorded }) => recorded ?? []));
  if (isStronger(record.evidence, least)) {
    const step = steps.findIndex(({ recorded }) => recorded === least);
    const reason = `the derivation is labelled ${record.evidence}, but step ${step} is only ${least}`;
    failures.push({ reason, span: root.field("evidence").span });
  }
  if (!isIntact) {
    const reason = "the hash does not match the content: the record was changed after it was written";
    failures.push({ reason, span: root.field("hash").span });
  }
  const derivation = sound.length > 0 ? { source: record.source, steps: sound } : undefined;
  return { verdict: failures.length > 0 ? "fails" : "holds", record, steps, failures, derivation };
}
