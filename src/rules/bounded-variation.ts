/**
 *   s   ⟹   case e of 'a' → s with 'a' for e ▯ 'b' → s with 'b' for e ▯ … end
 *
 * The Trick of partial evaluation: each copy knows e. No operation makes a new symbol, so once the inputs keep to an
 * alphabet, that and the program's own literals are all the values that e can have.
 */
import { effectsOf } from "../analysis/effects.js";
import { boolean } from "../syntax/build.js";
import { freshen, sourceName } from "../syntax/names.js";
import { printCode } from "../syntax/print.js";
import { contains, mapNodes, replaceStatements, sameTree } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { typesOf } from "../syntax/types.js";
import { analysed, type Rule, refuse } from "./rule.js";
import { checked, expressionAt } from "./shared/arguments.js";
import { harmlessBefore } from "./shared/harmless.js";
import { selectedStatements } from "./shared/selection.js";
import { possibleSymbols, requiringAlphabet } from "./specialization/alphabet.js";
import { alphabetAt } from "./specialization/arguments.js";

export const boundedVariation: Rule = {
  name: "bounded-variation",
  summary: "Turns the use of an unknown symbol or truth value into a `case` over its values, each arm with its own.",
  schema: "s  ⟹  case e of 'a' → s['a'/e] ▯ 'b' → s['b'/e] ▯ … end",
  conditions: [
    "e has no effects, and can be evaluated before s without a fault.",
    "s changes nothing that e reads.",
    "The inputs keep to the alphabet: the new program requires that.",
  ],
  parameters: [
    { keyword: "on", takes: "expression", required: true, meaning: "the symbol or truth value e" },
    { keyword: "alphabet", takes: "text", required: false, meaning: "for a symbol, those that the inputs may have" },
  ],
  example: {
    program: `algorithm place(symbol p[1:m], symbol c);
return (count i in 1..m: p[i] < c)`,
    step: "bounded-variation `return _` on `c` alphabet abc",
  },

  targets: () => [],

  apply(program, target, context, args) {
    const statements = selectedStatements(program, target);
    const subject = expressionAt(args.on ?? refuse("say with `on` which value to vary"), program, statements[0]);
    const [type, shown] = [typesOf(program).ofExpression(subject), printCode(subject)];
    if (type === "integer") refuse(`${shown} is an integer, which has no end of values`, subject);
    if (!contains(statements, (node) => sameTree(node, subject))) refuse(`${shown} is not used here`, statements[0]);
    const changed = effectsOf(program).interference(statements, subject);
    if (changed)
      refuse(
        `the code changes ${sourceName(changed)}, which ${shown} reads`,
        effectsOf(program).of(statements).writes.get(changed),
      );
    const alphabet =
      type === "symbol"
        ? alphabetAt(args.alphabet ?? refuse("say with `alphabet` which symbols there are", subject))
        : undefined;
    const values = alphabet ? possibleSymbols([program, subject], alphabet) : [boolean(true), boolean(false)];
    const arms = values.map((value): T.CaseArm => {
      const body = mapNodes(freshen(statements), (node) => ({ ...(sameTree(node, subject) ? value : node) }));
      return { kind: "caseArm", values: [value], body };
    });
    const varied = checked(replaceStatements(program, statements, [{ kind: "case", subject, arms }]));
    return {
      program: alphabet ? requiringAlphabet(varied, alphabet) : varied,
      fixed: alphabet && {},
      summary: `Each value of ${shown} gets its own copy of the code.`,
      conditions: [
        ...harmlessBefore(program, statements[0], subject, context),
        ...analysed(`the code changes nothing that ${shown} reads`, `every value that ${shown} can have has an arm`),
      ],
    };
  },
};
