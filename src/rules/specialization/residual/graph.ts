/** The residual code of a unit as a graph of blocks. */
import { assignAll, call, invoke, returns } from "../../../syntax/build.js";
import type * as T from "../../../syntax/tree.js";
import { type Cell, cellIn, lift } from "../state.js";
import type { Arrival, ResidualCall, Stretch, Unit, Variant } from "../variants.js";

/** With no successor it ends in a return or a fault. With a `test` it ends in an `if` or, with `values`, in a `case`. */
export interface Block {
  /** Visible in all the blocks that can be reached only through this one. */
  readonly declaration?: T.Declaration;
  code: T.Statement[];
  test?: T.Expression;
  values?: readonly (readonly T.Expression[])[];
  successors: Block[];
}

/** Each block comes before its successors, except along the way back of a loop. */
export function blocksFrom(entry: Block): Block[] {
  const order: Block[] = [];
  const seen = new Set([entry]);
  const path = [{ block: entry, left: entry.successors.length }];
  while (path.length > 0) {
    const top = path.at(-1)!;
    if (top.left === 0) {
      order.push(path.pop()!.block);
      continue;
    }
    const next = top.block.successors[--top.left];
    if (!seen.has(next)) path.push({ block: next, left: next.successors.length });
    seen.add(next);
  }
  return order.toReversed();
}

export function predecessorsIn(blocks: readonly Block[]): Map<Block, Block[]> {
  const predecessors = new Map(blocks.map((block): [Block, Block[]] => [block, []]));
  for (const block of blocks) for (const next of block.successors) predecessors.get(next)!.push(block);
  return predecessors;
}

/** The parameters whose values the unit does not know. */
export const parametersOf = ({ procedure, root, entry }: Unit): Cell[] =>
  procedure.parameters.map((local) => cellIn(root, local)).filter((cell) => entry.state.get(cell)?.kind === "unknown");

function liftsFor({ variant, state }: Arrival, except: readonly Cell[] = []): T.Statement[] {
  const forgotten = [...variant.state].filter(([cell, value]) => value?.kind === "unknown" && !except.includes(cell));
  return lift(
    forgotten.map(([cell]) => cell),
    state,
  );
}

function statementsFor(residual: ResidualCall, name: string): T.Statement[] {
  const { unit } = residual.variant;
  const parameters = parametersOf(unit);
  const args = parameters.map(({ local }) => residual.args[unit.procedure.parameters.indexOf(local)]);
  const lifts = liftsFor(residual, parameters);
  if (unit.procedure.results.length === 0)
    return [...lifts, invoke(name, args), ...(residual.results ? [] : [returns([])])];
  const values = [call(name, args)];
  return [...lifts, residual.results ? assignAll(residual.results, values) : returns(values)];
}

/** `nameOf` hears of each unit that this one calls. */
export function graphOf(unit: Unit, nameOf: (callee: Unit) => string): Block {
  const blocks = new Map<Variant, Block>();
  const blockFor = (variant: Variant): Block => {
    if (!blocks.has(variant))
      blocks.set(variant, { declaration: variant.stretch!.declaration, code: [], successors: [] });
    return blocks.get(variant)!;
  };
  const fill = (block: Block, { code, exit }: Stretch): Block => {
    block.code = code.flatMap((item) =>
      item.kind === "residualCall" ? statementsFor(item, nameOf(item.variant.unit)) : item,
    );
    if (exit.kind === "enter") {
      block.code.push(...liftsFor(exit));
      block.successors = [blockFor(exit.variant)];
    } else if (exit.kind === "choice") {
      [block.test, block.values] = [exit.test, exit.values];
      block.successors = exit.arms.map((arm) => fill({ code: [], successors: [] }, arm));
    }
    return block;
  };
  const entry = blockFor(unit.entry);
  for (const [variant, block] of blocks) fill(block, variant.stretch!);
  return entry;
}
