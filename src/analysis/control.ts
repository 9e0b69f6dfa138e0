/** Where control goes: jumps, last positions and the ends of sequences. */
import { boundNames } from "../syntax/names.js";
import { type Code, findOwn, mapSequences, pathTo, sequencesOf, walk } from "../syntax/traverse.js";
import type { Node, NodeOf, Program, Routine, Sequence, Statement } from "../syntax/tree.js";

export type Jump = NodeOf<"goto" | "return">;

/** The returns in the code, and its jumps to labels outside it. */
export function exitsOf(code: Code): Jump[] {
  const jumps = findOwn(code, "goto", "return");
  if (jumps.length === 0) return jumps;
  const labels = boundNames(code);
  return jumps.filter((jump) => jump.kind === "return" || !labels.has(jump.name));
}

export const jumpsTo = (code: Code, label: string): Jump[] => findOwn(code, "goto").filter((g) => g.name === label);

/** Does it run just one of its sequences, once? */
export function isBranching(statement: Statement): boolean {
  return ["if", "guardedIf", "case", "block"].includes(statement.kind);
}

/** Can control reach the end of the sequence, as far as its shape tells? */
export function fallsThrough(sequence: Sequence): boolean {
  let reached = true;
  for (const statement of sequence) {
    if (statement.kind === "label") reached = true;
    else if (statement.kind === "goto" || statement.kind === "return") reached = false;
    else if (statement.kind === "while" && statement.test.kind === "boolean") reached &&= !statement.test.value;
    else if (isBranching(statement)) reached &&= sequencesOf(statement).some(fallsThrough);
  }
  return reached;
}

const doesNothing = (statement: Statement): boolean => statement.kind === "label" || statement.kind === "skip";

/** The simple statements and loops after which nothing more of the sequence runs. */
export function lastStatements(sequence: Sequence): Statement[] {
  const last = sequence.findLast((statement) => !doesNothing(statement));
  if (!last) return [];
  return isBranching(last) ? sequencesOf(last).flatMap(lastStatements) : [last];
}

/** Changes each innermost sequence in which the given one can end. */
export function mapEnds(sequence: Sequence, change: (end: Sequence) => Sequence): Sequence {
  const last = sequence.at(-1);
  if (!last || !isBranching(last)) return change(sequence);
  return [...sequence.slice(0, -1), mapSequences(last, (branch) => mapEnds(branch, change))];
}

export interface Position {
  /** The statement, routine or program whose sequence it is. */
  readonly parent: Node;
  readonly sequence: Sequence;
  readonly index: number;
}

/** The positions of the statements that hold the node, outermost first; its own is last if it is a statement. */
export function positionsOf(root: Node, node: Node): Position[] {
  const positions: Position[] = [];
  const path = pathTo(root, node);
  path.forEach((step, depth) => {
    if (step.kind === "guardedArm" || step.kind === "caseArm") return;
    for (const sequence of sequencesOf(step)) {
      const inner = "arms" in step ? path[depth + 2] : path[depth + 1];
      const index = sequence.indexOf(inner as Statement);
      if (index >= 0) positions.push({ parent: step, sequence, index });
    }
  });
  return positions;
}

export function enclosingRoutine(program: Program, node: Node): Routine | undefined {
  return pathTo(program, node).findLast((step): step is Routine => step.kind === "routine" && step !== node);
}

export function callsOf(code: Code, name: string): NodeOf<"call" | "invoke">[] {
  const calls: NodeOf<"call" | "invoke">[] = [];
  walk(code, (node) => {
    if ((node.kind === "call" || node.kind === "invoke") && node.name === name) calls.push(node);
  });
  return calls;
}
