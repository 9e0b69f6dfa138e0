/**
 * A rough split of a text into words, signs, symbols and comments. The grammar defines the syntax; this serves what
 * comes before and after it: tidying the text, limits, explaining errors and keeping comments.
 */
import { RESERVED } from "./alg.generated.js";
import type { Source, Span } from "./tree.js";

export interface Token extends Span {
  readonly kind: "comment" | "symbol" | "keyword" | "name" | "number" | "sign";
  /** A keyword's is in lower case. */
  readonly text: string;
}

const COMMENT = String.raw`//[^\n]*|\(\*[^]*?(?:\*\)|$)`;
const SYMBOL_BODY = String.raw`\\u\{\w*\}|\\[^\n]|[^\n\\]\p{M}*`;
const TOKEN = new RegExp(
  String.raw`(${COMMENT})|('(?:${SYMBOL_BODY})')|(\p{L}[\p{L}\d_\u0300-\u036f]*)|(\d+)|:=|<=|>=|<>|!=|->|\.\.|[^ \t\n]`,
  "gu",
);

export function tokensOf(source: Source): Token[] {
  return Array.from(source.text.matchAll(TOKEN), (match): Token => {
    const [text, comment, symbol, word, number] = match;
    const span = { source, start: match.index, end: match.index + text.length };
    if (word && RESERVED.has(word.toLowerCase())) return { kind: "keyword", text: word.toLowerCase(), ...span };
    const kind = comment ? "comment" : symbol ? "symbol" : word ? "name" : number ? "number" : "sign";
    return { kind, text, ...span };
  });
}

/** The text with its keywords in lower case, as the grammar has them. Offsets stay the same. */
export function withPlainKeywords(source: Source, tokens: readonly Token[]): string {
  let text = "";
  for (const token of tokens) {
    if (token.kind === "keyword") text += source.text.slice(text.length, token.start) + token.text;
  }
  return text + source.text.slice(text.length);
}

const TYPESET = new RegExp(String.raw`(${COMMENT})|['‘’′](${SYMBOL_BODY})['‘’′]|[^/('‘’′]+`, "gu");
const LOOK_ALIKES: Readonly<Record<string, string>> = {
  "‐": "-",
  "‑": "-",
  "–": "-",
  "∗": "*",
  "⩽": "≤",
  "⩾": "≥",
  "≔": ":=",
  "□": "▯",
};

function tidyCode(code: string): string {
  return code
    .replace(/[\u00ad\u200b\u2060\ufeff]/g, "")
    .replace(/[\p{Zs}\f\v]/gu, " ")
    .replace(/[\u0085\u2028\u2029]/g, "\n")
    .replace(/[ﬀ-ﬆ]/g, (ligature) => ligature.normalize("NFKC"))
    .replace(/[‐‑–∗⩽⩾≔□]/g, (sign) => LOOK_ALIKES[sign])
    .normalize("NFC");
}

/**
 * Undoes what editors and typesetting do to a listing: line ends, odd spaces, curly quotes, ligatures and decomposed
 * accents. Comments stay as they are, and so does the one character of a symbol.
 */
export function tidy(text: string): string {
  const lines = text.replace(/\r\n?/g, "\n");
  if (/^[\n -~⇐≤≥≠→▯]*$/.test(lines)) return lines;
  return lines.replace(TYPESET, (part: string, comment?: string, symbol?: string) => {
    if (symbol) return `'${Array.from(symbol).length > 1 ? symbol.normalize("NFC") : symbol}'`;
    return comment ?? tidyCode(part);
  });
}
