/**
 *   procedure P(x); B;  … P(e) …   ⟹   procedure P(x); B;  … x := e; B …
 *
 * Unlike inlining it takes one call, which may be recursive. The routine stays while anything else calls it.
 */
import { callsOf } from "../analysis/control.js";
import { routineNamed } from "../syntax/bindings.js";
import { findAll, replaceNode } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { expandCall } from "./shared/expand.js";
import { evaluatingStatement } from "./shared/selection.js";
import { tidy } from "./shared/tidy.js";

function callIn(program: T.Program, target: T.Node): T.Call | T.Invoke {
  if (target.kind === "call" || target.kind === "invoke") return target;
  const calls = target.kind === "routine" ? callsOf(program, target.name) : findAll(target, "call", "invoke");
  if (calls.length === 0)
    refuse(target.kind === "routine" ? `nothing calls ${target.name}` : "this is no call", target);
  if (calls.length > 1) refuse(`there are ${calls.length} calls here: name one by a pattern`, calls[1]);
  return calls[0];
}

export const unfolding: Rule = {
  name: "unfolding",
  summary: "Puts a routine's body in the place of one call, which may be recursive.",
  schema: "procedure P(x); B;  … P(e) …  ⟹  procedure P(x); B;  … x := e; B …",
  conditions: ["The call is evaluated exactly once by its statement, unless the body is a single expression."],
  example: {
    program: `algorithm power(b, n);
requires 0 ≤ n ≤ 20;
begin
  function raise(k);
    if k = 0 then return 1 else return b * raise(k - 1);
  return raise(n)
end`,
    step: "unfolding `raise(k - 1)`",
  },

  fitsAgain: true,
  targets: (program) =>
    findAll(program, "call", "invoke")
      .filter(({ name }) => routineNamed(program, name).role !== "lemma")
      .map((call) => [call]),

  apply(program, [target]) {
    const call = callIn(program, target);
    if (routineNamed(program, call.name).role === "lemma") refuse("a lemma does not run", call);
    if (call.kind === "call") evaluatingStatement(program, call);
    const unfolded = expandCall(program, call);
    const routine = routineNamed(unfolded, call.name);
    const isUnused = callsOf(unfolded, call.name).length === callsOf(routine, call.name).length;
    return {
      program: tidy(isUnused ? replaceNode(unfolded, routine, []) : unfolded),
      summary: `The body of ${call.name} takes the place of ${isUnused ? "its last" : "one"} call.`,
      conditions: analysed("each argument is evaluated once, or keeps its value throughout the body"),
    };
  },
};
