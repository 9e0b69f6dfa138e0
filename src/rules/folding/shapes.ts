/** The forms that a routine's body takes when it is written out in place of a call. */
import { fallsThrough, lastStatements } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import { livenessOf } from "../../analysis/liveness.js";
import { assignAll, invoke, returns } from "../../syntax/build.js";
import { freshName } from "../../syntax/names.js";
import { findOwn, rewrite } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import type { Target } from "../rule.js";

export interface Shape {
  readonly pattern: Target;
  /** The locals and assigned parameters. Each stands for a variable of the caller. */
  readonly variables: readonly string[];
  /** Those that stand for the variables which receive the result. */
  readonly results: readonly string[];
  /** Opening assignments that the pattern leaves out: the caller's variables must hold these values already. */
  readonly given: readonly (readonly [local: string, value: T.Expression])[];
  /** What takes the place of the matched code. */
  use(call: T.Call, results: readonly string[]): T.Expression | T.Statement;
}

type Ending = Pick<Shape, "results" | "use"> & { readonly pattern: T.Sequence };

const assigning: Shape["use"] = (call, results) => assignAll(results, [call]);

function endingsOf(program: T.Program, routine: T.Routine, body: T.Sequence, variables: readonly string[]): Ending[] {
  const exits = findOwn(body, "return");
  if (routine.role !== "function") {
    return exits.length > 0 ? [] : [{ pattern: body, results: [], use: ({ name, args }) => invoke(name, args) }];
  }
  if (fallsThrough(body)) return [];
  const endings: Ending[] = [{ pattern: body, results: [], use: (call) => returns([call]) }];
  const last = lastStatements(body);
  if (!exits.every((exit) => last.includes(exit))) return endings;

  const results = typesOf(program)
    .ofResults(routine.name)
    .map(() => freshName("result"));
  const assigned = rewrite(body, {
    statement: (node, original) =>
      node.kind === "return" && last.includes(original) ? assignAll(results, node.values) : undefined,
  });
  endings.push({ pattern: assigned, results, use: assigning });

  const final = body.at(-1)!;
  const handed =
    final.kind === "return" ? final.values.map((value) => (value.kind === "variable" ? value.name : "")) : [""];
  if (exits.length === 1 && handed.every((name) => variables.includes(name))) {
    endings.push({ pattern: body.slice(0, -1), results: handed, use: assigning });
  }
  return endings;
}

export function shapesOf(program: T.Program, routine: T.Routine): Shape[] {
  const [first] = routine.body;
  const isPlain =
    routine.body.length === 1 && first.kind === "block" && first.declarations.every(({ kind }) => kind === "scalar");
  const body = isPlain ? first.body : routine.body;
  const locals = isPlain ? first.declarations.map(({ name }) => name) : [];
  // A local that is read unset would be a fault in the routine, and not in the caller.
  if (body.length === 0 || locals.some((name) => livenessOf(program).before(body[0]).has(name))) return [];
  const { writes } = effectsOf(program).of(body);
  const variables = [...routine.parameters.map(({ name }) => name).filter((name) => writes.has(name)), ...locals];

  const shapes: Shape[] = [];
  if (body.length === 1 && body[0].kind === "return" && body[0].values.length === 1 && variables.length === 0) {
    shapes.push({ pattern: body[0].values, variables, results: [], given: [], use: (call) => call });
  }
  for (const ending of endingsOf(program, routine, body, variables)) {
    const given: [string, T.Expression][] = [];
    for (const [skipped, opening] of ending.pattern.entries()) {
      shapes.push({ ...ending, pattern: ending.pattern.slice(skipped), variables, given: [...given] });
      if (opening.kind !== "assign" || opening.targets.length !== opening.values.length) break;
      const names = opening.targets.map(({ name }) => name);
      const { reads } = effectsOf(program).of(opening.values);
      if (!names.every((name) => locals.includes(name)) || variables.some((name) => reads.has(name))) break;
      given.push(...names.map((name, i): [string, T.Expression] => [name, opening.values[i]]));
    }
  }
  return shapes;
}
