/** `NAME=VALUE` arguments. */
import { isAscii } from "node:buffer";
import { parseInput } from "../run/input-text.js";
import type { Inputs, InputValue } from "../run/outcome.js";
import { type InputShape, inputsOf } from "../run/shapes.js";
import { InputError } from "../syntax/errors.js";
import type { Program } from "../syntax/tree.js";
import type { Context } from "./context.js";

function readValue(shape: InputShape, file: string, context: Context): InputValue {
  const bytes = context.readBytes(file);
  const isText = shape.type === "symbol" && shape.range !== undefined;
  // A large text is searched in place. Zero bytes may be UTF-16.
  if (isText && isAscii(bytes) && !bytes.subarray(0, 4096).includes(0)) {
    return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  }
  const text = context.decode(bytes, file);
  return parseInput(shape, shape.type === "symbol" && !isText ? text.replace(/(?<=.)\r?\n$/s, "") : text);
}

/** `t=@book.txt` reads the value from a file, and `@@` is a plain `@`. */
export function readInputs(program: Program, assignments: readonly string[], context: Context): Inputs {
  const shapes = inputsOf(program);
  const inputs = new Map<string, InputValue>();
  const names = shapes.length > 0 ? `its inputs are ${shapes.map(({ name }) => name).join(", ")}` : "it has no inputs";
  for (const assignment of assignments) {
    const sign = assignment.indexOf("=");
    if (sign < 1) throw new InputError(`expected NAME=VALUE, not ${JSON.stringify(assignment)}`, undefined, names);
    const [name, text] = [assignment.slice(0, sign).normalize(), assignment.slice(sign + 1)];
    const shape = shapes.find((candidate) => candidate.name === name);
    if (!shape) throw new InputError(`algorithm ${program.name} has no input ${name}`, undefined, names);
    if (inputs.has(name)) throw new InputError(`input ${name} is given twice`);
    if (text === "@") throw new InputError(`${name}=@ names no file`, undefined, `write ${name}=@@ for a plain @`);
    const isFile = text.startsWith("@") && !text.startsWith("@@");
    inputs.set(name, isFile ? readValue(shape, text.slice(1), context) : parseInput(shape, text.replace(/^@/, "")));
  }
  return Object.fromEntries(inputs);
}
