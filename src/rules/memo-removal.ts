/**
 *   function f(x); begin if F[x] = 0 then … F[x] := e …; return F[x] end   ⟹   function f(x); … return e …
 *
 * The inverse of memoization. An entry holds what the body computed from the same arguments, and computing it again
 * gives the same as long as the body has no other effect and reads nothing that changes.
 */
import { findAll } from "../syntax/traverse.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { memoOf, withoutMemo } from "./shared/memos.js";
import { routineTarget } from "./shared/targets.js";
import { tidy } from "./shared/tidy.js";

export const memoRemoval: Rule = {
  name: "memo-removal",
  summary: "Takes a memo table out of a function again, so that it can be tabulated or transformed further.",
  schema: "function f(x); begin if F[x] = 0 then … F[x] := e …; return F[x] end  ⟹  function f(x); … return e …",
  conditions: [
    "The function returns its entry of the table, and computes it first unless it is marked as known.",
    "Nothing else uses the table.",
    "The function has no other effect, and reads nothing that changes while the table lives.",
  ],
  example: {
    program: `algorithm catalan(n);
requires 0 ≤ n ≤ 8;
begin
  array C[0:n] := 0;
  function c(x);
    begin
      if C[x] = 0 then
        if x = 0 then C[x] := 1 else C[x] := c(x - 1) * (4 * x - 2) div (x + 1);
      return C[x]
    end;
  return c(n)
end`,
  },

  targets: (program) =>
    findAll(program, "routine")
      .filter((routine) => memoOf(program, routine))
      .map((routine) => [routine]),

  apply(program, target) {
    const routine = routineTarget(target, "function");
    const { name } = routine;
    const memo =
      memoOf(program, routine) ??
      refuse(`${name} does not just look up, compute and return its entry of a table declared beside it`, routine);
    const table = memo.tables[0].name;
    return {
      program: tidy(withoutMemo(program, memo)),
      summary: `${name} computes each value afresh, and the table ${table} goes.`,
      conditions: analysed(`only ${name} uses ${table}`, `${name} has no other effect, and reads nothing that changes`),
    };
  },
};
