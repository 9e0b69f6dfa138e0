/** Ways in which a variable of the old program and one of the new may be related. */
import { sourceName } from "../../syntax/names.js";
import { lengthOf } from "../symbolic/execute.js";
import type { Exit } from "../symbolic/machine.js";
import type { Script } from "../symbolic/script.js";
import { type Cell, type Cells, OUTPUT, entryIsSet, inBounds } from "../symbolic/state.js";
import * as S from "../symbolic/terms.js";
import { FALSE, type Term } from "../symbolic/terms.js";

export const areAlike = (a: Cell, b: Cell): boolean =>
  a.kind === b.kind && `${a.types}` === `${b.types}` && `${a.extents.map(Boolean)}` === `${b.extents.map(Boolean)}`;

/** Whatever can be read from the old cell can be read from the new, and is the same. */
export function agree(old: Cell, next: Cell): Term {
  if (old.kind === "scalar") return S.implies(old.parts[1], S.and(next.parts[1], S.equal(old.parts[0], next.parts[0])));
  const isFull = (cell: Cell): boolean => cell.kind === "array" && cell.parts[1] === S.TRUE;
  if (isFull(old) && !isFull(next)) return FALSE;
  return S.and(...old.parts.map((part, i) => (i === 1 && isFull(next) ? S.TRUE : S.equal(part, next.parts[i]))));
}

/** Arguments agree in their bounds too. */
export function sameArgument(old: Cell, next: Cell): Term {
  const ends = old.extents.flatMap((extent, d) => extent!.map((end, i) => S.equal(end, next.extents[d]![i])));
  return S.and(agree(old, next), ...ends);
}

/** The new table may hold more, such as a sentinel. */
function extend(script: Script, old: Cell, next: Cell, isGoal: boolean): Term {
  const variables = old.extents.map(() => script.variable("i"));
  const at = variables.map(({ name }) => name);
  const [before, after] = [S.select(old.parts[0], at), S.select(next.parts[0], at)];
  const each = S.implies(
    S.and(...inBounds(old, at), entryIsSet(old, at)),
    S.and(entryIsSet(next, at), S.equal(before, after)),
  );
  return isGoal ? each : S.forall(variables, each);
}

export interface Relation {
  readonly key: string;
  readonly between: (old: Cells, next: Cells, isGoal: boolean) => Term;
}

interface Side {
  readonly entry: Cells;
  readonly writes: ReadonlySet<string>;
}

const MOST_PAIRS = 80;

/** Guesses for two loops: variables are equal, or have moved equally far since the loops began. */
export function loopRelations(script: Script, old: Side, next: Side, isStanding: (key: string) => boolean): Relation[] {
  const present = ({ entry, writes }: Side): string[] => [...writes].filter((name) => entry.has(name));
  const pairs = present(old)
    .flatMap((a) => present(next).map((b) => [a, b] as const))
    .filter(([a, b]) => areAlike(old.entry.get(a)!, next.entry.get(b)!) && (a === OUTPUT) === (b === OUTPUT));
  const namesakes = pairs.filter(([a, b]) => sourceName(a) === sourceName(b));
  // While namesakes that start out equal are not known to part, nothing else is guessed about them.
  const twins = namesakes.filter(
    ([a, b]) => isStanding(`${a} agrees ${b}`) && agree(old.entry.get(a)!, next.entry.get(b)!) === S.TRUE,
  );
  const others = (pairs.length > MOST_PAIRS ? namesakes : pairs).filter(
    ([a, b]) => !twins.some((twin) => twin[0] === a || twin[1] === b),
  );
  return [...twins, ...others].flatMap(([a, b], i) => {
    const [from, to] = [old.entry.get(a)!, next.entry.get(b)!];
    const ways: Record<string, (x: Cell, y: Cell, isGoal: boolean) => Term> = { agrees: agree };
    if (from.kind === "array") ways.extends = (x, y, isGoal) => extend(script, x, y, isGoal);
    if (from.kind === "scalar" && from.types[0] === "integer" && a !== OUTPUT) {
      const moved = (x: Cell, y: Cell, sign: "+" | "-"): Term =>
        S.equal(S.arithmetic(S.minus(x.parts[0], from.parts[0]), sign, S.minus(y.parts[0], to.parts[0])), "0");
      ways.follows = (x, y) => moved(x, y, "-");
      ways.mirrors = (x, y) => moved(x, y, "+");
    }
    return Object.entries(ways)
      .slice(0, i < twins.length ? 1 : undefined)
      .filter(([way]) => isStanding(`${a} ${way} ${b}`))
      .map(([way, relate]): Relation => ({
        key: `${a} ${way} ${b}`,
        between: (left, right, isGoal) => relate(left.get(a)!, right.get(b)!, isGoal),
      }));
  });
}

/** The outer variables of two routines that stand for each other: by name, and the rest in order. */
export function counterparts(
  old: readonly string[],
  oldCells: Cells,
  next: readonly string[],
  nextCells: Cells,
): [string, string][] {
  const pairs: [string, string][] = [];
  for (const byName of [true, false]) {
    for (const a of old) {
      const b = next.find(
        (name) =>
          !pairs.some((pair) => pair[0] === a || pair[1] === name) &&
          (byName ? sourceName(name) === sourceName(a) : a !== OUTPUT && name !== OUTPUT) &&
          areAlike(oldCells.get(a)!, nextCells.get(name)!),
      );
      if (b !== undefined) pairs.push([a, b]);
    }
  }
  return pairs;
}

/** The old program ends by one of its exits, having printed and returned what the new one has at this exit. */
export function sameEnding(script: Script, olds: readonly Exit[], next: Exit): Term {
  const printed = ({ state }: Exit): Term => state.cells.get(OUTPUT)!.parts[0];
  const matches = olds
    .filter(({ values }) => values.length === next.values.length)
    .map((old) =>
      S.and(
        old.state.reach,
        S.equal(printed(old), printed(next)),
        ...old.values.map((value, i) => sameResult(script, value, next.values[i])),
      ),
    );
  return S.or(...matches);
}

/** A returned array is its entries in order, whatever its bounds. */
function sameResult(script: Script, old: Cell, next: Cell): Term {
  if (!areAlike(old, next) || old.extents.includes(undefined)) return FALSE;
  const lengths = (cell: Cell): Term[] => cell.extents.map((extent) => lengthOf({ ...cell, extents: [extent] }));
  const offsets = old.extents.map(() => script.variable("offset"));
  const entry = (cell: Cell): Term =>
    S.select(
      cell.parts[0],
      offsets.map(({ name }, d) => S.plus(cell.extents[d]![0], name)),
    );
  const [ours, theirs] = [lengths(old), lengths(next)];
  const inRange = S.and(...offsets.map(({ name }, d) => S.within("0", name, S.minus(ours[d], "1"))));
  const sameLengths = ours.map((length, d) =>
    S.equal(S.builtin("max", [length, "0"]), S.builtin("max", [theirs[d], "0"])),
  );
  return S.and(...sameLengths, S.forall(offsets, S.implies(inRange, S.equal(entry(old), entry(next)))));
}
