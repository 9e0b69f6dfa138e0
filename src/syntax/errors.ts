/** Errors in what the user gave, and how any message shows its place. */
import type { Source, Span } from "./tree.js";

/** The call or a file cannot be read: usage, syntax, types or a limit on size. */
export class InputError extends Error {
  override readonly name = "InputError";

  /** `hint` is the way out, where there is one. */
  constructor(
    message: string,
    readonly span?: Span,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Lines and columns count from 1, and columns count code points. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const lineStarts = new WeakMap<Source, number[]>();

/** The line that holds an offset, and the offset at which it starts. */
function lineAt(source: Source, offset: number): { line: number; start: number } {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\n/g), (match) => match.index + 1)];
    lineStarts.set(source, starts);
  }
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, start: starts[low] };
}

export function placeOf({ source, start }: Span): Position {
  const found = lineAt(source, start);
  return { file: source.name, line: found.line, column: Array.from(source.text.slice(found.start, start)).length + 1 };
}

/** How many characters of a long line are shown before the marker, and from it on. */
const CONTEXT = 80;

/** The source line, and under it a marker for the part of the span that lies on it. */
function excerpt({ source, start, end }: Span): string {
  const found = lineAt(source, start);
  const newline = source.text.indexOf("\n", start);
  const lineEnd = newline < 0 ? source.text.length : newline;
  const visible = (from: number, to: number): string[] =>
    Array.from(
      source.text
        .slice(from, to)
        .replace(/[\t\r]/g, " ")
        .replace(/\p{Cc}/gu, "\ufffd"),
    );
  let before = visible(found.start, start);
  let after = visible(start, lineEnd);
  if (before.length > CONTEXT) before = ["…", ...before.slice(-CONTEXT)];
  if (after.length > CONTEXT) after = [...after.slice(0, CONTEXT), "…"];
  const width = Math.max(1, Math.min(visible(start, Math.min(end, lineEnd)).length, after.length));
  const number = String(found.line);
  return [
    `  ${number} | ${before.join("")}${after.join("")}`.trimEnd(),
    `  ${" ".repeat(number.length)} | ${" ".repeat(before.length)}${"^".repeat(width)}`,
  ].join("\n");
}

/** `file:line:column: message`, the source line with a marker, and the way out. It has no final newline. */
export function formatMessage(message: string, span?: Span, hint?: string): string {
  const lines = [message];
  if (span) {
    const { file, line, column } = placeOf(span);
    lines[0] = `${file}:${line}:${column}: ${message}`;
    lines.push(excerpt(span));
  }
  if (hint) lines.push(`  hint: ${hint}`);
  return lines.join("\n");
}
