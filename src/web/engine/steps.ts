/** Takes steps from a listing, and gives each the line of a script that takes it again. */
import type { Step } from "../../derive/derivation.js";
import type { Progress } from "../../derive/route.js";
import { ruleNamed } from "../../derive/rule-names.js";
import { parseScript } from "../../derive/script/parse.js";
import { commandFor, originFor } from "../../derive/script/save.js";
import { search } from "../../derive/search.js";
import { isRefused, type Session, takeStep } from "../../derive/step.js";
import { RULES } from "../../rules/index.js";
import { argumentsOf } from "../../rules/shared/arguments.js";
import { InputError } from "../../syntax/errors.js";
import { formatSource } from "../../syntax/print.js";
import { programOf } from "./listings.js";
import { problemAt, refusalOf } from "./problems.js";
import type { Advance, Application, Start, StepData } from "./protocol.js";
import { targetAt } from "./selection.js";

function stepAt({ number, rule, text }: Start): Step {
  return { number, rule, text, program: programOf(text), summary: "", evidence: "proved", conditions: [], inputs: 0 };
}

export function dataOf(step: Step, before?: Step): StepData {
  const { number, rule, target, summary, text, evidence, conditions, inputs, title, prose } = step;
  const command = before ? commandFor(step, before.program) : "";
  return { number, rule, target, summary, text, evidence, conditions, inputs, title, prose, command };
}

function advance(start: Step, { steps, refused }: Progress): Advance {
  return {
    start: start.number === 0 && steps.length > 0 ? formatSource(start.text) : start.text,
    steps: steps.map((step, i) => dataOf(step, steps[i - 1] ?? start)),
    refused: refused && refusalOf(refused),
  };
}

/** A step that no script could repeat would make the whole derivation impossible to save. */
function requireWritable({ command }: StepData): void {
  try {
    parseScript(`${originFor("source.alg")}\n${command}`, "<script>");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError("a script cannot hold this code", undefined, "take the backquotes out of its comments");
  }
}

export function applyRule(from: Start, { rule: name, place, args = {} }: Application, session: Session): Advance {
  const [start, rule] = [stepAt(from), ruleNamed(name, RULES)];
  const given = argumentsOf(Object.fromEntries(Object.entries(args).filter(([, text]) => text.trim() !== "")));
  const missing = rule.parameters?.find(({ keyword, required }) => required && !given[keyword]);
  const step = missing
    ? { rule: name, reason: `${name} needs \`${missing.keyword}\`: ${missing.meaning}` }
    : takeStep(start, rule, targetAt(start.program, place), given, session);
  const taken = advance(start, isRefused(step) ? { steps: [], refused: step } : { steps: [step] });
  if (Object.keys(given).length > 0) taken.steps.forEach(requireWritable);
  return taken;
}

export function searchFrom(from: Start, session: Session): Advance {
  const start = stepAt(from);
  const found = search(start, session);
  const obstacles = found.obstacles.map(({ rule, reason }) => problemAt(`${rule}: ${reason}`));
  return { ...advance(start, found), obstacles };
}
