/** Joins the blocks that specialization took apart. */
import { assign, binary, conditional, not } from "../../../syntax/build.js";
import { findAll, sameTree } from "../../../syntax/traverse.js";
import type * as T from "../../../syntax/tree.js";
import { fold, isTruth } from "../fold.js";
import { type Block, blocksFrom, predecessorsIn } from "./graph.js";

const isBare = (block: Block): boolean => block.code.length === 0 && !block.declaration;
const isPlain = (block: Block): boolean => !block.test && !block.declaration;
const isBranch = (block: Block): boolean => block.test !== undefined && !block.values;

function skipEmpty(block: Block): Block {
  const passed = new Set<Block>();
  let next = block;
  while (isBare(next) && !next.test && !passed.has(next)) {
    passed.add(next);
    [next] = next.successors;
  }
  return next;
}

/** Do they run the same code and then go to the same place? */
const areAlike = (a: Block, b: Block): boolean =>
  a === b || ([a, b].every(isPlain) && a.successors[0] === b.successors[0] && sameTree(a.code, b.code));

/** `if c then begin A; S end else begin B; S end` is `if c then A else B; S`. */
function shareEnding(block: Block, isOnlyWayTo: (next: Block) => boolean): void {
  const [yes, no] = block.successors;
  if (![yes, no].every((arm) => isPlain(arm) && isOnlyWayTo(arm)) || yes.successors[0] !== no.successors[0]) return;
  const ending: Block = { code: [], successors: yes.successors };
  while (yes.code.length > 0 && sameTree(yes.code.at(-1), no.code.at(-1))) {
    ending.code.unshift(yes.code.pop()!);
    no.code.pop();
  }
  if (ending.code.length > 0) [yes.successors, no.successors] = [[ending], [ending]];
}

/** `if c then v := a else v := b` was `v := if c then a else b` before v was taken out of an expression. */
function joinValues(block: Block, isTemporary: (name: string) => boolean): void {
  const [yes, no] = block.successors;
  const [a, b] = [yes, no].map((arm) => (isPlain(arm) && arm.code.length === 1 ? arm.code[0] : undefined));
  if (a?.kind !== "assign" || b?.kind !== "assign" || yes.successors[0] !== no.successors[0]) return;
  if (a.targets.length > 1 || !sameTree(a.targets, b.targets) || !isTemporary(a.targets[0].name)) return;
  block.code.push(assign(a.targets[0], conditional(block.test!, a.values[0], b.values[0])));
  [block.test, block.successors] = [undefined, yes.successors];
}

/** The most operators that a test is given by joining. */
const LONGEST_TEST = 40;

/** `if a then (if b then X else Y) else Y` is `if a and b then X else Y`, and likewise on the other sides. */
function joinTests(block: Block, isOnlyWayTo: (next: Block) => boolean): boolean {
  for (const side of [0, 1]) {
    const [inner, other] = [block.successors[side], block.successors[1 - side]];
    const shared = inner.successors.findIndex((next) => areAlike(next, other));
    if (!isBranch(inner) || !isBare(inner) || !isOnlyWayTo(inner) || shared < 0) continue;
    if (findAll([block.test!, inner.test!], "binary").length > LONGEST_TEST) continue;
    const second = shared === 1 - side ? inner.test! : not(inner.test!);
    block.test = fold(binary(block.test!, side === 0 ? "and" : "or", second));
    block.successors = block.successors.with(side, inner.successors[1 - shared]);
    return true;
  }
  return false;
}

const isFailure = ({ code: [first] }: Block): boolean => first?.kind === "assert" && isTruth(first.test, false);

/** Arms that do the same become one. An `else` that only faults says nothing, for a `case` with no arm faults too. */
function joinArms(block: Block): void {
  const serials = new Map<Block, number>();
  const serial = (next: Block): number => serials.get(next) ?? serials.set(next, serials.size).size - 1;
  const plain = (key: string, value: unknown): unknown =>
    key === "span" ? undefined : typeof value === "bigint" ? String(value) : value;
  const arms = new Map<string | number, { values: T.Expression[]; start: Block }>();
  const listed = new Set<string>();
  block.successors.forEach((start, i) => {
    const isElse = block.values![i].length === 0;
    const values = block.values![i].filter((value) => listed.size < listed.add(JSON.stringify(value, plain)).size);
    if (isElse ? isFailure(start) && arms.size > 0 : values.length === 0) return;
    const key =
      start.test || start.declaration
        ? serial(start)
        : JSON.stringify([start.code, start.successors.map(serial)], plain);
    const arm = arms.get(key) ?? { values: [], start };
    if (isElse) arms.delete(key);
    arms.set(key, { start: arm.start, values: isElse ? [] : [...arm.values, ...values] });
  });
  block.values = [...arms.values()].map(({ values }) => values);
  block.successors = [...arms.values()].map(({ start }) => start);
}

export function compact(entry: Block, isTemporary: (name: string) => boolean): void {
  for (const block of blocksFrom(entry)) {
    block.successors = block.successors.map(skipEmpty);
  }
  for (const block of blocksFrom(entry)) if (block.values) joinArms(block);
  const blocks = blocksFrom(entry);
  const ways = new Map([...predecessorsIn(blocks)].map(([block, { length }]) => [block, length]));
  const isOnlyWayTo = (next: Block): boolean => ways.get(next) === 1 && next !== entry;
  for (const block of blocks) {
    while (ways.has(block) && !block.test && block.successors.length === 1) {
      const [next] = block.successors;
      if (!isOnlyWayTo(next) || next.declaration) break;
      for (const statement of next.code) block.code.push(statement);
      [block.test, block.values, block.successors] = [next.test, next.values, next.successors];
      ways.delete(next);
    }
  }
  // Joining only takes ways away, so the counts stay on the safe side.
  for (const block of blocksFrom(entry).toReversed().filter(isBranch)) while (joinTests(block, isOnlyWayTo));
  for (const block of blocksFrom(entry).filter(isBranch)) shareEnding(block, isOnlyWayTo);
  for (const block of blocksFrom(entry).filter(isBranch)) joinValues(block, isTemporary);
}
