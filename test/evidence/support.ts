import { readFileSync } from "node:fs";
import { loadProgram } from "../../src/syntax/load.js";

export const exampleText = (name: string) =>
  readFileSync(new URL(`../../examples/${name}.alg`, import.meta.url), "utf8");
export const example = (name: string) => loadProgram(exampleText(name), `${name}.alg`);

/** `program("(n); requires n ≥ 0;", "return n")`: the header after the name, and the inside of the outer block. */
export const program = (header: string, body: string) =>
  loadProgram(`algorithm test${header}\nbegin\n${body}\nend`, "test.alg");

/** An example with one piece of its text changed. */
export function edited(name: string, from: string, to: string) {
  const text = exampleText(name);
  if (!text.includes(from)) throw new Error(`${name} has no ${from}`);
  return loadProgram(text.replace(from, to), `${name}.alg`);
}
