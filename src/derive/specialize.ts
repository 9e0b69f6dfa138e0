/** Specialization as a derivation of one step. */
import { NO_SOLVER } from "../evidence/solver.js";
import { argumentsOf } from "../rules/shared/arguments.js";
import { assignmentsOf, quote } from "../rules/specialization/arguments.js";
import { fixInputs } from "../rules/specialization/fixed.js";
import { specialization } from "../rules/specialization/index.js";
import type { Inputs } from "../run/outcome.js";
import type { Derivation } from "./derivation.js";
import { isRefused, type Session, sourceStep, takeStep } from "./step.js";

export interface SpecializeOptions {
  /** What messages call the source. */
  readonly fileName?: string;
  /** All the symbols that the remaining inputs may have. */
  readonly alphabet?: string;
}

/** The last step has the program for the inputs that `values` leaves out. Values that do not fit throw an `InputError`. */
export function specialize(text: string, values: Inputs, options: SpecializeOptions = {}): Derivation {
  const { fileName = "<input>", alphabet } = options;
  const source = { name: fileName, text };
  const first = sourceStep(source);
  const assignments = assignmentsOf(fixInputs(first.program, values), Object.keys(values));
  const args = argumentsOf({
    with: assignments.join(" "),
    ...(alphabet !== undefined && { alphabet: quote(alphabet) }),
  });
  const session: Session = { solver: NO_SOLVER, accepts: "proved" };
  const step = takeStep(first, specialization, [first.program], args, session);
  return isRefused(step) ? { source, steps: [first], refused: step } : { source, steps: [first, step] };
}
