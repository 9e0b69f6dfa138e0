/** From a stretch of a listing to the code that it stands for. */
import type { Target } from "../../rules/rule.js";
import { placeOf } from "../../syntax/errors.js";
import { sourceName } from "../../syntax/names.js";
import {
  children,
  isDeclaration,
  isExpression,
  isStatement,
  pathTo,
  sequencesOf,
  walk,
} from "../../syntax/traverse.js";
import type { Node, Program } from "../../syntax/tree.js";
import type { Place, Range } from "./protocol.js";

const LONGEST_LABEL = 40;

const isTarget = (node: Node): boolean =>
  isStatement(node) || isExpression(node) || isDeclaration(node) || /^(program|parameter|input)$/.test(node.kind);

export const rangeOf = (target: Target): Range => ({
  from: target[0].span?.start ?? 0,
  to: target[target.length - 1].span?.end ?? 0,
});

export const covers = (outer: Range, inner: Range): boolean => outer.from <= inner.from && inner.to <= outer.to;

function nodesOf(program: Program): Node[] {
  const nodes: Node[] = [];
  walk(program, (node) => void nodes.push(node));
  return nodes;
}

function labelOf(target: Target, text: string): string {
  const [node] = target;
  if (node.kind === "program") return "the whole program";
  if (target.length === 1 && isDeclaration(node)) return sourceName(node.name);
  const { from, to } = rangeOf(target);
  const code = Array.from(text.slice(from, to).replace(/\s+/g, " "));
  return code.length > LONGEST_LABEL ? `${code.slice(0, LONGEST_LABEL).join("").trimEnd()}…` : code.join("");
}

/** Describes targets of one program. */
export function placesIn(program: Program): (target: Target) => Place {
  const positions = new Map(nodesOf(program).map((node, i) => [node, i]));
  return (target) => ({
    nodes: target.map((node) => positions.get(node)!),
    range: rangeOf(target),
    line: placeOf(target[0].span ?? program.span!).line,
    label: labelOf(target, program.span!.source.text),
  });
}

export function targetAt(program: Program, place: Place): Target {
  const nodes = nodesOf(program);
  return place.nodes.map((position) => nodes[position]);
}

/** Without the blanks and semicolons that a drag takes in. A caret in a line's indentation stands for its first word. */
function trimmed({ from, to }: Range, text: string): Range {
  const selected = text.slice(from, to);
  const start = from + /^[\s;]*/.exec(selected)![0].length;
  if (start < to) return { from: start, to: from + selected.replace(/[\s;]+$/, "").length };
  const caret = from + /^ */.exec(text.slice(from))![0].length;
  const isIndentation = /(^|\n) *$/.test(text.slice(0, from));
  const at = isIndentation ? caret : text[from - 1] === ";" ? from - 1 : from;
  return { from: at, to: at };
}

/** The least code that holds the range: one node, or consecutive statements or declarations. */
export function selectedIn(program: Program, selection: Range): Target {
  const { text } = program.span!.source;
  const range = trimmed(selection, text);
  const path: Node[] = [];
  for (let node: Node | undefined = program; node;) {
    path.push(node);
    node = children(node).findLast((child) => child.span && covers(rangeOf([child]), range));
  }
  const isPastSemicolon = range.from === range.to && range.from < selection.from;
  if (isPastSemicolon) return [path.findLast((node) => isTarget(node) && !isExpression(node))!];
  const innermost = path[path.length - 1];
  const touched = children(innermost).filter(({ span }) => span && span.start < range.to && range.from < span.end);
  const lists: (readonly Node[])[] = [
    ...sequencesOf(innermost),
    innermost.kind === "block" ? innermost.declarations : [],
  ];
  const isRun = touched.length > 0 && lists.some((list) => touched.every((node) => list.includes(node)));
  return isRun && range.from > rangeOf([innermost]).from ? touched : [path.findLast(isTarget)!];
}

/** What the target lies in, from the program inwards. */
export function surroundingsOf(program: Program, target: Target): Target[] {
  const around = pathTo(program, target[0]).slice(0, -1).filter(isTarget);
  // The outermost block says no more than the program does.
  return around.filter((node) => node.kind !== "block" || program.body[0] !== node).map((node) => [node]);
}
