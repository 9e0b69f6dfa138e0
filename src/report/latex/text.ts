/** Users' text and code as LaTeX in which nothing is a command, and no word is too long for a line. */
import type { Piece } from "../listing.js";
import { characterOf, clustersOf, mathOf } from "./characters.js";

/** A run of this many narrow characters with no space may be broken. */
const LONGEST_RUN = 24;
const BREAK = "\\penalty500{}";
/** A character that is shown by its code is as wide as this many. */
const WIDE = 5;

/** Counts how far a line has gone since it could last be broken. */
class Run {
  private length = 0;

  /** What to put before something of this width. */
  before(width: number): string {
    this.length += width;
    if (this.length <= LONGEST_RUN) return "";
    this.length = LONGEST_RUN - 4 + width;
    return BREAK;
  }

  end(): void {
    this.length = 0;
  }

  characters(text: string, set = characterOf): string {
    const parts = clustersOf(text).map((cluster) => {
      const character = set(cluster);
      if (cluster !== " ") return this.before(character.includes("\\fbox") ? WIDE : 1) + character;
      this.end();
      return character;
    });
    return parts.join("");
  }
}

/** Two dashes, commas or apostrophes would become one other sign. */
const apart = (tex: string): string => tex.replace(/(?<!\\)([-,'])(?=\1(?!-?\{\}))|^(?=[[*])/g, "$1{}");

/** With no added breaks, for BibTeX. */
export const unbrokenText = (text: string): string => apart(clustersOf(text).map(characterOf).join(""));

/** Straight double quotes around a phrase become typographic ones. */
export const latexText = (text: string): string =>
  apart(new Run().characters(text.replace(/(?<=^|[\s(])"([^"]*)"/g, "“$1”")));

/** Every character as it is on a keyboard. */
function typed(cluster: string): string {
  if (cluster === " ") return "\\ ";
  if (cluster === "'") return "{\\fontencoding{OT1}\\selectfont\\char13}";
  return /^[^a-z\d.=()/+]$/i.test(cluster) && cluster < "\x7f"
    ? `{\\char${cluster.charCodeAt(0)}}`
    : characterOf(cluster);
}

export const typewriter = (text: string): string => `\\texttt{${new Run().characters(text, typed)}}`;

const SIGNS: Readonly<Partial<Record<string, string>>> = {
  ":=": ":=",
  "..": "..",
  "*": "\\times",
  "<=": "<=",
  ">=": ">=",
  "<>": "\\neq",
  "!=": "\\neq",
  "->": "\\rightarrow",
};

/** The program's own spaces are kept, so braces keep TeX from adding more. */
function formulaOf({ kind, text }: Piece): string | undefined {
  if (text.length > LONGEST_RUN) return undefined;
  if (kind === "number" || (kind === "name" && /^[a-z]$/i.test(text))) return text;
  if (kind === "name") return /^[a-z\d]+$/i.test(text) ? `\\mathit{${text}}` : mathOf(text)?.replace(/.+/, "{$&}");
  if (kind !== "sign") return undefined;
  if (/^[()[\]]$/.test(text)) return text;
  const sign = SIGNS[text] ?? mathOf(text) ?? (/^[-+=:,;]$/.test(text) ? text : undefined);
  return sign && `{${sign}}`;
}

/** One line of a program. */
export function latexCode(pieces: readonly Piece[]): string {
  const run = new Run();
  let [tex, isInFormula] = ["", false];
  const add = (part: string, isFormula = false): void => {
    if (part === "") return;
    tex += (isFormula === isInFormula ? "" : "$") + part;
    isInFormula = isFormula;
  };
  for (const piece of pieces) {
    const { kind, text } = piece;
    const formula = formulaOf(piece);
    if (formula !== undefined) {
      add(run.before(text.length));
      add(formula, true);
    } else if (kind === "keyword") add(`${run.before(text.length)}\\DerivantKeyword{${text}}`);
    else if (kind === "comment") add(`\\DerivantComment{${apart(run.characters(text))}}`);
    else if (kind === "symbol") add(run.before(text.length) + typewriter(text));
    else if (kind === "name") add(`\\textit{${run.characters(text)}}`);
    else add(run.characters(kind === "space" ? " " : text));
  }
  return isInFormula ? `${tex}$` : tex;
}
