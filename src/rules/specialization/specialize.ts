/** The partial evaluator: passes, until one gives a program that a source file can hold. */
import { InputError } from "../../syntax/errors.js";
import { checkDepth, checkNesting, checkSize } from "../../syntax/limits.js";
import { printProgram } from "../../syntax/print.js";
import { tokensOf } from "../../syntax/tokens.js";
import type { Program } from "../../syntax/tree.js";
import { requiringAlphabet } from "./alphabet.js";
import { LIMITS, type Limits, Restart } from "./caution.js";
import { explore } from "./explore.js";
import type { Fixed } from "./fixed.js";
import { assemble } from "./residual/assemble.js";
import { TooDeep } from "./residual/layout.js";
import { taskOf } from "./task.js";
import { Pass } from "./variants.js";

export interface Specialized {
  readonly residual: Program;
  /** The variables that were known, but took too many values. */
  readonly generalized: readonly string[];
}

function fittingProgram(pass: Pass, alphabet: readonly number[] | undefined): Program {
  try {
    const residual = assemble(pass);
    const program = alphabet ? requiringAlphabet(residual, alphabet) : residual;
    checkDepth([program]);
    const source = { name: program.name, text: printProgram(program) };
    checkSize(source.text, source.name);
    checkNesting(tokensOf(source));
    return program;
  } catch (error) {
    if (error instanceof InputError || error instanceof TooDeep) return pass.meter.tooLarge();
    throw error;
  }
}

/** The program for the remaining inputs. It refuses values that `requires` excludes, or that no source file can hold. */
export function residualProgram(
  program: Program,
  fixed: Fixed,
  alphabet?: readonly number[],
  limits: Limits = LIMITS,
): Specialized {
  const task = taskOf(program, fixed, alphabet, limits);
  for (;;) {
    try {
      const pass = new Pass(task);
      pass.run((variant) => explore(pass, variant));
      return { residual: fittingProgram(pass, alphabet), generalized: [...task.caution.unbounded] };
    } catch (error) {
      if (!(error instanceof Restart)) throw error;
    }
  }
}
