/** Conditions on what a rule adds to a program: expressions that the old one did not evaluate there, and claims. */
import { effectsOf } from "../../analysis/effects.js";
import { factsOf } from "../../analysis/facts.js";
import type { Condition, Obligation } from "../../evidence/obligation.js";
import { routineNamed } from "../../syntax/bindings.js";
import { assertion, assign, declaring, invoke, routine, scalar } from "../../syntax/build.js";
import { freshName, freshen } from "../../syntax/names.js";
import { printCode } from "../../syntax/print.js";
import { children, contains, isExpression, mapNodes, replaceNode, sameTree } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { type RuleContext, analysed, establish, refuse } from "../rule.js";
import { unconditionalStatement } from "./expand.js";

/** Facts are kept by node, so a probe must share none with the program. */
const copyOf = (expression: T.Expression): T.Expression => mapNodes(freshen(expression), (node) => ({ ...node }));

/** Does the statement surely evaluate the same expression, before it has changed anything? */
function evaluatesFirst(program: T.Program, statement: T.Statement, expression: T.Expression): boolean {
  const operands = children(statement).filter(isExpression);
  const isWritten = (node: T.Node): boolean => "targets" in statement && statement.targets.includes(node as T.Place);
  const isEvaluated = (node: T.Node): boolean =>
    isExpression(node) &&
    sameTree(node, expression) &&
    !isWritten(node) &&
    unconditionalStatement(program, node) === statement;
  const isLemma = statement.kind === "invoke" && routineNamed(program, statement.name).role === "lemma";
  return !isLemma && effectsOf(program).isPure(operands) && contains(operands, isEvaluated);
}

/** Shows that the expression, evaluated just before the statement, has no effects, cannot fault, and ends. */
export function harmlessBefore(
  program: T.Program,
  statement: T.Statement,
  expression: T.Expression,
  context: RuleContext,
): readonly Condition[] {
  const effects = effectsOf(program);
  const code = printCode(expression);
  if (!effects.isPure(expression)) refuse(`${code} has effects`, expression);
  const text = `${code} can be evaluated here without a fault`;
  if (evaluatesFirst(program, statement, expression)) return analysed(`${text}, for the next statement evaluates it`);
  const called = [...effects.of(expression).calls.keys()];
  const value = freshName("value");
  const evaluation = declaring([scalar(value)], [assign(value, copyOf(expression))]);

  const inline = replaceNode(program, statement, [...evaluation, statement]);
  const facts = factsOf(inline);
  const isSound = (callee: T.Routine): boolean =>
    !facts.firstFault(callee) && !facts.firstEndlessLoop(callee) && !facts.endlessRecursion(callee);
  if (!facts.firstFault(evaluation[0]) && called.every((name) => isSound(routineNamed(inline, name)))) {
    return analysed(text);
  }

  // An obligation speaks of whole routines.
  const probe = routine("procedure", freshName("probe"), [], evaluation);
  return establish(context, {
    program: replaceNode(program, statement, [...declaring([probe], [invoke(probe.name)]), statement]),
    claims: [
      { kind: "safe", text, routines: [probe.name, ...called] },
      ...(called.length > 0 ? [{ kind: "ends", text: `${code} has a value`, routines: called } as const] : []),
    ],
  });
}

/** That the claim, which has no effects, is true just before or just after the statement. */
export function holdsAt(
  program: T.Program,
  side: "before" | "after",
  statement: T.Statement,
  claim: T.Expression,
  text: string,
): Obligation {
  const check = { ...assertion(copyOf(claim)), span: statement.span && { ...statement.span } };
  return {
    program: replaceNode(program, statement, side === "before" ? [check, statement] : [statement, check]),
    claims: [{ kind: "holds", text, assertions: [check] }],
  };
}
