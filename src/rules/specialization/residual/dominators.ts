/** The dominator tree of a graph, by the iteration of Cooper, Harvey and Kennedy. */
import { type Block, blocksFrom, predecessorsIn } from "./graph.js";

export interface Dominator {
  readonly block: Block;
  readonly order: number;
  readonly successors: Dominator[];
  readonly predecessors: Dominator[];
  parent?: Dominator;
  /** In the order of the blocks. */
  readonly children: Dominator[];
  /** It dominates the `size` blocks that are numbered from `first`. */
  first: number;
  size: number;
  /** The least and the greatest number of a block that any of those can go to. */
  reach: [low: number, high: number];
}

export const dominates = (a: Dominator, b: Dominator): boolean => a.first <= b.first && b.first < a.first + a.size;

/** Can control never leave the blocks that it dominates? */
export const isClosed = ({ first, size, reach }: Dominator): boolean => first <= reach[0] && reach[1] < first + size;

function commonDominator(a: Dominator, b: Dominator): Dominator {
  while (a !== b) {
    if (a.order > b.order) a = a.parent!;
    else b = b.parent!;
  }
  return a;
}

/** Gives the root. */
export function dominatorTree(entry: Block): Dominator {
  const blocks = blocksFrom(entry);
  const nodes = blocks.map((block, order): Dominator => ({
    block,
    order,
    successors: [],
    predecessors: [],
    children: [],
    first: 0,
    size: 1,
    reach: [0, 0],
  }));
  const nodeOf = new Map(nodes.map((node) => [node.block, node]));
  for (const [block, predecessors] of predecessorsIn(blocks)) {
    const node = nodeOf.get(block)!;
    for (const next of block.successors) node.successors.push(nodeOf.get(next)!);
    for (const previous of predecessors) node.predecessors.push(nodeOf.get(previous)!);
  }
  const [root, ...others] = nodes;
  for (let changing = true; changing;) {
    changing = false;
    for (const node of others) {
      const parent = node.predecessors
        .filter((previous) => previous === root || previous.parent)
        .reduce(commonDominator);
      changing ||= parent !== node.parent;
      node.parent = parent;
    }
  }
  for (const node of others) node.parent!.children.push(node);
  for (const node of others.toReversed()) node.parent!.size += node.size;
  for (const node of nodes) {
    let first = node.first + 1;
    for (const child of node.children) [child.first, first] = [first, first + child.size];
  }
  for (const node of nodes.toReversed()) {
    const ends = [
      node.first,
      ...node.successors.map(({ first }) => first),
      ...node.children.flatMap(({ reach }) => reach),
    ];
    node.reach = [ends.reduce((a, b) => Math.min(a, b)), ends.reduce((a, b) => Math.max(a, b))];
  }
  return root;
}
