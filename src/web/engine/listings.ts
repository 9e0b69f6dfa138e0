/** The programs of listings. Analyses and measurements are cached by program, so one text keeps one tree. */
import { loadProgram } from "../../syntax/load.js";
import type { Program } from "../../syntax/tree.js";
import { LISTING } from "./protocol.js";

const MOST_KEPT = 200;
const programs = new Map<string, Program>();

export function programOf(text: string): Program {
  const program = programs.get(text) ?? loadProgram(text, LISTING);
  programs.delete(text);
  programs.set(text, program);
  if (programs.size > MOST_KEPT) programs.delete(programs.keys().next().value!);
  return program;
}
