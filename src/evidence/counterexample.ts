/** Counterexamples in words, and as commands to paste into a shell. */
import { formatJson } from "../run/json.js";
import { withCommas } from "../run/limits.js";
import type { Outcome, Value } from "../run/outcome.js";
import { placeOf } from "../syntax/errors.js";
import type { Difference } from "./compare.js";
import type { Sample } from "./samples.js";

const LONGEST_VALUE = 200;

const shellWord = (word: string): string =>
  /^[\w.,:=+@/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function argumentFor(value: Value): string {
  if (typeof value === "string") return value.replace(/^@/, "@@");
  return Array.isArray(value) ? value.join(",") || "[]" : String(value);
}

/** The inputs as `run` takes them. */
export const formatInput = (input: Sample): string =>
  Object.entries(input)
    .map(([name, value]) => shellWord(`${name}=${argumentFor(value)}`))
    .join(" ");

export function runCommand(file: string, input: Sample): string {
  const command = `derivant run ${shellWord(file.startsWith("-") && file !== "-" ? `./${file}` : file)}`;
  const isTypeable = Object.values(input).every(
    (value) => typeof value !== "string" || !/[\p{C}\p{Zl}\p{Zp}]/u.test(value),
  );
  if (isTypeable) return `${command} ${formatInput(input)}`.trimEnd();
  const line = formatJson(input).replaceAll(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `printf '%s\\n' ${shellWord(line)} | ${command} --inputs -`;
}

function shown(value: Value): string {
  const text = formatJson(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

/** What a run did, to follow the program's name. Of its output only what first differs from `other`'s is told. */
export function describeOutcome(outcome: Outcome, other: Outcome): string {
  const at = outcome.printed.findIndex((value, i) => formatJson(value) !== formatJson(other.printed[i] ?? null));
  const isShorter = at < 0 && outcome.kind === "answer" && outcome.printed.length < other.printed.length;
  const printing =
    at >= 0
      ? `prints ${shown(outcome.printed[at])} as line ${at + 1}`
      : isShorter
        ? `prints no line ${outcome.printed.length + 1}`
        : "";
  const place = outcome.kind !== "answer" && outcome.span ? ` at line ${placeOf(outcome.span).line}` : "";
  switch (outcome.kind) {
    case "answer": {
      const ending = other.kind === "limit" ? ` after ${withCommas(outcome.steps)} steps` : "";
      const isPrintingAtFault = other.kind === "answer" || other.printed.length > at;
      const returning = outcome.result === null ? `ends${ending}` : `returns ${shown(outcome.result)}${ending}`;
      return printing && isPrintingAtFault ? `${printing} and ${returning}` : returning;
    }
    case "fault":
      return `faults${place}: ${outcome.message}`;
    case "unmet":
      return `does not accept the input: ${outcome.message}`;
    case "limit":
      return printing || `had not ended after ${withCommas(outcome.steps)} steps and was stopped; it may never end`;
  }
}

export function describeDifference({ input, old, new: next }: Difference): string {
  return `on ${formatInput(input) || "no input"} the old program ${describeOutcome(old, next)}, but the new one ${describeOutcome(next, old)}`;
}
