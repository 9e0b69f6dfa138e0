/**
 *   procedure P(x); begin …; P(e) end   ⟹   procedure P(x); begin L: …; x := e; goto L end
 *
 * Holds when the call is P's last action. Parameters are assigned at once, and locals start afresh.
 */
import { callsOf, isBranching } from "../analysis/control.js";
import { effectsOf } from "../analysis/effects.js";
import { assignAll, boolean, goto, ifThen, label, returns } from "../syntax/build.js";
import { freshName } from "../syntax/names.js";
import { findAll, mapSequences, replaceNode, sameTree } from "../syntax/traverse.js";
import type { Call, Expression, Invoke, Routine, Sequence, Statement } from "../syntax/tree.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { routineTarget } from "./shared/targets.js";
import { tidy } from "./shared/tidy.js";

export const tailCallElimination: Rule = {
  name: "tail-call-elimination",
  summary: "Turns a routine's last call of itself into a jump to its start.",
  schema: "procedure P(x); begin …; P(e) end   ⟹   procedure P(x); begin L: …; x := e; goto L end",
  conditions: [
    "Nothing runs after the call, other than the return of its result.",
    "The call passes each array parameter on unchanged.",
  ],
  example: {
    program: `algorithm gcd(u, v);
requires u ≥ 0 and v ≥ 0;
begin
  function g(a, b);
    if b = 0 then return a else return g(b, a mod b);
  return g(u, v)
end`,
  },

  targets: (program) =>
    findAll(program, "routine")
      .filter((routine) => routine.role !== "lemma" && callsOf(routine, routine.name).length > 0)
      .map((routine) => [routine]),

  apply(program, target) {
    const routine = routineTarget(target);
    const { name, parameters } = routine;
    const start = freshName("L");
    let jumps = 0;
    const jump = ({ args }: Call | Invoke): Sequence | undefined => {
      const isSame = parameters.map((p, i) => sameTree(args[i], { kind: "variable", name: p.name }));
      if (parameters.some(({ isArray }, i) => isArray && !isSame[i])) return undefined;
      const isAssigned = parameters.map(
        ({ isArray }, i) => !isArray && !(isSame[i] && effectsOf(program).isPure(args)),
      );
      const targets = parameters.filter((_, i) => isAssigned[i]).map((parameter) => parameter.name);
      jumps++;
      return [
        ...(targets.length > 0
          ? [
              assignAll(
                targets,
                args.filter((_, i) => isAssigned[i]),
              ),
            ]
          : []),
        goto(start),
      ];
    };
    const body = new TailCalls(routine, jump).sequence(routine.body, routine.role === "procedure");
    if (jumps === 0) {
      const [call] = callsOf(routine, name);
      refuse(
        call
          ? `no call of ${name} is its last action, with its arrays passed on unchanged`
          : `${name} does not call itself`,
        call ?? routine,
      );
    }
    return {
      program: tidy(replaceNode(program, routine, { ...routine, body: startingAt(start, body) })),
      summary: `The last ${jumps === 1 ? `call of ${name} to itself becomes a jump` : `calls of ${name} to itself become jumps`} to its start.`,
      conditions: analysed(`nothing of ${name} runs after ${jumps === 1 ? "that call" : "those calls"}`),
    };
  },
};

/** The jump leaves the body's block if that must make new arrays or stacks. A scalar is set before it is read again. */
function startingAt(start: string, body: Sequence): Sequence {
  const [only] = body;
  const staysInside =
    body.length === 1 &&
    only.kind === "block" &&
    only.declarations.every(({ kind }) => kind === "scalar" || kind === "routine");
  return staysInside ? [{ ...only, body: [label(start), ...only.body] }] : [label(start), ...body];
}

class TailCalls {
  /** Labels after which a procedure does nothing more. */
  private readonly ends = new Set<string>();

  constructor(
    private readonly routine: Routine,
    private readonly jump: (call: Call | Invoke) => Sequence | undefined,
  ) {}

  sequence(sequence: Sequence, endsRoutine: boolean): Sequence {
    const changed: Statement[] = [];
    let isLast = endsRoutine;
    for (const [position, statement] of [...sequence.entries()].toReversed()) {
      changed.unshift(...(this.statement(statement, isLast, sequence[position + 1]) ?? [statement]));
      if (statement.kind === "label" && isLast) this.ends.add(statement.name);
      if (statement.kind === "return") isLast = this.routine.role === "procedure";
      else if (statement.kind === "goto") isLast = this.ends.has(statement.name);
      else if (statement.kind !== "label" && statement.kind !== "skip") isLast = false;
    }
    return changed;
  }

  private statement(node: Statement, isLast: boolean, next: Statement | undefined): Sequence | undefined {
    if (node.kind === "invoke") return isLast && node.name === this.routine.name ? this.jump(node) : undefined;
    if (node.kind === "return") return node.values.length === 1 ? this.returning(node.values[0]) : undefined;
    if (node.kind === "assign") {
      // y := f(e); return y, with y local.
      const isLocal = node.targets.every(({ name }) =>
        findAll(this.routine, "scalar", "parameter").some((own) => own.name === name),
      );
      const isReturned = next?.kind === "return" && sameTree(next.values, node.targets) && !node.chained;
      const isDistinct = new Set(node.targets.map(({ name }) => name)).size === node.targets.length;
      return isLocal && isReturned && isDistinct && node.values.length === 1
        ? this.returning(node.values[0])
        : undefined;
    }
    return [mapSequences(node, (inner) => this.sequence(inner, isLast && isBranching(node)))];
  }

  private returning(value: Expression): Sequence | undefined {
    if (value.kind === "call") return value.name === this.routine.name ? this.jump(value) : undefined;
    let choice: readonly Expression[] = [];
    if (value.kind === "conditional") choice = [value.test, value.consequent, value.alternative];
    if (value.kind === "binary" && value.operator === "and") choice = [value.left, value.right, boolean(false)];
    if (value.kind === "binary" && value.operator === "or") choice = [value.left, boolean(true), value.right];
    if (choice.length === 0) return undefined;
    const [yes, no] = [this.returning(choice[1]), this.returning(choice[2])];
    return yes || no ? [ifThen(choice[0], yes ?? [returns([choice[1]])], no ?? [returns([choice[2]])])] : undefined;
  }
}
