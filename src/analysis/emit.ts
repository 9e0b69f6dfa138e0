/** Joins the compiler to the facts, which it cannot import, being an earlier layer. */
import { generateCode, type Language } from "../compile/emit.js";
import type { Program } from "../syntax/tree.js";
import { factsOf } from "./facts.js";

/** The program as a standalone ES module or C file, without the checks that are proved needless. */
export const emit = (program: Program, language: Language): string => generateCode(program, language, factsOf);
