/**
 *   procedure P(x); B;  … P(e) …   ⟹   … x := e; B …
 *
 * The body's own names are renamed apart, and whatever the statement evaluated before the call keeps its place.
 */
import { callsOf } from "../analysis/control.js";
import { findAll } from "../syntax/traverse.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { expandAll } from "./shared/expand.js";
import { routineTarget } from "./shared/targets.js";
import { tidy } from "./shared/tidy.js";

export const inlining: Rule = {
  name: "inlining",
  summary: "Puts a routine's body in the place of each of its calls, and drops the routine.",
  schema: "procedure P(x); B;  … P(e) …   ⟹   … x := e; B …",
  conditions: [
    "The routine does not call itself.",
    "Each call is evaluated exactly once by its statement, unless the body is a single expression.",
  ],
  example: {
    program: `algorithm squares(n);
begin
  procedure add(x); total := total + x * x;
  total := 0;
  for i := 1 to n do add(i);
  return total
end`,
  },

  targets: (program) =>
    findAll(program, "routine")
      .filter((routine) => routine.role !== "lemma" && callsOf(routine, routine.name).length === 0)
      .map((routine) => [routine]),

  apply(program, target) {
    const routine = routineTarget(target);
    const { name } = routine;
    const calls = callsOf(program, name).length;
    if (calls === 0) refuse(`nothing calls ${name}`, routine);
    return {
      program: tidy(expandAll(program, name)),
      summary: `The body of ${name} takes the place of ${calls === 1 ? "its one call" : `its ${calls} calls`}.`,
      conditions: analysed(
        `${name} does not call itself`,
        "each argument is evaluated once, or keeps its value throughout the body",
      ),
    };
  },
};
