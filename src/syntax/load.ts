/** From a text to a program that the rest of the workbench can rely on. */
import { checkGhostCode } from "./ghost.js";
import { parseProgram } from "./parse.js";
import { resolve } from "./resolve.js";
import type { Program } from "./tree.js";
import { checkTypes } from "./types.js";
import { checkUses } from "./uses.js";

/** Throws an `InputError` if a resolved program misuses a name or a type. */
export function checkProgram(program: Program): void {
  checkUses(program);
  checkTypes(program);
  checkGhostCode(program);
}

/** Parses a program, resolves its names and checks it. Throws an `InputError` that says what is wrong, and where. */
export function loadProgram(text: string, fileName?: string): Program {
  const program = resolve(parseProgram(text, fileName));
  checkProgram(program);
  return program;
}
