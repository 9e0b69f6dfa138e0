/** Finds how one piece of code is an instance of another. */
import { boundNames, freeNames } from "../../syntax/names.js";
import { type Code, isExpression, sameTree } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";

export interface Unknowns {
  /** Variables of the pattern that stand for expressions. */
  readonly values?: ReadonlySet<string>;
  /** Names of the pattern that stand for names. Those that it binds always do. */
  readonly names?: ReadonlySet<string>;
}

export interface Match {
  readonly values: ReadonlyMap<string, T.Expression>;
  readonly names: ReadonlyMap<string, string>;
}

const IGNORED = new Set(["span", "notes", "name"]);

export function matchCode(pattern: Code, code: Code, unknowns: Unknowns = {}): Match | undefined {
  const [boundInPattern, boundInCode] = [boundNames(pattern), boundNames(code)];
  const values = new Map<string, T.Expression>();
  const names = new Map<string, string>();

  function sameName(wanted: string, found: string): boolean {
    const isBound = boundInPattern.has(wanted);
    if (isBound !== boundInCode.has(found)) return false;
    if (!isBound && !unknowns.names?.has(wanted)) return wanted === found;
    if (names.has(wanted)) return names.get(wanted) === found;
    if (isBound && [...names.values()].includes(found)) return false;
    names.set(wanted, found);
    return true;
  }

  function sameValue(name: string, found: T.Node): boolean {
    if (!isExpression(found) || [...freeNames(found)].some((free) => boundInCode.has(free))) return false;
    if (!values.has(name)) values.set(name, found);
    return sameTree(values.get(name), found);
  }

  function same(wanted: unknown, found: unknown): boolean {
    if (typeof wanted !== "object" || typeof found !== "object" || !wanted || !found) return wanted === found;
    if (Array.isArray(wanted) && Array.isArray(found)) {
      return wanted.length === found.length && wanted.every((part, i) => same(part, found[i]));
    }
    const [left, right] = [wanted as T.Node, found as T.Node];
    if (left.kind === "variable" && unknowns.values?.has(left.name)) return sameValue(left.name, right);
    if (left.kind !== right.kind) return false;
    if ("name" in left && "name" in right && !sameName(left.name, right.name)) return false;
    const field = (node: object, key: string): unknown => (node as Record<string, unknown>)[key] ?? false;
    return Object.keys({ ...left, ...right }).every(
      (key) => IGNORED.has(key) || same(field(left, key), field(right, key)),
    );
  }

  return same(pattern, code) ? { values, names } : undefined;
}

/** Are they the same but for the names that they bind? */
export const isCopyOf = (a: Code, b: Code): boolean => matchCode(a, b) !== undefined;
