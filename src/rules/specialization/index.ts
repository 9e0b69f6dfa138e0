/**
 *   algorithm A(s, d); body   ⟹   algorithm A(d); what is left of body when s is known
 *
 * Polyvariant partial evaluation. source/ turns the program into a flowchart. explore.ts runs that on the known values
 * from one variant (variants.ts) to the next, caution.ts and census.ts make it end, and residual/ lays out what is left.
 */
import { sourceName } from "../../syntax/names.js";
import { analysed, type Rule } from "../rule.js";
import { refusingErrors, textOf } from "../shared/arguments.js";
import { alphabetAt, assignmentsOf, valuesAt } from "./arguments.js";
import { fixInputs } from "./fixed.js";
import { residualProgram } from "./specialize.js";

const LONGEST_MENTION = 40;

const shortened = (text: string): string =>
  text.length > LONGEST_MENTION ? `${Array.from(text).slice(0, LONGEST_MENTION).join("")}…` : text;

export const specialization: Rule = {
  name: "specialization",
  summary: "Fixes some inputs, does all that depends only on them, and leaves the program for the others.",
  schema: "algorithm A(s, d); body  ⟹  algorithm A(d); what is left of body when s is known",
  conditions: [
    "The values meet what `requires` says of them alone.",
    "What is left fits in a source file.",
    "With an alphabet, the remaining inputs keep to it: the new program requires that.",
  ],
  parameters: [
    { keyword: "with", takes: "text", required: true, meaning: 'the values, as in `p=aba n=3` or `p="a b"`' },
    { keyword: "alphabet", takes: "text", required: false, meaning: "the symbols of the remaining inputs" },
  ],
  example: {
    program: `algorithm power(x, n);
begin
  r := 1;
  for i := 1 to n do r := r * x;
  return r
end`,
    step: "specialization with `n=3`",
  },

  targets: (program) => [[program]],

  apply(program, _target, _context, args) {
    const values = args.with ? valuesAt(args.with, program) : {};
    const alphabet = args.alphabet && alphabetAt(args.alphabet);
    const fixed = refusingErrors(() => fixInputs(program, values));
    const { residual, generalized } = residualProgram(program, fixed, alphabet);
    const given = assignmentsOf(fixed, Object.keys(values)).map(shortened).join(", ") || "its constants";
    const over = args.alphabet ? `, over the alphabet ${shortened(textOf(args.alphabet))}` : "";
    const names = [...new Set(generalized.map(sourceName))].join(", ");
    return {
      program: residual,
      fixed: values,
      summary: `The program is specialized to ${given}${over}${names && `, with ${names} left to the run`}.`,
      conditions: analysed(
        "only what the known values decide is done ahead, and all else keeps its order",
        ...(alphabet
          ? ["each `case` over the alphabet has an arm for every symbol that the new `requires` allows"]
          : []),
      ),
    };
  },
};
