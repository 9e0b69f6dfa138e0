/** Small runs that record the variables at each loop and routine, so that most wrong guesses never reach the solver. */
import { runner } from "../../compile/runner.js";
import type { Value } from "../../run/outcome.js";
import { bindingsOf } from "../../syntax/bindings.js";
import { assign, assignAll, compare, integer, returns, variable } from "../../syntax/build.js";
import { freeNames, freshName } from "../../syntax/names.js";
import { contains, mapChildren, rewrite } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { type Valuation, evaluate, resultKey } from "../evaluate.js";
import { samplesFor } from "../samples.js";
import type { Point } from "../symbolic/machine.js";
import { type Surroundings, boundsOf, isScalar } from "./surroundings.js";

export interface Observations {
  /** The integers and the integer arrays that were recorded. */
  readonly names: readonly string[];
  readonly before: Valuation[];
  readonly after: Valuation[];
}

/** Stands for an unset integer, and marks a record among what the program prints itself. */
const UNSET = -987_654_321n;
const [ENTER, PASS, LEAVE] = [0, 1, 2];
const RUNS = 60;
const STEPS = 600;
const MOST_RECORDS = 250;
const ENOUGH_RECORDS = 8;

export function observe(program: T.Program, places: readonly Surroundings[]): Map<Point, Observations> {
  const types = typesOf(program);
  const isRecorded = (name: string): boolean =>
    bindingsOf(program).get(name)?.kind !== "stack" &&
    types.ofName(name) === "integer" &&
    (isScalar(program, name) ||
      boundsOf(program, name)
        .map(({ kind }) => kind)
        .join() === "range");
  const observed = places.map(({ visible }): Observations => ({
    names: [...visible].filter(isRecorded),
    before: [],
    after: [],
  }));
  const run = runner(instrument(program, places, observed));
  const seen = new Set<string>();
  const samples = samplesFor(program);
  const stride = Math.ceil(samples.length / RUNS);
  for (const sample of samples.filter((_, i) => i < 12 || i % stride === 0)) {
    // One map for each call that is under way: the latest entry to each of its loops, and to itself.
    const calls = [new Map<number, { known: Valuation; text: string }>()];
    for (const record of run(sample, { maxSteps: STEPS, maxEntries: 10 * STEPS }).printed) {
      if (!Array.isArray(record) || record[0] !== UNSET) continue;
      const [id, event, values] = [Number(record[1]), Number(record[2]), record.slice(3) as Value[]];
      const { point } = places[id];
      if (event === ENTER && point.kind === "routine") calls.push(new Map());
      const text = values.join(";");
      if (event === ENTER) calls.at(-1)!.set(id, { known: valuation(program, observed[id].names, values), text });
      const entry = (event === LEAVE ? calls.pop() : calls.at(-1))?.get(id);
      const list = event === LEAVE ? observed[id].after : observed[id].before;
      const key = `${id} ${event} ${text} ${entry?.text}`;
      if (!entry || list.length >= MOST_RECORDS || seen.has(key)) continue;
      seen.add(key);
      const known = { ...valuation(program, observed[id].names, values), entry: entry.known };
      if (point.kind === "routine") {
        for (const { name } of point.parameters)
          if (entry.known.scalars.has(name)) known.scalars.set(name, entry.known.scalars.get(name)!);
      }
      list.push(known);
    }
  }
  return new Map(places.map(({ point }, id) => [point, observed[id]]));
}

/** Records can refute only a guess that speaks of nothing but what was recorded. */
export function survives(guess: T.Expression, names: readonly string[], records: readonly Valuation[]): boolean {
  const isOpaque =
    [...freeNames(guess)].some((name) => !names.includes(name)) || contains(guess, (node) => node.kind === "call");
  // A guess about a range that is always empty is true, and of no use.
  const isIdle =
    guess.kind === "quantifier" &&
    !guess.span &&
    records.length >= ENOUGH_RECORDS &&
    records.every((known) => evaluate(compare(guess.low, ">", guess.high), known) === 1n);
  return !isIdle && (isOpaque || records.every((known) => evaluate(guess, known) === 1n));
}

function valuation(program: T.Program, names: readonly string[], values: readonly Value[]): Valuation {
  const known: Valuation = { scalars: new Map(), arrays: new Map() };
  values.forEach((value, i) => {
    if (typeof value === "boolean") value = BigInt(value);
    if (typeof value === "bigint" && value !== UNSET)
      known.scalars.set(names[i] ?? resultKey(i - names.length + 1), value);
  });
  values.forEach((value, i) => {
    if (!Array.isArray(value)) return;
    const low = evaluate((boundsOf(program, names[i])[0] as T.Range).low, known) ?? 0n;
    known.arrays.set(names[i], { low, entries: value.map((entry) => (entry === UNSET ? undefined : entry)) });
  });
  return known;
}

function instrument(program: T.Program, places: readonly Surroundings[], observed: readonly Observations[]): T.Program {
  const types = typesOf(program);
  const ids = new Map<T.Node, number>(places.map(({ point }, id) => [point, id]));
  const record = (point: T.Node, event: number, results: readonly T.Expression[] = []): T.Statement => {
    const id = ids.get(point)!;
    return {
      kind: "print",
      values: [...[UNSET, id, event].map(integer), ...observed[id].names.map(variable), ...results],
    };
  };
  const unset = (names: readonly string[]): T.Statement[] =>
    names.filter((name) => types.ofName(name) === "integer").map((name) => assign(name, integer(UNSET)));

  const recordingReturns = (node: T.Node, routine: T.Routine): T.Node | T.Sequence => {
    if (node.kind === "routine") return node;
    if (node.kind !== "return") return mapChildren(node, (child) => recordingReturns(child, routine));
    const results = types.ofResults(routine.name).map(() => variable(freshName("r")));
    return [
      ...(results.length > 0 ? [assignAll(results, node.values)] : []),
      record(routine, LEAVE, results),
      returns(results),
    ];
  };
  const changed = rewrite(program, {
    declaration(node, original) {
      if (node.kind === "array" && !node.fill && types.ofName(node.name) === "integer")
        return { ...node, fill: integer(UNSET) };
      if (node.kind !== "routine" || original.kind !== "routine") return undefined;
      const { body } = mapChildren(node, (child) => recordingReturns(child, original));
      return {
        ...node,
        body: [record(original, ENTER), ...body, ...(node.role === "procedure" ? [record(original, LEAVE)] : [])],
      };
    },
    statement(node, original) {
      if (node.kind === "block") {
        return {
          ...node,
          body: [
            ...unset(node.declarations.filter(({ kind }) => kind === "scalar").map(({ name }) => name)),
            ...node.body,
          ],
        };
      }
      if (!ids.has(original)) return undefined;
      const [enter, pass] = [record(original, ENTER), record(original, PASS)];
      if (node.kind === "label") return [enter, node, pass];
      if (node.kind === "while") return [enter, { ...node, body: [...node.body, pass] }];
      if (node.kind === "repeat") return [enter, { ...node, body: [pass, ...node.body] }];
      if (node.kind === "guardedLoop")
        return [enter, { ...node, arms: node.arms.map((arm) => ({ ...arm, body: [...arm.body, pass] })) }];
      if (node.kind !== "for") return undefined;
      const isNew = variable(freshName("first"));
      const first: T.Statement = {
        kind: "if",
        test: isNew,
        consequent: [enter, assign(isNew, { kind: "boolean", value: false })],
        alternative: [pass],
      };
      return [assign(isNew, { kind: "boolean", value: true }), { ...node, body: [first, ...node.body] }];
    },
  });
  const globals = [...bindingsOf(program).values()].filter(({ kind }) => kind === "global").map(({ name }) => name);
  return { ...changed, body: [...unset(globals), ...changed.body] };
}
