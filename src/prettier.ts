/** A Prettier plugin for `.alg` files and for `alg` code blocks in Markdown. */
import type { Parser, Printer, SupportLanguage, SupportOptions } from "prettier";
import { InputError, placeOf } from "./syntax/errors.js";
import { parseProgram } from "./syntax/parse.js";
import { layoutSource } from "./syntax/print.js";
import type { Program } from "./syntax/tree.js";

/** Prettier sees one node, because the layout places the comments itself. */
interface Root {
  readonly program: Program;
  readonly length: number;
}

function parse(text: string): Root {
  try {
    return { program: parseProgram(text), length: text.length };
  } catch (error) {
    if (!(error instanceof InputError) || !error.span) throw error;
    // Prettier shows the source line for an error that has `loc`.
    const { line, column } = placeOf(error.span);
    const message = `${error.message}${error.hint ? `; ${error.hint}` : ""} (${line}:${column})`;
    throw Object.assign(new SyntaxError(message), { loc: { start: { line, column } } });
  }
}

export const languages: SupportLanguage[] = [{ name: "alg", parsers: ["alg"], extensions: [".alg"] }];

export const parsers: Record<string, Parser<Root>> = {
  alg: { parse, astFormat: "alg", locStart: () => 0, locEnd: (root) => root.length },
};

export const printers: Record<string, Printer<Root>> = {
  alg: {
    print: (path, settings) => layoutSource(path.node.program, settings.algAscii === true),
    getVisitorKeys: () => [],
  },
};

export const options: SupportOptions = {
  algAscii: { category: "alg", type: "boolean", default: false, description: "Write signs in ASCII." },
};

export default { languages, parsers, printers, options };
