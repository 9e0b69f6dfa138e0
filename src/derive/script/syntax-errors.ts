/** Says in users' words why a script does not parse, and names the fix for the usual slips. */
import type { FailedMatchResult } from "ohm-js";
import { InputError, placeOf } from "../../syntax/errors.js";
import type { Source, Span } from "../../syntax/tree.js";
import { alternatives } from "../../syntax/wording.js";

const PIECE =
  /\/\/.*|\(\*[^]*?(?:\*\)|$(?![^]))|^[ \t]*[#>].*|`(?:'`'|[^`])*`?|["“”„][^"“”„\n]*["“”„]?|[\p{L}\d_-]+|\S/gmu;

interface Piece extends Span {
  readonly text: string;
}

/** Words, signs, quoted stretches and comments, roughly as the grammar reads them. */
const piecesOf = (source: Source): Piece[] =>
  Array.from(source.text.matchAll(PIECE), ({ 0: text, index }) => ({
    source,
    text,
    start: index,
    end: index + text.length,
  }));

const isAside = ({ text }: Piece): boolean => /^(\/\/|\(\*|\s*[#>].)/.test(text);

function neverClosed({ text, ...span }: Piece): InputError | undefined {
  const opening = { ...span, end: span.start + 1 };
  if (text.startsWith("(*") && !text.slice(2).endsWith("*)")) {
    return new InputError("this comment is never closed", opening, "end it with `*)`");
  }
  if (text.startsWith("`") && !text.slice(1).endsWith("`")) {
    return new InputError("this code is never closed", opening, "end it with a backquote");
  }
  if (/^["“”„][^"“”„]*$/.test(text)) {
    return new InputError("this text is never closed", opening, "end it with a double quote on the same line");
  }
  return undefined;
}

function unclosedGroup(pieces: readonly Piece[]): Piece | undefined {
  const open: Piece[] = [];
  for (const piece of pieces) {
    if (piece.text === "begin") open.push(piece);
    if (piece.text === "end") open.pop();
  }
  return open.at(-1);
}

function describe(found: Piece | undefined): string {
  if (!found) return "the end of the line";
  if (found.text.startsWith("`")) return "code";
  if (/^[\p{C}\p{Z}\p{M}]/u.test(found.text)) {
    return `the character U+${found.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
  }
  return `\`${found.text.length > 40 ? `${found.text.slice(0, 40)}…` : found.text}\``;
}

/** The hint for a command that went wrong at `found`, after the pieces of its `line`. */
function hintFor(line: readonly Piece[], found: Piece | undefined): string | undefined {
  const words = line.map(({ text }) => text);
  if (words.includes("expect") || words[0] === "from") return 'put the name of the file in double quotes: "file.alg"';
  if (words.length === 0 && found?.text === "from") return "a script has one `from`, at its start";
  if (found?.text === "end") return "this `end` has no `begin`";
  if (words.length === 0) return "prose begins with `>`, a title with `#` and a comment with `//`";
  if (found?.text === "#" || words.at(-1) === "#")
    return "`#2` follows a target, a title has its own line, and a comment begins with `//`";
  if (!found) return "a step is written RULE TARGET KEYWORD VALUE";
  return "put code between backquotes, as in `while _ do _`, and each step on a line of its own";
}

export function scriptSyntaxError(match: FailedMatchResult, source: Source): InputError {
  const offset = match.getInterval().startIdx;
  const all = piecesOf(source);
  const pieces = all.filter((piece) => !isAside(piece));
  const lineStart = source.text.slice(0, offset).lastIndexOf("\n") + 1;
  const reached = all.filter(({ start }) => start <= offset);
  const unclosed = reached.map(neverClosed).find(Boolean);
  if (unclosed) return unclosed;
  if (pieces[0]?.text !== "from") {
    const isProgram = pieces[0]?.text.toLowerCase() === "algorithm";
    const hint = isProgram ? "this is a program: give its file the ending .alg" : 'begin with `from "program.alg"`';
    return new InputError("a script first names its source", pieces[0] ?? { source, start: 0, end: 0 }, hint);
  }

  const passed = pieces.filter(({ end }) => end <= offset);
  const [previous, next] = [passed.at(-1), pieces.at(passed.length)];
  const group = next ? undefined : unclosedGroup(pieces);
  if (group) {
    const hint = `add \`end\` to close the \`begin\` on line ${placeOf(group).line}`;
    return new InputError("missing `end` before the end of the file", { ...previous!, start: previous!.end }, hint);
  }

  const failures = match.getRightmostFailures().map(({ text }) => text);
  const line = passed.filter(({ end }) => end > lineStart);
  const startsCommand = failures.some((text) => text.includes("search"));
  const wanted = failures.filter((text) => /^(a word|a number|a digit|code in|text in|the end of the line)/.test(text));
  const expected = startsCommand || wanted.length === 0 ? "a command" : alternatives(wanted.toSorted());
  const found = next && !source.text.slice(offset, next.start).includes("\n") ? next : undefined;
  const span = found ?? { source, start: previous?.end ?? 0, end: previous?.end ?? 0 };
  const message = `expected ${expected}, but found ${next ? describe(found) : "the end of the file"}`;
  return new InputError(message, span, hintFor(line, found));
}
