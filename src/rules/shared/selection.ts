/** Reads a target as the kind of code that a rule needs, or refuses. */
import { jumpsTo, positionsOf } from "../../analysis/control.js";
import { sourceName } from "../../syntax/names.js";
import { findAll, isStatement, pathTo } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { type Target, refuse } from "../rule.js";

/** Consecutive statements that are entered only at the first. */
export function selectedStatements(program: T.Program, target: Target): T.Sequence {
  if (target.length === 0 || !target.every(isStatement)) return refuse("the target is not a statement", target[0]);
  for (const label of target.filter((statement) => statement.kind === "label")) {
    const inside = jumpsTo(target, label.name);
    const outside = findAll(program, "goto").find((jump) => jump.name === label.name && !inside.includes(jump));
    if (outside) refuse(`a jump to ${sourceName(label.name)} enters these statements from outside`, outside);
  }
  return target;
}

/** The statement that evaluates the expression. Refuses what is no value: a place written, or part of a claim. */
export function evaluatingStatement(program: T.Program, expression: T.Expression): T.Statement {
  const path = pathTo(program, expression);
  const parent = path.at(-2);
  if (parent && "targets" in parent && parent.targets.includes(expression as T.Place)) {
    refuse("the target is written here, not read", expression);
  }
  const position = positionsOf(program, expression).at(-1);
  const statement = position?.sequence[position.index];
  if (!statement || statement.kind === "block" || path.some(({ kind }) => kind === "note")) {
    refuse("the target is not part of a statement that runs", expression);
  }
  return statement;
}
