/**
 *   procedure P(x); begin while c do B; C end   ⟹   procedure P(x); if c then begin B; P(x) end else C
 *
 * Holds when the loop is the first thing that P does, and so P's locals carry nothing from one turn to the next. As a
 * recursion, a scan can be tabulated, each entry from the one beside it.
 */
import { enclosingRoutine, positionsOf } from "../analysis/control.js";
import { livenessOf } from "../analysis/liveness.js";
import { call, ifThen, invoke, returns, variable } from "../syntax/build.js";
import { sourceName } from "../syntax/names.js";
import { findAll, findOwn, replaceStatements, rewrite } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { tidy } from "./shared/tidy.js";

function openingStatement(body: T.Sequence): T.Statement | undefined {
  return body.length === 1 && body[0].kind === "block" ? openingStatement(body[0].body) : body[0];
}

const isOpenEnded = (node: T.Node | undefined): node is T.While | T.Repeat =>
  node?.kind === "while" || node?.kind === "repeat";

export const loopToRecursion: Rule = {
  name: "loop-to-recursion",
  summary: "Turns the loop with which a routine begins into a last call of the routine.",
  schema: "procedure P(x); begin while c do B; C end  ⟹  procedure P(x); if c then begin B; P(x) end else C",
  conditions: [
    "The routine begins with a `while` or `repeat` loop, and has no `goto`.",
    "Its locals carry nothing from one turn to the next.",
  ],
  example: {
    program: `algorithm gcd(a, b);
requires a ≥ 0 and b ≥ 0;
begin
  function euclid(x, y);
    begin
      while y ≠ 0 do x, y := y, x mod y;
      return x
    end;
  return euclid(a, b)
end`,
    step: "loop-to-recursion euclid",
  },

  targets: (program) =>
    findAll(program, "routine")
      .filter(({ role, body }) => role !== "lemma" && isOpenEnded(openingStatement(body)))
      .map((routine) => [routine]),

  apply(program, [target]) {
    const routine = target.kind === "routine" ? target : enclosingRoutine(program, target);
    if (!routine || routine.role === "lemma") {
      return refuse("the loop is in no procedure or function; `extraction` makes one", target);
    }
    const name = sourceName(routine.name);
    const loop = openingStatement(routine.body);
    if (!isOpenEnded(loop) || (target !== routine && target !== loop)) {
      return refuse(
        `${name} does not begin with ${target === routine ? "a `while` or `repeat`" : "this"} loop`,
        target,
      );
    }
    const [jump] = findOwn(routine, "goto");
    if (jump) refuse(`${name} has a jump`, jump);

    const positions = positionsOf(routine, loop);
    const carried = positions
      .flatMap(({ parent }) => (parent.kind === "block" ? parent.declarations : []))
      .find((local) => local.kind === "array" || livenessOf(program).before(loop).has(local.name));
    if (carried) refuse(`${sourceName(carried.name)} would start afresh on each turn`, carried);

    const args = routine.parameters.map((parameter) => variable(parameter.name));
    const again = routine.role === "function" ? returns([call(routine.name, args)]) : invoke(routine.name, args);
    const { sequence } = positions.at(-1)!;
    const rest = sequence.slice(1);
    const unrolled =
      loop.kind === "while"
        ? [ifThen(loop.test, [...loop.body, again], rest)]
        : [...loop.body, ifThen(loop.test, rest, [again])];
    // What the routine requires of its callers need not hold on later turns.
    const recursive = rewrite(replaceStatements(program, sequence, unrolled), {
      declaration: (node) =>
        node.kind === "routine" && node.name === routine.name ? { ...node, contracts: [] } : undefined,
    });
    const parameters = new Set(routine.parameters.map((parameter) => parameter.name));
    return {
      program: tidy(recursive, (each) => parameters.has(each)),
      summary: `Each further turn of the loop in ${routine.name} becomes a call of ${routine.name}.`,
      conditions: analysed(
        `${name} begins with the loop`,
        `the locals of ${name} carry nothing from one turn to the next`,
      ),
    };
  },
};
