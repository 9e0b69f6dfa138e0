/** A derivation as JSON. */
import type { Derivation, Refused } from "../derive/derivation.js";
import { placeOf } from "../syntax/errors.js";

const FORMAT = 1;

function refusalOf({ rule, reason, span, scriptSpan }: Refused): object {
  const at = scriptSpan ?? span;
  return { rule, reason, ...(at && placeOf(at)) };
}

export function formatRecord(derivation: Derivation, tool: string): string {
  const steps = derivation.steps.map(
    ({ rule, target, title, prose, summary, text, evidence, conditions, inputs }, i) =>
      i === 0
        ? { rule, title, prose, program: text }
        : { rule, target, title, prose, summary, program: text, evidence, conditions, inputs },
  );
  const { refused, obstacles } = derivation;
  const record = {
    format: FORMAT,
    tool,
    steps,
    refused: refused && refusalOf(refused),
    obstacles: obstacles?.length ? obstacles.map(refusalOf) : undefined,
  };
  return `${JSON.stringify(record, null, 2)}\n`;
}
