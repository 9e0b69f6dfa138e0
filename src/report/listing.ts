/** A step's program as lines of tokens, each line marked with what the step did to it. */
import { type Token, tokensOf } from "../syntax/tokens.js";
import { changedLines, type Line } from "./changes.js";
import type { Listings, Section } from "./outline.js";
import { printable } from "./printable.js";

export interface Piece {
  readonly kind: Token["kind"] | "space";
  readonly text: string;
}

export interface Row extends Line {
  readonly indent: number;
  /** Without the indentation. */
  readonly pieces: readonly Piece[];
}

/** `gap` stands for unchanged lines that are left out. */
type Listing<L extends Line> = readonly (L | "gap")[];

/** Unchanged lines on each side of a change. */
const CONTEXT = 2;

/** Some words are special in one place, and names anywhere else. */
function isSpecial(tokens: readonly Token[], i: number): boolean {
  const wordAt = (offset: number): string | undefined => tokens[i + offset]?.text.toLowerCase();
  const opensQuantifier = (at: number): boolean =>
    wordAt(at - 1) === "(" && /^(all|some|count)$/.test(wordAt(at) ?? "") && wordAt(at + 2) === "in";
  if (wordAt(0) === "invariant") return wordAt(-1) === "{";
  if (wordAt(0) === "lemma") return tokens[i + 1]?.kind === "name";
  return opensQuantifier(0) || opensQuantifier(-2);
}

/** The pieces of each line. A comment may run over several. */
export function piecesOf(code: string): Piece[][] {
  const text = printable(code).replaceAll("\t", " ");
  const tokens = tokensOf({ name: "", text });
  const lines: Piece[][] = [[]];
  const add = (kind: Piece["kind"], part: string): void =>
    part.split("\n").forEach((words, i) => {
      if (i > 0) lines.push([]);
      const start = lines[lines.length - 1].length === 0 ? words.trimStart() : words;
      if (start !== "") lines[lines.length - 1].push({ kind, text: start });
    });
  tokens.forEach(({ kind, start, end }, i) => {
    add("space", text.slice(tokens[i - 1]?.end ?? 0, start));
    add(kind === "name" && isSpecial(tokens, i) ? "keyword" : kind, text.slice(start, end));
  });
  return lines;
}

function rowsOf(before: string, after: string): Row[] {
  const [old, next] = [piecesOf(before), piecesOf(after)];
  let [i, j] = [0, 0];
  return changedLines(before, after).map(({ change, text }) => {
    const pieces = (change === "removed" ? old[i] : next[j]) ?? [];
    if (change !== "added") i++;
    if (change !== "removed") j++;
    return { change, text, indent: text.length - text.trimStart().length, pieces };
  });
}

/** The lines near a change, or all if none has changed. A gap of one line would save nothing. */
function excerpt<L extends Line>(rows: readonly L[], listings: Listings): Listing<L> {
  if (listings === "full" || rows.every(({ change }) => change === "same")) return rows;
  const isNear = rows.map((_, i) =>
    rows.slice(Math.max(0, i - CONTEXT), i + CONTEXT + 1).some(({ change }) => change !== "same"),
  );
  const isShown = isNear.map((near, i) => near || ((isNear[i - 1] ?? true) && (isNear[i + 1] ?? true)));
  return rows.flatMap((row, i): Listing<L> => (isShown[i] ? [row] : (isShown[i - 1] ?? true) ? ["gap"] : []));
}

/** With the lines that the step removed. */
export const listingOf = ({ step, base = step }: Section, listings: Listings): Listing<Row> =>
  excerpt(rowsOf(base.text, step.text), listings);

/** The same, for a format that needs no tokens. */
export const plainListingOf = ({ step, base = step }: Section, listings: Listings): Listing<Line> =>
  excerpt(changedLines(printable(base.text), printable(step.text)), listings);

export const isRemoved = (row: Line | "gap"): boolean => row !== "gap" && row.change === "removed";

export const SIGNS = { same: " ", added: "+", removed: "-" } as const;
