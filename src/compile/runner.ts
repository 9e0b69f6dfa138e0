import { interpreter } from "../run/interpreter.js";
import type { Runner } from "../run/outcome.js";
import type { Program } from "../syntax/tree.js";

export const runner = (program: Program): Runner => interpreter(program);
