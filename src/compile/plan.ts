/** All that is known of a program before code is generated for it, in any language. */
import { type Binding, bindingsOf, isArray, isConstant } from "../syntax/bindings.js";
import { placeOf } from "../syntax/errors.js";
import { contains } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { type Types, typesOf } from "../syntax/types.js";
import { headerOf, type HeaderStep } from "./header.js";
import { hasZero, isSmall } from "./intervals.js";
import { type Proved, type Ranges, rangesOf } from "./ranges.js";
import { Usage } from "./usage.js";

/** Marked, so that a variable which is not one stays a variable to the type checker. */
type WholeArray = T.Variable & { readonly isWhole: true };

export class Plan {
  readonly bindings: ReadonlyMap<string, Binding>;
  readonly types: Types;
  readonly header: readonly HeaderStep[];
  readonly usage: Usage;
  readonly ranges: Ranges;

  constructor(
    readonly program: T.Program,
    private readonly proved?: Proved,
  ) {
    this.bindings = bindingsOf(program);
    this.types = typesOf(program);
    this.header = headerOf(program);
    this.usage = new Usage(program);
    this.ranges = rangesOf(program, this.header, this.usage, proved);
  }

  binderOf(name: string): Binding["binder"] {
    return this.bindings.get(name)?.binder;
  }

  isWholeArray(node: T.Expression): node is WholeArray {
    return node.kind === "variable" && isArray(this.bindings.get(node.name));
  }

  isLemma(name: string): boolean {
    return (this.binderOf(name) as T.Routine).role === "lemma";
  }

  /** Are these all safe integers, so that machine arithmetic is exact on them? */
  areSmall(...nodes: readonly T.Expression[]): boolean {
    return nodes.every((node) => isSmall(this.ranges.of(node)));
  }

  isInBounds(node: T.Index): boolean {
    return this.proved?.isSafe(node) ?? false;
  }

  hasSafeDivisor(node: T.NodeOf<"binary">): boolean {
    return !hasZero(this.ranges.of(node.right)) || (this.proved?.isSafe(node) ?? false);
  }

  mayBeUnset(node: T.Variable): boolean {
    const binding = this.bindings.get(node.name);
    const isVariable = binding?.kind === "scalar" || binding?.kind === "global";
    return isVariable && this.ranges.mayBeUnset(node) && !this.isProvedSet(node);
  }

  isProvedSet(node: T.Place): boolean {
    return this.proved?.isSet(node) ?? false;
  }

  /** Does evaluating it again cost next to nothing, count nothing, and never fault? */
  isSimple(node: T.Expression): boolean {
    if (node.kind === "variable") return !this.mayBeUnset(node);
    if (node.kind !== "binary") return node.kind === "integer" || node.kind === "symbol" || node.kind === "boolean";
    const { operator, left, right } = node;
    const isSum = operator === "+" || operator === "-" || operator === "*";
    return isSum && this.areSmall(node, left, right) && this.isSimple(left) && this.isSimple(right);
  }

  /** Is it simple, with the same value wherever its names are visible? */
  isFixed(node: T.Expression): boolean {
    const varies = (name: string): boolean =>
      !isConstant(this.bindings.get(name)) && this.binderOf(name)?.kind !== "for";
    return this.isSimple(node) && !contains(node, (part) => part.kind === "variable" && varies(part.name));
  }

  /** The types of the values that it stands for: several for some calls. */
  typesIn(node: T.Expression): readonly T.ScalarType[] {
    if (node.kind === "call") return this.types.ofResults(node.name);
    return [node.kind === "variable" ? this.types.ofName(node.name) : this.types.ofExpression(node)];
  }

  /** Does assigning the targets one by one, each after its own value, do the same as assigning them at once? */
  isSequential({ targets, values }: T.Assignment): boolean {
    if (targets.length === 1) return true;
    if (targets.length !== values.length) return false;
    const later = (i: number): T.Node[] => [...values.slice(i + 1), ...targets.slice(i + 1).flatMap(indicesOf)];
    return targets.every(
      ({ name }, i) => !contains(later(i), (node) => node.kind === "call" || ("name" in node && node.name === name)),
    );
  }
}

export const indicesOf = (place: T.Place): readonly T.Expression[] => (place.kind === "index" ? place.indices : []);

/** The arms of `if … else if … else …`. */
export function armsOf(node: T.If): { arms: Pick<T.GuardedArm, "test" | "body">[]; otherwise: T.Sequence } {
  const arms = [];
  let otherwise: T.Sequence = [node];
  while (otherwise.length === 1 && otherwise[0].kind === "if") {
    const { test, consequent, alternative }: T.If = otherwise[0];
    arms.push({ test, body: consequent });
    otherwise = alternative;
  }
  return { arms, otherwise };
}

/** For messages from emitted code: 0 if the node was built by a rule. */
export const lineOf = (node: T.Node): number => (node.span ? placeOf(node.span).line : 0);
