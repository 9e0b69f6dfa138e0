/**
 *   array F[0:n]; for i := 0 to n do … F[i] := F[i - 1] + F[i - 2] …; return F[n]
 *     ⟹   for i := 0 to n do begin F2, F1 := F1, F0; … F0 := F1 + F2 … end; return F0
 *
 *   array D[0:m, 0:n]; … D[i, j] … D[i - 1, j] …   ⟹   array D[0:1, 0:n]; … D[i mod 2, j] … D[(i - 1) mod 2, j] …
 *
 * Holds when every access lies in a window of fixed width that moves with the loop. The old program read no unset entry,
 * so what an earlier row leaves in a slot is never seen; a fill, though, must be put back.
 */
import { effectsOf } from "../../analysis/effects.js";
import { type Interval, factsOf } from "../../analysis/facts.js";
import { bindingsOf } from "../../syntax/bindings.js";
import { assign, assignAll, binary, forDo, index, integer, range, variable } from "../../syntax/build.js";
import { freshName, freshen, sourceName } from "../../syntax/names.js";
import { findAll, isLoop, rewrite } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { Refusal, type Rewrite, type Rule, analysed, attempt, refuse } from "../rule.js";
import { plus } from "../shared/algebra.js";
import { anyValue } from "../shared/any-value.js";
import { tidy } from "../shared/tidy.js";
import { type Sweep, fillingLoops, isSettled, sweepOf } from "./sweep.js";
import { type Window, windowOf } from "./window.js";

const MOST_VARIABLES = 6;

/** What takes the table's place. */
interface Storage {
  readonly declarations: readonly T.Declaration[];
  readonly onEntry: T.Sequence;
  readonly eachTurn: T.Sequence;
  readonly description: string;
  place(entry: T.Index, original: T.Index): T.Place;
}

function asVariables(program: T.Program, { table }: Sweep, width: number, ages: Required<Window>["ages"]): Storage {
  const type = typesOf(program).ofName(table.name);
  const stem = sourceName(table.name);
  const names = Array.from({ length: width }, (_, age) => freshName(width === 1 ? stem : `${stem}${age}`));
  // Shifting reads every variable but the oldest, whether or not its entry was set.
  const preset = table.fill ? names : names.slice(0, -1);
  const start = preset.map(() => freshen(table.fill ?? anyValue(type)));
  const shifted = table.fill ? names : names.slice(1);
  const sources = [...(table.fill ? [freshen(table.fill)] : []), ...names.slice(0, -1).map(variable)];
  return {
    declarations: names.map((name) => ({ kind: "scalar", name, type })),
    onEntry: preset.length > 0 ? [assignAll(preset, start)] : [],
    eachTurn: shifted.length > 0 ? [assignAll(shifted.toReversed(), sources.toReversed())] : [],
    description: width === 1 ? `the variable ${names[0]}` : `the variables ${names.join(", ")}`,
    place: (_, original) => variable(names[ages.get(original)!]),
  };
}

function asRows(program: T.Program, { table, block, loop }: Sweep, { dimension, width, lead }: Window): Storage {
  const slot = (row: T.Expression): T.Expression =>
    row.kind === "integer"
      ? integer(((row.value % BigInt(width)) + BigInt(width)) % BigInt(width))
      : binary(row, "mod", integer(width));
  const refill = (fill: T.Expression): T.Sequence => {
    const names = table.bounds.map(() => freshName("j"));
    const indices = names.map<T.Expression>(variable).with(dimension, slot(plus(variable(loop.name), lead)));
    return table.bounds.reduceRight<T.Sequence>(
      (body, bound, i) => {
        if (i === dimension) return body;
        if (bound.kind === "alphabet" || ![bound.low, bound.high].every((end) => isSettled(program, block, end))) {
          refuse(`a row of ${sourceName(table.name)} cannot be filled again`, bound);
        }
        return [forDo(names[i], bound.low, "to", bound.high, body)];
      },
      [assign(index(table.name, indices), freshen(fill))],
    );
  };
  return {
    declarations: [{ ...table, bounds: table.bounds.with(dimension, range(integer(0), integer(width - 1))) }],
    onEntry: [],
    eachTurn: table.fill ? refill(table.fill) : [],
    description: `${width} ${table.bounds.length > 1 ? "row" : "slot"}${width > 1 ? "s, used in rotation" : ""}`,
    place: (entry) => ({ ...entry, indices: entry.indices.with(dimension, slot(entry.indices[dimension])) }),
  };
}

function mostRows(program: T.Program, { low, high }: T.Range): number {
  const [first, last]: Interval[] = [low, high].map((end) => factsOf(program).valuesOf(end));
  return last.high - first.low + 1;
}

function shrink(program: T.Program, sweep: Sweep, dimension: number): Rewrite {
  const { table, block, loop, accesses } = sweep;
  const name = sourceName(table.name);
  const bound = table.bounds[dimension];
  if (bound.kind === "alphabet") refuse(`${name} is indexed by symbols`, bound);
  if (table.fill && !isSettled(program, block, table.fill)) {
    refuse(`the value that fills ${name} may change, or may not be safe to compute again`, table.fill);
  }
  const window = windowOf(program, sweep, dimension);
  if (mostRows(program, bound) < 2 * window.width) refuse(`most of ${name} is in use at once`, table);

  const indicesAreIdle = accesses.every(({ node }) => effectsOf(program).isPure(node.indices));
  const storage =
    window.ages && table.bounds.length === 1 && window.width <= MOST_VARIABLES && indicesAreIdle
      ? asVariables(program, sweep, window.width, window.ages)
      : asRows(program, sweep, window);
  const shrunk = rewrite(program, {
    declaration: (_, original) => (original === table ? storage.declarations : undefined),
    expression: (node, original) =>
      node.kind === "index" && node.name === table.name ? storage.place(node, original as T.Index) : undefined,
    statement(node, original) {
      if (original === block && node.kind === "block") return { ...node, body: [...storage.onEntry, ...node.body] };
      if (original === loop && node.kind === "for") return { ...node, body: [...storage.eachTurn, ...node.body] };
      return undefined;
    },
  });
  return {
    program: tidy(shrunk),
    summary: `The table ${name} becomes ${storage.description}.`,
    conditions: analysed(
      `one loop sweeps over ${name}, once`,
      `each use of ${name} is less than ${window.width} behind the furthest index that the loop has reached`,
    ),
  };
}

export const tableShrinking: Rule = {
  name: "table-shrinking",
  summary: "Turns a table of which only the last entries or rows are read into variables or a few rows.",
  schema: "array F[a:b]; for i := … do … F[i] … F[i - 1] …  ⟹  for i := … do begin F1 := F0; … F0 … F1 … end",
  conditions: [
    "One `for` loop sweeps over the table, once, and no routine uses the table.",
    "In the loop, one index is always within a fixed distance of the loop's variable.",
    "Before the loop it is within such a distance of the first value, and after the loop of the last.",
  ],
  example: {
    program: `algorithm fibonacci(n);
requires n ≥ 0;
begin
  array F[0:n];
  for i := 0 to n do if i < 2 then F[i] := i else F[i] := F[i - 1] + F[i - 2];
  return F[n]
end`,
  },

  targets: (program) =>
    findAll(program, "array")
      .filter((table) => fillingLoops(program, table).length > 0)
      .map((table) => [table]),

  apply(annotated, [target]) {
    // Runs ignore notes, so the entries that only a note mentions need not be kept.
    const program = rewrite(annotated, { statement: (node) => (isLoop(node) ? { ...node, notes: [] } : undefined) });
    const table = "name" in target ? bindingsOf(program).get(target.name)?.binder : undefined;
    if (table?.kind !== "array") return refuse("the target is not a declared array", target);
    let refusal: Refusal | undefined;
    for (const loop of fillingLoops(program, table)) {
      for (const dimension of table.bounds.keys()) {
        const result = attempt(() => shrink(program, sweepOf(program, table, loop), dimension));
        if (!(result instanceof Refusal)) return result;
        refusal ??= result;
      }
    }
    if (refusal) throw refusal;
    return refuse(`no \`for\` loop fills ${sourceName(table.name)}`, table);
  },
};
