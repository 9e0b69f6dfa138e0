/** From a target as a script writes it to nodes of a program, and back. */
import type { Target } from "../../rules/rule.js";
import { spanOfText, textOf } from "../../rules/shared/arguments.js";
import { bindingsOf } from "../../syntax/bindings.js";
import { invoke } from "../../syntax/build.js";
import { InputError } from "../../syntax/errors.js";
import { printCode } from "../../syntax/print.js";
import { contains, isDeclaration, isStatement, mapNodes, mapSequences, pathTo, walk } from "../../syntax/traverse.js";
import type { Node, Program, Span } from "../../syntax/tree.js";
import { counted, didYouMean } from "../../syntax/wording.js";
import { matchesOf, parsePattern, type Pattern, spellingIn } from "./pattern.js";
import type { Selector } from "./script.js";

/** A selector with its pattern read. */
export interface Locator extends Selector {
  readonly pattern?: Pattern;
}

export const locatorOf = (selector: Selector): Locator =>
  selector.kind === "pattern" ? { ...selector, pattern: parsePattern(selector.span) } : selector;

export type Located =
  | { readonly kind: "found"; readonly target: Target }
  | { readonly kind: "missing" | "ambiguous"; readonly reason: string; readonly span: Span };

/** No name can be this word, so it always means the whole program. */
const WHOLE = "algorithm";
const MOST_LISTED = 12;

/** The node that each name stands for: its binder or else its first occurrence. */
function namedNodes(program: Program): Map<Node, string> {
  const [bindings, spelling] = [bindingsOf(program), spellingIn(program)];
  const named = new Map<Node, string>();
  const met = new Set<string>();
  walk(program, (node) => {
    if (!("name" in node) || node.kind === "program") return;
    const binder = bindings.get(node.name)?.binder;
    const isFirst = node.kind === "variable" && !binder && !met.has(node.name);
    if (node.kind === "variable") met.add(node.name);
    if (binder === node || isFirst || node.kind === "label") named.set(node, spelling(node.name));
  });
  return named;
}

export const sameTarget = (a: Target, b: Target): boolean =>
  a.length === b.length && a.every((node, i) => node === b[i]);

export const liesIn = (target: Target, scope: Target): boolean =>
  target.every((inner) => contains(scope, (node) => node === inner));

function candidates({ span, pattern }: Locator, program: Program, scope: Target): Target[] {
  const name = textOf(span);
  const all = pattern
    ? matchesOf(pattern, program, scope).map(({ target }) => target)
    : [...namedNodes(program)].flatMap(([node, spelt]) => (spelt === name && liesIn([node], scope) ? [[node]] : []));
  if (!pattern && all.length === 0 && [WHOLE, program.name].includes(name)) return [[program]];
  return all.filter((target) => !sameTarget(target, scope));
}

const oneLine = (text: string): string => text.trim().replace(/\s*\n\s*/g, " ");

function clipped(text: string, width = 60): string {
  const line = oneLine(text);
  return line.length > width ? `${line.slice(0, width - 1)}…` : line;
}

const routineAround = (program: Program, [node]: Target): Node | undefined =>
  pathTo(program, node).findLast((around) => around.kind === "routine" && around !== node);

function listMatches(matches: readonly Target[], program: Program): string {
  const lines = matches.slice(0, MOST_LISTED).map((target, i) => {
    const routine = routineAround(program, target);
    const where = routine ? `  (in ${describeTarget(program, [routine])})` : "";
    const path = pathTo(program, target[0]);
    const statement = isStatement(target[0]) || isDeclaration(target[0]) ? undefined : path.findLast(isStatement);
    return `\n    #${i + 1}  ${clipped(printCode(statement ?? target))}${where}`;
  });
  return lines.join("") + (matches.length > MOST_LISTED ? `\n    and ${matches.length - MOST_LISTED} more` : "");
}

function locateOne(locator: Locator, program: Program, scope: Target): Located {
  const { ordinal, span } = locator;
  const matches = candidates(locator, program, scope);
  const target = ordinal ? matches[ordinal - 1] : matches.length === 1 ? matches[0] : undefined;
  if (target) return { kind: "found", target };
  const written = `\`${clipped(textOf(span))}\``;
  const where = scope[0] === program ? "in the program" : `in ${describeTarget(program, scope)}`;
  if (matches.length === 0) {
    const similar = locator.pattern ? undefined : didYouMean(textOf(span), namedNodes(program).values());
    const reason = locator.pattern ? `${written} matches nothing ${where}` : `nothing ${where} is called ${written}`;
    return { kind: "missing", reason: similar ? `${reason}; ${similar}` : reason, span };
  }
  const places = `${written} matches ${counted(matches.length, "place")} ${where}`;
  const list = listMatches(matches, program);
  if (ordinal) return { kind: "missing", reason: `${places}, so there is no #${ordinal}${list}`, span };
  return { kind: "ambiguous", reason: `${places}; narrow it by \`in\`, or add its number${list}`, span };
}

/** Each locator is sought within the next. With none, the whole program is found. */
export function locate(locators: readonly Locator[], program: Program): Located {
  let located: Located = { kind: "found", target: [program] };
  for (const locator of locators.toReversed()) {
    if (located.kind === "found") located = locateOne(locator, program, located.target);
  }
  return located;
}

/** The code under its printed names. */
export function spelt<C extends Node | Target>(code: C, program: Program): C {
  const spelling = spellingIn(program);
  return mapNodes(code, (node) => ("name" in node ? { ...node, name: spelling(node.name) } : node));
}

/** Patterns that may describe the target, most telling first. The last always does. */
function patternsFor(target: Target, program: Program): string[] {
  const heads = target.map((node) => {
    const head = mapSequences(node, (body) => (body.length === 0 ? body : [invoke("_")]));
    if (head.kind === "block") return "begin _ end;";
    const bare = "notes" in head ? { ...head, notes: [] } : head;
    return oneLine(printCode(spelt(bare, program), { width: 10_000 })) + (node.kind === "label" ? "" : ";");
  });
  const joined = (parts: readonly string[]): string => parts.join(" ").replace(/;$/, "");
  const ends = heads.length > 2 ? [joined([heads[0], "...;", heads.at(-1)!])] : [];
  return [...ends, joined(heads), target.map(() => "_").join("; ")];
}

/** The target as a script would write it: by name where it has one, and narrowed until nothing else matches. */
export function describeTarget(program: Program, target: Target): string {
  const [first] = target;
  if (first === program) return WHOLE;
  const name = target.length === 1 && first.kind !== "for" ? namedNodes(program).get(first) : undefined;
  const routine = routineAround(program, target);
  const isWord = name !== undefined && name !== "in";
  for (const text of isWord ? [name] : patternsFor(target, program)) {
    const locator = readable({ kind: isWord ? "name" : "pattern", span: spanOfText(text) });
    if (!locator) continue;
    const written = isWord ? text : `\`${text}\``;
    const everywhere = candidates(locator, program, [program]);
    const near = routine && everywhere.length > 1 ? candidates(locator, program, [routine]) : everywhere;
    const index = near.findIndex((match) => sameTarget(match, target));
    if (index < 0) continue;
    const scope = near === everywhere ? "" : ` in ${describeTarget(program, [routine!])}`;
    return `${written}${near.length > 1 ? ` #${index + 1}` : ""}${scope}`;
  }
  throw new InputError(`a script cannot name the target \`${clipped(printCode(target))}\``);
}

function readable(selector: Selector): Locator | undefined {
  try {
    return locatorOf(selector);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
