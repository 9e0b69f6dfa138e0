/** Chooses the names that a program is printed with, so that reading it back binds each use as before. */
import { RESERVED } from "./alg.generated.js";
import { boundNames, isFresh, namesIn, sourceName } from "./names.js";
import { type Bound, mapScoped, Scope } from "./scopes.js";
import { type Code, contains, findAll } from "./traverse.js";
import type * as T from "./tree.js";

const NEIGHBOURS = new Map(
  Object.entries({ k: "ih", i: "kh", j: "ih", x: "yzuv", y: "zuv", f: "gh", F: "GH", R: "QP", T: "UV", L: "MN" }),
);
/** Names with a meaning of their own in some places. A fresh name stays clear of them altogether. */
const SPECIAL = new Set(["min", "max", "abs", "old", "result"]);

/** Gives each name the first of its alternatives that is free. What `isTaken` once holds for, it must go on holding for. */
function chooser(isTaken: (candidate: string) => boolean): (name: string) => string {
  const isFree = (candidate: string): boolean =>
    !isTaken(candidate) && !RESERVED.has(candidate.toLowerCase()) && !SPECIAL.has(candidate);
  const lastNumbers = new Map<string, number>();
  return (name) => {
    const wanted = sourceName(name);
    const short = [wanted, ...(NEIGHBOURS.get(wanted) ?? "")].find(isFree);
    if (short) return short;
    const stem = wanted.replace(/\d+$/, "");
    let number = lastNumbers.get(stem) ?? 1;
    while (!isFree(stem + number)) number++;
    lastNumbers.set(stem, number);
    return stem + number;
  };
}

const writtenNames = (names: Iterable<string>): Set<string> =>
  new Set([...names].filter((name) => !isFresh(name)).map(sourceName));

/** Would a binding of this name hide a builtin that is used in `extent`, or be taken for `result` there? */
function clashesWithSpecial(name: string, kind: string, extent: Code): boolean {
  const written = sourceName(name);
  if (!SPECIAL.has(written)) return false;
  if (written !== "result") {
    return kind === "routine" && contains(extent, (node) => node.kind === "builtin" && node.builtin === written);
  }
  if (kind === "quantifier") return contains(extent, (node) => node.kind === "result");
  return findAll(extent, "contract").some(({ role, claim }) => role === "ensures" && namesIn(claim).has(name));
}

/** The names that are used where nothing binds them: inputs, sizes and undeclared variables. */
function unboundNames(code: Code): Set<string> {
  const unbound = new Set<string>();
  mapScoped(code, new Scope<true>(), {
    bind: (scope, binders) => binders.forEach((binder) => scope.tableFor(binder).set(binder.name, true)),
    leave(node, scope) {
      const isUse = "name" in node && node.kind !== "program" && node.kind !== "label" && node.kind !== "goto";
      if (isUse && !scope.find(node.name)) unbound.add(node.name);
      return node;
    },
  });
  return unbound;
}

/** A scope maps each unique name to its printed name, and each printed name, after this mark, back. */
const PRINTED = " ";

function nameUnbound(code: Code): Scope<string> {
  const scope = new Scope<string>();
  const give = (name: string, printed: string): unknown => scope.names.set(name, printed).set(PRINTED + printed, name);
  const inputs = namesIn(findAll(code, "input"));
  const unbound = [...unboundNames(code)];
  for (const name of unbound) {
    if (name === sourceName(name) && (inputs.has(name) || !clashesWithSpecial(name, "global", code))) give(name, name);
  }
  const written = writtenNames(boundNames(code));
  const choose = chooser((candidate) => scope.names.has(PRINTED + candidate) || written.has(candidate));
  for (const name of unbound) if (!scope.names.has(name)) give(name, choose(name));
  return scope;
}

function nameBinders(scope: Scope<string>, binders: readonly Bound[], extent: readonly T.Node[]): void {
  const give = (binder: Bound, printed: string): unknown =>
    scope
      .tableFor(binder)
      .set(binder.name, printed)
      .set(PRINTED + printed, binder.name);
  let used: Set<string> | undefined;
  const keepsName = (binder: Bound): boolean => {
    const key = PRINTED + sourceName(binder.name);
    if (isFresh(binder.name) || scope.tableFor(binder).has(key)) return false;
    const hidden = binder.kind === "label" ? scope.findLabel(key) : scope.find(key);
    if (hidden !== undefined && hidden !== binder.name && (used ??= namesIn(extent)).has(hidden)) return false;
    return !clashesWithSpecial(binder.name, binder.kind, extent);
  };

  const renamed: Bound[] = [];
  for (const binder of binders) {
    if (keepsName(binder)) give(binder, sourceName(binder.name));
    else renamed.push(binder);
  }
  if (renamed.length === 0) return;
  // Leaving the names of inner bindings alone lets those keep them.
  const inner = writtenNames(boundNames(extent));
  const isTaken = (candidate: string): boolean =>
    inner.has(candidate) || (scope.find(PRINTED + candidate) ?? scope.findLabel(PRINTED + candidate)) !== undefined;
  const choose = chooser(isTaken);
  for (const binder of renamed) give(binder, choose(binder.name));
}

/** The code under its printed names. `onName` hears each unique name with its printed one. */
export function withReadableNames<C extends Code>(code: C, onName?: (unique: string, printed: string) => void): C {
  return mapScoped(code, nameUnbound(code), {
    bind: nameBinders,
    leave(node, scope) {
      if (!("name" in node) || node.kind === "program") return node;
      const isLabel = node.kind === "label" || node.kind === "goto";
      const name = (isLabel ? scope.findLabel(node.name) : scope.find(node.name)) ?? sourceName(node.name);
      onName?.(node.name, name);
      return name === node.name ? node : { ...node, name };
    },
  });
}

/** What each unique name of the program is printed as. */
export function printedNames(program: T.Program): Map<string, string> {
  const names = new Map<string, string>();
  withReadableNames(program, (unique, printed) => names.set(unique, printed));
  return names;
}
