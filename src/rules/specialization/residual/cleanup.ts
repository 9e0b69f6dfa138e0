/** Removes the copies, the dead assignments and the variables used once that unfolding leaves. No fault is lost. */
import { assertion, assignAll, invoke } from "../../../syntax/build.js";
import { freeNames } from "../../../syntax/names.js";
import {
  type Code,
  children,
  contains,
  findAll,
  mapChildren,
  pathTo,
  rewrite,
  walk,
} from "../../../syntax/traverse.js";
import type * as T from "../../../syntax/tree.js";
import { fold } from "../fold.js";
import { type Block, blocksFrom } from "./graph.js";

export interface Variables {
  /** Is it a scalar that only this unit names, so that no call can see or change it? */
  isPrivate(name: string): boolean;
  isInput(name: string): boolean;
  mayBeUnset(name: string): boolean;
}

/** The most nodes that a statement is given by substitution. */
const LONGEST_STATEMENT = 40;

function sizeOf(code: Code): number {
  let size = 0;
  walk(code, () => ++size <= LONGEST_STATEMENT);
  return size;
}

const isWrite = (node: T.Node): node is T.Assignment | T.Pop => node.kind === "assign" || node.kind === "pop";

const overwritten = (node: T.Node): string[] =>
  isWrite(node) ? node.targets.filter(({ kind }) => kind === "variable").map(({ name }) => name) : [];

/** The children that are evaluated, in order. */
const operandsOf = (node: T.Node): T.Node[] =>
  isWrite(node)
    ? children(node).filter((child, i) => i >= node.targets.length || child.kind === "index")
    : children(node);

const readsIn = (node: T.Node): T.Variable[] => findAll(operandsOf(node), "variable");
const hasCall = (code: Code): boolean => contains(code, ({ kind }) => kind === "call");

function replaceReads(statement: T.Statement, values: ReadonlyMap<string, T.Expression>): T.Statement {
  const expression = (node: T.Expression): T.Expression =>
    (node.kind === "variable" && values.get(node.name)) || fold(node);
  const targets = isWrite(statement) ? statement.targets.length : 0;
  let i = 0;
  return mapChildren(statement, (child) =>
    i++ < targets && child.kind === "variable" ? child : rewrite(child as T.Expression, { expression }),
  );
}

/** Is the child evaluated whenever its parent is, and just once? */
function isAlwaysEvaluated(parent: T.Node, child: T.Node): boolean {
  const position = children(parent).indexOf(child);
  if (parent.kind === "comparison" || parent.kind === "quantifier") return position < 2;
  const isLazy =
    parent.kind === "conditional" || (parent.kind === "binary" && ["and", "or", "implies"].includes(parent.operator));
  return !isLazy || position === 0;
}

class Cleaner {
  constructor(private readonly variables: Variables) {}

  /** It neither faults nor calls. */
  private isHarmless(code: Code): boolean {
    return !contains(code, (node) => {
      if (node.kind === "variable") return this.variables.mayBeUnset(node.name);
      if (node.kind !== "binary" || (node.operator !== "div" && node.operator !== "mod")) {
        return node.kind === "index" || node.kind === "call";
      }
      return node.right.kind !== "integer" || node.right.value === 0n;
    });
  }

  /** No call can change its value. */
  private isSteady(code: Code): boolean {
    return [...freeNames(code)].every((name) => this.variables.isPrivate(name) || this.variables.isInput(name));
  }

  propagateCopies(code: readonly T.Statement[]): T.Statement[] {
    const copies = new Map<string, T.Expression>();
    return code.map((original) => {
      const statement = copies.size > 0 ? replaceReads(original, copies) : original;
      const written = overwritten(statement);
      const isStale = (value: T.Expression): boolean => value.kind === "variable" && written.includes(value.name);
      for (const [name, value] of copies) if (written.includes(name) || isStale(value)) copies.delete(name);
      if (statement.kind !== "assign" || statement.targets.length !== statement.values.length) return statement;
      statement.targets.forEach(({ kind, name }, i) => {
        const value = statement.values[i];
        const isCopy = value.kind === "variable" && this.isHarmless(value) && this.isSteady(value) && !isStale(value);
        if (kind === "variable") copies.delete(name);
        if (kind === "variable" && isCopy && this.variables.isPrivate(name)) copies.set(name, value);
      });
      return statement;
    });
  }

  /** What is left of an assignment without the parts that change nothing that is read. */
  private prune(statement: T.Statement, live: ReadonlySet<string>): T.Statement | undefined {
    if (statement.kind !== "assign") return statement;
    const { targets, values } = statement;
    const isDead = ({ kind, name }: T.Place): boolean =>
      kind === "variable" && this.variables.isPrivate(name) && !live.has(name);
    const [first] = values;
    if (values.length === 1 && first.kind === "call" && targets.every(isDead)) return invoke(first.name, first.args);
    if (targets.length !== values.length) return statement;
    const isIdle = (target: T.Place, value: T.Expression): boolean =>
      target.kind === "variable" &&
      value.kind === "variable" &&
      value.name === target.name &&
      overwritten(statement).filter((name) => name === target.name).length === 1;
    const isNeeded = (_: unknown, i: number): boolean =>
      !(isDead(targets[i]) || isIdle(targets[i], values[i])) || !this.isHarmless(values[i]);
    const kept = targets.filter(isNeeded);
    if (kept.length === targets.length) return statement;
    return kept.length > 0 ? assignAll(kept, values.filter(isNeeded)) : undefined;
  }

  /** May the value be computed at its one use in `user`, and not just before `user`? */
  private canMove(value: T.Expression, name: string, user: T.Statement): boolean {
    const [use, second] = readsIn(user).filter((read) => read.name === name);
    if (second || sizeOf([value, user]) > LONGEST_STATEMENT) return false;
    const path = pathTo(user, use);
    if (!path.slice(1).every((child, i) => isAlwaysEvaluated(path[i], child))) return false;
    const earlier = path
      .slice(1)
      .flatMap((child, i) => operandsOf(path[i]).slice(0, operandsOf(path[i]).indexOf(child)));
    if (this.isHarmless(value)) return !hasCall(earlier) || this.isSteady(value);
    return this.isHarmless(earlier) && (!hasCall(value) || this.isSteady(earlier));
  }

  /** Goes backwards, and turns `live` into what is live before the code. */
  sweep(code: readonly T.Statement[], live: Set<string>): T.Statement[] {
    const swept: T.Statement[] = [];
    /** What the statement that follows reads for the last time. */
    let lastReads = new Set<string>();
    for (const original of code.toReversed()) {
      const statement = this.prune(original, live);
      if (!statement) continue;
      const [name] = overwritten(statement);
      const value = statement.kind === "assign" && statement.targets.length === 1 ? statement.values[0] : undefined;
      const user = swept.at(-1)!;
      const isMoved = value && lastReads.has(name) && this.variables.isPrivate(name) && this.canMove(value, name, user);
      if (isMoved) swept[swept.length - 1] = replaceReads(user, new Map([[name, value]]));
      else swept.push(statement);
      lastReads = isMoved ? lastReads : new Set();
      for (const written of overwritten(statement)) {
        live.delete(written);
        lastReads.delete(written);
      }
      const reads = readsIn(statement).map((read) => read.name);
      for (const read of reads) if (!live.has(read)) lastReads.add(read);
      for (const read of reads) live.add(read);
    }
    return swept.toReversed();
  }
}

/** The block's code, with a statement that stands for its test. */
const withTest = ({ code, test }: Block): T.Statement[] => (test ? [...code, assertion(test)] : code);

function setCode(block: Block, code: T.Statement[]): void {
  if (block.test) block.test = (code.pop() as T.NodeOf<"assert">).test;
  block.code = code;
}

function liveAfterEach(blocks: readonly Block[]): Map<Block, Set<string>> {
  const facts = new Map(
    blocks.map((block) => {
      const before = new Set(block.declaration ? readsIn(block.declaration).map(({ name }) => name) : []);
      const written = new Set<string>();
      for (const statement of withTest(block)) {
        for (const { name } of readsIn(statement)) if (!written.has(name)) before.add(name);
        for (const name of overwritten(statement)) written.add(name);
      }
      return [block, { before, written, after: new Set<string>() }];
    }),
  );
  for (let growing = true; growing;) {
    growing = false;
    for (const block of blocks.toReversed()) {
      const { before, written, after } = facts.get(block)!;
      for (const name of block.successors.flatMap((next) => [...facts.get(next)!.before])) {
        if (after.has(name)) continue;
        after.add(name);
        if (!written.has(name)) before.add(name);
        growing = true;
      }
    }
  }
  return new Map([...facts].map(([block, { after }]) => [block, after]));
}

export function cleanUp(entry: Block, variables: Variables): void {
  const cleaner = new Cleaner(variables);
  const blocks = blocksFrom(entry);
  for (const block of blocks) setCode(block, cleaner.propagateCopies(withTest(block)));
  for (const [block, live] of liveAfterEach(blocks)) setCode(block, cleaner.sweep(withTest(block), live));
}
