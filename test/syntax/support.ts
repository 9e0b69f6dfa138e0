import { readdirSync, readFileSync } from "node:fs";
import { formatMessage, InputError, placeOf } from "../../src/syntax/errors.js";
import { loadProgram } from "../../src/syntax/load.js";

const folder = new URL("../../examples/", import.meta.url);

export const EXAMPLES = readdirSync(folder)
  .filter((name) => name.endsWith(".alg"))
  .map((name) => ({ name, text: readFileSync(new URL(name, folder), "utf8") }));

export const example = (name: string): string => readFileSync(new URL(`${name}.alg`, folder), "utf8");

/** A program around some statements, which begin on line 3. */
export const inProgram = (body: string): string => `algorithm a(n, symbol p[1:m], v[0:last]);\nbegin\n${body}\nend\n`;

/** The error that loading gives. Anything else fails the test. */
export function errorOf(text: string) {
  try {
    loadProgram(text, "a.alg");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { message, span, hint } = error;
    return { message, hint, ...(span && placeOf(span)), text: formatMessage(message, span, hint) };
  }
  throw new Error(`this was accepted:\n${text}`);
}
