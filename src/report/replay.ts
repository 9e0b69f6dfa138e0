/** What a replay found, as text and as JSON. */
import { evidenceOf } from "../derive/derivation.js";
import type { Replay, ReplayedStep, ReplayFailure } from "../derive/record/replay.js";
import { placeOf } from "../syntax/errors.js";
import { oneLine } from "./printable.js";
import { conclusionOf } from "./text.js";

function findingOf({ verdict, recorded, evidence, note }: ReplayedStep): string {
  if (verdict === "fails") return "FAILS";
  if (verdict === "skipped") return "not checked, for an earlier step fails";
  const label = evidence === recorded ? (evidence ?? "as written") : `${evidence}, though recorded as ${recorded}`;
  return note ? `${label}; ${note}` : label;
}

export const describeFailure = ({ step, reason }: ReplayFailure, { record }: Replay): string =>
  oneLine(step === undefined ? reason : `step ${step} (${record.steps[step].rule}) fails: ${reason}`);

export function formatReplay({ verdict, record, steps, derivation }: Replay): string {
  const lines = steps.map((step, i) => `Step ${i}: ${step.rule}: ${findingOf(step)}`);
  const ending =
    verdict === "fails"
      ? ["The record does not hold."]
      : [
          `The record holds. ${conclusionOf(derivation!)}`,
          ...(record.refused ? [`The derivation stopped there, at a refusal of ${record.refused.rule}.`] : []),
          `Made by ${record.tool}; SHA-256 ${record.hash}`,
        ];
  return `${[...lines, "", ...ending].map(oneLine).join("\n")}\n`;
}

export function formatReplayJson({ verdict, record, steps, failures, derivation }: Replay): string {
  const found = {
    verdict,
    hash: record.hash,
    evidence: verdict === "holds" ? evidenceOf(derivation!) : undefined,
    steps,
    failures: failures.map(({ step, reason, span }) => ({ step, reason, ...placeOf(span) })),
  };
  return `${JSON.stringify(found, null, 2)}\n`;
}
