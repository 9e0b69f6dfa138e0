/** The variables that a fact about a loop or a routine can mention. */
import { bindingsOf, isArray, isConstant } from "../../syntax/bindings.js";
import { children, isLoop, sequencesOf } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { labelRegionEnd } from "../symbolic/loops.js";
import type { Point } from "../symbolic/machine.js";
import { routinesOf } from "../symbolic/routines.js";

export interface Surroundings {
  readonly point: Point;
  /** What runs between one visit to the point and the next. */
  readonly code: readonly T.Node[];
  /** The variables in scope, of every kind. */
  readonly visible: ReadonlySet<string>;
  readonly touches: ReadonlySet<string>;
  /** Those that can differ between visits. */
  readonly varying: readonly string[];
}

export function surroundingsOf(program: T.Program): Surroundings[] {
  const [bindings, routines] = [bindingsOf(program), routinesOf(program)];
  const found = new Map<Point, Surroundings>();
  const everWritten = routines.footprint(program).writes;
  const add = (point: Point, code: readonly T.Node[], scope: readonly string[]): void => {
    const { touches, writes } = routines.footprint(code);
    const own =
      point.kind === "routine" ? point.parameters.map(({ name }) => name) : point.kind === "for" ? [point.name] : [];
    const varies = (name: string): boolean =>
      point.kind === "routine" ? touches.has(name) && everWritten.has(name) : writes.has(name);
    found.set(point, {
      point,
      code,
      visible: new Set([...scope, ...own]),
      touches,
      varying: [...own, ...scope.filter(varies)],
    });
  };
  const visit = (node: T.Node, scope: readonly string[]): void => {
    if (isLoop(node) || node.kind === "routine") add(node, [node], scope);
    const inner = [...scope, ...declaredBy(node)];
    for (const sequence of "arms" in node ? [] : sequencesOf(node)) {
      sequence.forEach((statement, i) => {
        const end = statement.kind === "label" ? labelRegionEnd(sequence, i) : undefined;
        if (statement.kind === "label" && end !== undefined) add(statement, sequence.slice(i, end), inner);
      });
    }
    for (const child of children(node)) visit(child, inner);
  };
  const outermost = [...bindings.values()].filter((binding) => isConstant(binding) || binding.kind === "global");
  visit(
    program,
    outermost.map(({ name }) => name),
  );
  return [...found.values()];
}

function declaredBy(node: T.Node): string[] {
  if (node.kind === "block") return node.declarations.filter(({ kind }) => kind !== "routine").map(({ name }) => name);
  if (node.kind === "routine") return node.parameters.map(({ name }) => name);
  return node.kind === "for" ? [node.name] : [];
}

export function isScalar(program: T.Program, name: string): boolean {
  const binding = bindingsOf(program).get(name);
  return binding?.kind !== "stack" && !isArray(binding);
}

/** The bounds of an array as they were written, where it has them. */
export function boundsOf(program: T.Program, name: string): readonly T.Bound[] {
  const binder = bindingsOf(program).get(name)?.binder;
  if (binder?.kind === "input") return binder.range ? [binder.range] : [];
  return binder?.kind === "array" ? binder.bounds : [];
}
