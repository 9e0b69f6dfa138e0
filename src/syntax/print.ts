/** From a tree to text. Layouts are Prettier documents, and its engine breaks the lines. */
import { builders, printer } from "prettier/doc";
import { Comments } from "./comments.js";
import { Layout } from "./layout.js";
import type { Doc } from "./layout-expressions.js";
import { sourceName } from "./names.js";
import { parseProgram } from "./parse.js";
import { withReadableNames } from "./readable.js";
import { type Code, isStatement, mapNodes } from "./traverse.js";
import type * as T from "./tree.js";
import { typesOf } from "./types.js";

export interface PrintOptions {
  /** The length that lines should not pass; 100 unless given. */
  readonly width?: number;
  /** Writes `<=`, `->` and the like for `≤`, `→` and the other signs. */
  readonly ascii?: boolean;
}

export interface FormatOptions extends PrintOptions {
  /** The name that errors give the text. */
  readonly fileName?: string;
}

export const DEFAULT_WIDTH = 100;

const render = (doc: Doc, printWidth = DEFAULT_WIDTH): string =>
  printer.printDocToString(doc, { printWidth, tabWidth: 2, useTabs: false }).formatted;

/** Rules may leave the type out of a declaration; a text may not. */
function withDeclaredTypes(program: T.Program): T.Program {
  return mapNodes(program, (node) => {
    if ((node.kind !== "scalar" && node.kind !== "array") || node.type) return node;
    const type = typesOf(program).ofName(node.name);
    return node.kind === "array" && type === "integer" ? node : { ...node, type };
  });
}

/** A whole file, with no comments, that loads as the same program. */
export function printProgram(program: T.Program, { width, ascii = false }: PrintOptions = {}): string {
  return render(new Layout(new Comments(), ascii).program(withReadableNames(withDeclaredTypes(program))), width);
}

/** A part of a program, for a message. Names are as they were written or suggested. */
export function printCode(code: Code, { width, ascii = false }: PrintOptions = {}): string {
  const layout = new Layout(new Comments(), ascii);
  const plain = mapNodes(code, (node) => ("name" in node ? { ...node, name: sourceName(node.name) } : node));
  const nodes = ([] as T.Node[]).concat(plain);
  if (nodes.length === 0) return "skip";
  if (nodes.every(isStatement)) return render(builders.group(layout.sequence(nodes)), width);
  return nodes.map((node) => render(layout.node(node), width)).join(", ");
}

/** The layout of a program as it was parsed, with its source's comments and blank lines. */
export function layoutSource(parsed: T.Program, ascii: boolean): Doc {
  return new Layout(new Comments(parsed.span?.source), ascii).program(parsed);
}

/** Pretty-prints a text and keeps its comments. It needs correct syntax only. */
export function formatSource(text: string, { width, ascii = false, fileName }: FormatOptions = {}): string {
  return render(layoutSource(parseProgram(text, fileName), ascii), width);
}
