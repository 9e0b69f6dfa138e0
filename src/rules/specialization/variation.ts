/** Where bounded static variation pays: a single unknown symbol is all that keeps a routine or a loop from being run. */
import type * as T from "../../syntax/tree.js";
import { isLiteral } from "./fold.js";
import type { Machine } from "./machine.js";
import type { Probe } from "./source/flowchart.js";
import type { Variant } from "./variants.js";

/** A variable that is not live counts as known. */
function isKnown(m: Machine, name: string): boolean {
  const { chart, fixed, caution } = m.task;
  const isFixed = (input: string): boolean => fixed.scalars.has(input) || fixed.arrays.has(input);
  if (!chart.locals.has(name)) return isFixed(name);
  const value = m.store.get(m.cell(name));
  if (value?.kind === "reference") return isFixed(value.input);
  return value?.kind === "array" ? !caution.declared.has(name) : value?.kind !== "unknown";
}

/** The parameter to vary, at the start of a residual routine. */
export function variedArgument(m: Machine, { unit: { procedure } }: Variant): string | undefined {
  const { touches, prints } = m.task.usage.of(procedure);
  if (!m.task.symbols || prints || ![...touches].every((name) => isKnown(m, name))) return undefined;
  const [only, other] = procedure.parameters.filter(({ name }) => !isKnown(m, name));
  return only?.kind === "scalar" && only.type === "symbol" && !other ? only.name : undefined;
}

/** The residual expression to vary, at an unknown test in a loop. */
export function variedOperand(m: Machine, probe: Probe | undefined, test: T.Expression): T.Expression | undefined {
  if (!m.task.symbols || !probe || test.kind !== "comparison" || test.operands.length > 2) return undefined;
  if (!test.operands.some(isLiteral) || !probe.others.every((name) => isKnown(m, name))) return undefined;
  const symbol = m.reducer.reduce(probe.symbol);
  const isInput =
    symbol.kind === "index" &&
    !m.task.fixed.arrays.has(symbol.name) &&
    m.task.program.inputs.some(({ name }) => name === symbol.name);
  return symbol.kind === "variable" || isInput ? symbol : undefined;
}
