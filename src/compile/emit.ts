/** A program as standalone source code in another language. */
import { sourceName } from "../syntax/names.js";
import { InputError } from "../syntax/errors.js";
import type { Program } from "../syntax/tree.js";
import { emitFile } from "./c/file.js";
import { emitModule } from "./js/module.js";
import { Plan } from "./plan.js";
import type { Proved } from "./ranges.js";
import { withSkipLoops } from "./skip-loops.js";

export const LANGUAGES = ["js", "c"] as const;
export type Language = (typeof LANGUAGES)[number];

/** The checks that `prove` shows to be needless are left out. */
export function generateCode(program: Program, language: Language, prove?: (program: Program) => Proved): string {
  if (!LANGUAGES.includes(language)) throw new InputError(`code can be emitted in js or c, not in ${language}`);
  const tuned = withSkipLoops(program);
  const plan = new Plan(tuned, prove?.(tuned));
  const early = plan.usage.usedTooEarly();
  if (early) {
    const hint = early.kind === "array" ? "make it in an outer block" : "assert the condition in the body";
    throw new InputError(`${sourceName(early.name)} may be used before its declaration is reached`, early.span, hint);
  }
  return language === "js" ? emitModule(plan) : emitFile(plan);
}
