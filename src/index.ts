/** The library. Everything exported here keeps working in later releases. */
export { type Decoded, decodeText } from "./syntax/decode.js";
export { formatMessage, InputError, placeOf, type Position } from "./syntax/errors.js";
export { loadProgram } from "./syntax/load.js";
export { type FormatOptions, formatSource, type PrintOptions, printProgram } from "./syntax/print.js";
export type { Program, Span } from "./syntax/tree.js";
export { type Example, listExamples } from "./cli/examples.js";
export { runner } from "./compile/runner.js";
export type { Inputs, InputValue, Outcome, Runner, RunOptions, TracedComparison, Value } from "./run/outcome.js";
export { check, verify } from "./cli/proving.js";
export type { CheckOptions, CheckResult } from "./evidence/check.js";
export type { Query, Solver, SolverAnswer } from "./evidence/solver.js";
export type { Verification, VerifiedCondition, VerifyOptions } from "./evidence/verify.js";
export { compareCosts, type Cost, type CostOptions, measureGrowth } from "./evidence/cost/measure.js";
export { measureOnText, type TextCost } from "./evidence/cost/text.js";
export { checkTrace, type TraceOptions, type TraceResult } from "./evidence/traces.js";
export { emit } from "./analysis/emit.js";
