/**
 * From a graph to statements. A block that has one way in stands there; any other follows its dominator, under a label.
 * Every path ends in a jump, and polish.ts takes out those that only fall through.
 */
import { declaring, goto, ifThen, label, not, whileDo } from "../../../syntax/build.js";
import { freshName } from "../../../syntax/names.js";
import { findAll } from "../../../syntax/traverse.js";
import type * as T from "../../../syntax/tree.js";
import { type Dominator, dominates, dominatorTree, isClosed } from "./dominators.js";
import type { Block } from "./graph.js";
import { polish } from "./polish.js";

/** Thrown when declarations nest more deeply than a source file may. */
export class TooDeep {}

const DEEPEST_BLOCK = 40;
/** Below this depth only small parts are nested, and the larger arm of a test goes on in the same sequence. */
const DEEPEST_NESTING = 8;
const SMALL = 4;
/** Nested code that needs more jumps than this reads better as a flat list of states. */
const MOST_JUMPS = 4;

/** The block and those that can come back to it, unless they are more than `most`. */
function loopAt(head: Dominator, most: number): Set<Dominator> | undefined {
  const latches = head.predecessors.filter((previous) => dominates(head, previous));
  const loop = new Set([head, ...latches]);
  for (const node of loop) {
    if (loop.size > most) return undefined;
    if (node !== head) for (const previous of node.predecessors) loop.add(previous);
  }
  return latches.length > 0 ? loop : undefined;
}

class Layout {
  private readonly labels = new Map<Dominator, string>();
  private readonly whiles = new Set<Dominator>();
  private readonly inline = new Map<Dominator, boolean>();

  constructor(private readonly deepest: number) {}

  /** Lays out these blocks and all that they dominate. `opened` has had its declaration. */
  sequence(starts: readonly Dominator[], depth: number, opened?: Dominator): T.Statement[] {
    if (depth > DEEPEST_BLOCK) throw new TooDeep();
    const statements: T.Statement[] = [];
    const waiting = starts.toReversed();
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      const { declaration, code } = node.block;
      if (node !== opened) statements.push(label(this.labelOf(node)));
      if (declaration && node !== opened) {
        statements.push(...declaring([declaration], this.sequence([node], depth + 1, node)));
        continue;
      }
      for (const statement of code) statements.push(statement);
      const later = new Set(node.children);
      statements.push(...this.exit(node, depth, later));
      const [own, shared] = [true, false].map((flag) => [...later].filter((child) => this.isInline(child) === flag));
      for (const child of [...own, ...shared].toReversed()) waiting.push(child);
    }
    return statements;
  }

  private labelOf(node: Dominator): string {
    if (!this.labels.has(node)) this.labels.set(node, freshName("L"));
    return this.labels.get(node)!;
  }

  private isInline(node: Dominator): boolean {
    if (!this.inline.has(node)) {
      this.inline.set(node, node.predecessors.filter((previous) => !dominates(node, previous)).length === 1);
    }
    return this.inline.get(node)!;
  }

  /** Takes out of `later` the children that it lays out. */
  private exit(node: Dominator, depth: number, later: Set<Dominator>): T.Statement[] {
    const { test, values, code, declaration } = node.block;
    const jump = (next: Dominator): T.Statement => goto(this.labelOf(next));
    const sizeOf = (next: Dominator): number => (later.has(next) && this.isInline(next) ? next.size : 0);
    const nest = (next: Dominator): T.Statement[] =>
      sizeOf(next) > 0 && later.delete(next) ? this.sequence([next], depth + 1) : [jump(next)];
    const mayNest = depth < this.deepest;
    if (!test) return node.successors.map(jump);
    if (values) {
      const arms = node.successors.map((next, i): T.CaseArm => ({
        kind: "caseArm",
        values: values[i],
        body: mayNest || sizeOf(next) <= SMALL ? nest(next) : [jump(next)],
      }));
      return [{ kind: "case", subject: test, arms }];
    }
    const [yes, no] = node.successors;
    const testFor = (next: Dominator): T.Expression => (next === yes ? test : not(test));
    const loop = code.length === 0 && !declaration ? loopAt(node, mayNest ? Infinity : SMALL + 1) : undefined;
    if (loop && loop.has(yes) !== loop.has(no)) {
      const [inside, outside] = loop.has(yes) ? [yes, no] : [no, yes];
      const parts = [...later].filter((child) => loop.has(child));
      for (const part of parts) later.delete(part);
      this.whiles.add(node);
      return [whileDo(testFor(inside), [jump(inside), ...this.sequence(parts, depth + 1)]), jump(outside)];
    }
    const [small, large] = sizeOf(yes) <= sizeOf(no) ? [yes, no] : [no, yes];
    const isEarlyExit = sizeOf(small) > 0 && isClosed(small) && (!isClosed(large) || sizeOf(large) > 2 * SMALL);
    const isRepeat = dominates(small, node) && !this.whiles.has(small);
    const isFlat = isEarlyExit || isRepeat || (!mayNest && sizeOf(large) > SMALL);
    return isFlat ? [ifThen(testFor(small), nest(small)), jump(large)] : [ifThen(test, nest(yes), nest(no))];
  }
}

export function layOut(entry: Block): T.Sequence {
  const root = dominatorTree(entry);
  const nested = polish(new Layout(DEEPEST_NESTING).sequence([root], 0));
  return findAll(nested, "goto").length > MOST_JUMPS ? polish(new Layout(0).sequence([root], 0)) : nested;
}
