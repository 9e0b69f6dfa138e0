/**
 *   procedure P(x); begin A; P(a); P(b) end
 *     ⟹   procedure P(x); begin stack S; S ⇐ x; while S not empty do begin x ⇐ S; A; S ⇐ b; S ⇐ a end end
 *
 * Each item is work still to be done. Calls that end the body, with arguments that no call changes, need only those
 * arguments. Other work after a call is a task of its own: items then begin with a task's number, and carry its locals.
 */
import { callsOf } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import { routineNamed } from "../../syntax/bindings.js";
import { compare, declaring, ifThen, integer, not, scalar, variable, whileDo } from "../../syntax/build.js";
import { freshName, freshen } from "../../syntax/names.js";
import { findOwn, replaceNode, rewrite } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { type Rule, analysed, refuse } from "../rule.js";
import { anyValue } from "../shared/any-value.js";
import { countingWhile } from "../shared/jumps.js";
import { recursiveRoutines, routineTarget } from "../shared/targets.js";
import { tidy, unshared } from "../shared/tidy.js";
import { type Item, Tasks, interrupts } from "./tasks.js";

/** A loop that is interrupted must keep its state in variables, and have its test first. */
function withPlainLoops(program: T.Program, procedure: T.Routine): T.Program {
  const effects = effectsOf(program);
  const body = rewrite(procedure.body, {
    statement(node, original) {
      if (!interrupts(node, procedure)) return undefined;
      if (node.kind === "repeat") return [...freshen(node.body), whileDo(not(node.test), node.body)];
      if (node.kind !== "for") return undefined;
      const isLimitStable = effects.isPure(node.to) && !effects.interference(original, node.to);
      return countingWhile(node, isLimitStable, (step) => [...node.body, step]);
    },
  });
  return unshared(replaceNode(program, procedure, { ...procedure, body }));
}

function dispatch(task: string, bodies: readonly T.Sequence[]): T.Sequence {
  if (bodies.length === 1) return bodies[0];
  if (bodies.length === 2) return [ifThen(compare(variable(task), "=", integer(0)), bodies[0], bodies[1])];
  const arms = bodies.map((body, i): T.CaseArm => ({ kind: "caseArm", values: [integer(i)], body }));
  return [{ kind: "case", subject: variable(task), arms }];
}

function iterative(program: T.Program, procedure: T.Routine, stack: string): T.Sequence {
  const { bodies, items, variables } = new Tasks(program, procedure);
  const parameters = procedure.parameters.filter(({ isArray }) => !isArray).map(({ name }) => name);
  const columns = [...variables].filter((name) => [...items.values()].some(({ values }) => values.has(name)));
  const task = freshName("task");
  const isNumbered = bodies.length > 1 || columns.length === 0;
  const push = (item: Item): T.Push => ({
    kind: "push",
    name: stack,
    values: [
      ...(isNumbered ? [integer(item.task)] : []),
      ...columns.map((name) => item.values.get(name) ?? anyValue(typesOf(program).ofName(name))),
    ],
  });
  const pop: T.Pop = { kind: "pop", name: stack, targets: [...(isNumbered ? [task] : []), ...columns].map(variable) };
  const turn = rewrite(dispatch(task, bodies), {
    statement: (_, original) => (items.has(original) ? push(items.get(original)!) : undefined),
  });
  const locals = [...(isNumbered ? [task] : []), ...variables].filter((name) => !parameters.includes(name));
  return declaring(
    [{ kind: "stack", name: stack }, ...locals.map(scalar)],
    [
      push({ task: 0, values: new Map(parameters.map((name) => [name, variable(name)])) }),
      whileDo({ kind: "empty", name: stack, negated: true }, [pop, ...turn]),
    ],
  );
}

export const recursionToStack: Rule = {
  name: "recursion-to-stack",
  summary: "Turns a procedure's calls of itself into a loop over a stack of work to do.",
  schema:
    "procedure P(x); begin A; P(a); P(b) end\n" +
    "  ⟹  procedure P(x); begin stack S; S ⇐ x; while S not empty do begin x ⇐ S; A; S ⇐ b; S ⇐ a end end",
  conditions: [
    "The procedure calls itself, and has no `goto`.",
    "What it needs after such a call is held in scalars that are set.",
  ],
  example: {
    program: `algorithm ruler(n);
requires 0 ≤ n ≤ 8;
begin
  procedure marks(h);
    if h > 0 then begin marks(h - 1); print h; marks(h - 1) end;
  marks(n)
end`,
  },

  targets: (program) => recursiveRoutines(program, "procedure"),

  apply(program, target) {
    const original = routineTarget(target, "procedure");
    const { name } = original;
    if (callsOf(original, name).length === 0) refuse(`${name} does not call itself directly`, original);
    const [jump] = findOwn(original, "goto");
    if (jump) refuse(`${name} has a jump; \`goto-elimination\` removes it`, jump);
    const plain = withPlainLoops(program, original);
    const procedure = routineNamed(plain, name);
    const stack = freshName("S");
    return {
      program: tidy(replaceNode(plain, procedure, { ...procedure, body: iterative(plain, procedure, stack) })),
      summary: `The work that ${name} has still to do waits on the stack ${stack}.`,
      conditions: analysed(`each local that ${name} needs after a call of itself is set, and is kept on the stack`),
    };
  },
};
