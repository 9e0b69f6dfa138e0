/** For steps that no schema vouches for: the new program is compared with the old, as `check` does. */
import { check } from "../../evidence/check.js";
import type { Difference } from "../../evidence/compare.js";
import { describeDifference, runCommand } from "../../evidence/counterexample.js";
import type { Sample } from "../../evidence/samples.js";
import { placeOf } from "../../syntax/errors.js";
import { printProgram } from "../../syntax/print.js";
import type { Program, Span } from "../../syntax/tree.js";
import { Refusal, refuse, type Rewrite, type RuleContext } from "../rule.js";
import { checked } from "./arguments.js";

export interface Counterexample {
  readonly inputs: Sample;
  /** The program that goes wrong on them, as a whole file. */
  readonly program: string;
}

/** A refusal of a step that is wrong, and not merely out of place. */
export class Refutation extends Refusal {
  constructor(
    reason: string,
    span: Span | undefined,
    readonly counterexample: Counterexample,
  ) {
    super(reason, span);
  }
}

/** The wrong program is in no file, so the command holds it. */
function commandFor({ inputs, program }: Counterexample, options: string): string {
  const pipesInputs = !runCommand("-", inputs).startsWith("derivant");
  const [file, descriptor] = pipesInputs ? ["/dev/fd/3", "3"] : ["-", ""];
  return `${runCommand(file, inputs)}${options} ${descriptor}<<'END-OF-PROGRAM'\n${program.trimEnd()}\nEND-OF-PROGRAM`;
}

/** Refuses with the input, both outcomes and a shell command that runs the wrong program. */
export function refute(what: string, wrong: Program, difference: Difference, span?: Span): never {
  const counterexample = { inputs: difference.input, program: printProgram(wrong) };
  const outcome = difference.new;
  const command = commandFor(counterexample, outcome.kind === "limit" ? ` --max-steps ${outcome.steps}` : "");
  // A fault's line would be one of the script or of the step before, and not of the program that is shown.
  const told = describeDifference({
    ...difference,
    new: outcome.kind === "answer" ? outcome : { ...outcome, span: undefined },
  });
  throw new Refutation(`${what} is wrong: ${told}\n  To run the new program:\n${command}`, span, counterexample);
}

export interface Proposal {
  readonly program: Program;
  readonly summary: string;
  /** What a refusal calls it, and where that points. */
  readonly what: string;
  readonly span?: Span;
}

/** The proposal as a step that is proved or tested. */
export function compared(old: Program, { program, summary, what, span }: Proposal, context: RuleContext): Rewrite {
  const result = check(old, checked(program), { solver: context.solver });
  switch (result.verdict) {
    case "proved":
      return { program, summary, conditions: result.conditions };
    case "tested": {
      const isOwn = result.span !== undefined && result.span.source === span?.source;
      const gap = `no proof${isOwn ? ` at line ${placeOf(result.span).line}` : ""}: ${result.reason}`;
      const conditions = result.conditions.map((condition) => ({ ...condition, claim: `${condition.claim} (${gap})` }));
      return { program, summary, conditions };
    }
    case "unknown":
      return refuse(`${what} can be neither proved nor tested: ${result.reason}`, { span });
    case "different":
      return refute(what, program, result.difference, span);
  }
}
