/** How a symbol is written between quotes. */

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", 0: "\0", "\\": "\\", "'": "'" };

/** The code point of a literal that the grammar has accepted. It may lie beyond Unicode. */
export function readSymbol(literal: string): number {
  const body = literal.slice(1, -1);
  if (body.startsWith("\\u")) return parseInt(body.slice(3, -1), 16);
  const character = body.startsWith("\\") ? (ESCAPES[body[1]] ?? body[1]) : body;
  return character.codePointAt(0) ?? 0;
}

/** A literal for the code point, with an escape for what cannot be seen. */
export function writeSymbol(value: number, ascii = false): string {
  const character = String.fromCodePoint(value);
  const letter = Object.keys(ESCAPES).find((key) => ESCAPES[key] === character);
  if (letter) return `'\\${letter}'`;
  const isPlain = (value >= 0x20 && value < 0x7f) || (!ascii && /[\p{L}\p{N}\p{P}\p{S}]/u.test(character));
  return isPlain ? `'${character}'` : `'\\u{${value.toString(16)}}'`;
}
