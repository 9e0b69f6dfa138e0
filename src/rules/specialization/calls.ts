/**
 * Calls and returns. A call is unfolded on trial: if it comes to an unknown test, it is taken back and calls a residual
 * routine. Only a routine that leaves known values for later tests is unfolded even then, since each of its ways out
 * needs its own continuation.
 */
import { returns } from "../../syntax/build.js";
import type * as T from "../../syntax/tree.js";
import { Restart } from "./caution.js";
import type { Valued } from "./census.js";
import { isLiteral } from "./fold.js";
import { known, type Machine } from "./machine.js";
import type { Call, Local, Procedure } from "./source/flowchart.js";
import { type Cell, cellIn, type Frame, lift, type State, UNKNOWN, type Value } from "./state.js";
import type { Unit } from "./variants.js";

function leavesKnownValues(m: Machine, callee: Procedure): boolean {
  const { caution, relevance, usage } = m.task;
  const { name } = callee.routine!;
  if (caution.closed.has(name)) return false;
  if (relevance.indexing.has(name)) return true;
  for (const output of usage.of(callee).outputs) {
    if (!relevance.decisive.has(output) || m.local(output).kind === "array") continue;
    if (m.store.get(m.cell(output))?.kind !== "unknown") return true;
  }
  return false;
}

function passed(parameter: Local, argument: T.Expression): Value {
  if (parameter.kind === "reference") return { kind: "reference", input: (argument as T.Variable).name };
  return isLiteral(argument) ? known(argument) : UNKNOWN;
}

/** An unknown argument needs no copy if it is a variable that is set, and that keeps its value during the call. */
function aliasFor(m: Machine, node: T.Expression, argument: T.Expression, callee: Procedure): Value | undefined {
  if (node.kind !== "variable" || argument.kind !== "variable") return undefined;
  const value = m.task.chart.locals.has(node.name) ? m.store.get(m.cell(node.name)) : undefined;
  const source = (value?.kind === "unknown" && value.alias?.source) || node.name;
  if (m.task.caution.declared.has(source) || m.task.usage.of(callee).writes.has(source)) return undefined;
  return { kind: "unknown", alias: { variable: argument, source } };
}

/** The key of a call whose results follow from its arguments and the fixed inputs. */
function questionKey(m: Machine, callee: Procedure, args: readonly T.Expression[]): string | undefined {
  const { touches } = m.task.usage.of(callee);
  if (!args.every(isLiteral) || [...touches].some((name) => m.task.chart.locals.has(name))) return undefined;
  return [callee.entry.address, ...args.map(({ value }) => value)].join();
}

function receive(m: Machine, call: Call, values: readonly T.Expression[]): void {
  m.write(
    call.results.map((name) => ({ cell: m.cell(name) })),
    values,
  );
}

/** Enters the callee, and gives the address at which to go on. */
export function unfold(m: Machine, unit: Unit, call: Call, address: number): number {
  const { callee, isTail } = call;
  const { frame } = m;
  const args = m.reducer.reduceAll(call.args);
  const isOnTrial = !leavesKnownValues(m, callee);
  const key = isOnTrial && !isTail && !m.assumption ? questionKey(m, callee, args) : undefined;
  const answer = key && m.task.answers.get(key);
  if (answer) {
    receive(m, call, answer);
    return address + 1;
  }
  const question = key ? { key, statements: m.code.length } : undefined;
  const trial = isOnTrial ? m.beginTrial(address) : frame.trial;
  const caller = isTail ? frame.caller : { frame, call, address: address + 1, question };
  const outer = frame.display.slice(0, callee.level);
  const link = outer.at(-1)?.unit === unit ? outer.at(-1)!.height : 0;
  const height = 1 + Math.max(caller?.frame.height ?? 0, trial?.frame.height ?? 0, link);
  if (height > m.task.caution.limits.depth) {
    m.task.caution.kept.add(callee.entry.address);
    throw new Restart();
  }
  const values = callee.parameters.map((parameter, i) => {
    const value = passed(parameter, args[i]);
    return (isOnTrial && value === UNKNOWN && aliasFor(m, call.args[i], args[i], callee)) || value;
  });
  m.frame = { procedure: callee, height, display: [...outer, unit.activation(callee, height)], caller, trial };
  const cells = callee.parameters.map((parameter) => cellIn(m.frame, parameter));
  cells.forEach((cell, i) => m.set(cell, values[i]));
  const isCopied = (_: unknown, i: number): boolean => values[i] === UNKNOWN;
  m.write(
    cells.filter(isCopied).map((cell) => ({ cell })),
    args.filter(isCopied),
  );
  return callee.entry.address;
}

/** Leaves a call in the residual program. Does control go on after it? */
export function residualize(m: Machine, unit: Unit, call: Call): boolean {
  const { caution, usage } = m.task;
  const { callee } = call;
  const args = m.reducer.reduceAll(call.args);
  const live = usage.liveAt(callee.entry.address);
  const { writes } = usage.of(callee);
  callee.parameters.forEach((parameter, i) => {
    // An argument that the routine ignores may still fault.
    if (live.has(parameter.name) || passed(parameter, args[i]) !== UNKNOWN) return;
    m.write([{ cell: m.frame.display.at(-1)!.cell({ ...parameter }) }], [args[i]]);
  });
  const values = [...live].map((name): Valued => {
    const local = m.local(name);
    const position = callee.parameters.indexOf(local);
    if (position >= 0) return [local, passed(local, args[position])];
    return [local, local.owner === callee ? undefined : m.store.get(m.cell(name))];
  });
  for (const name of writes) {
    const mayStayUnset = live.has(name) && !m.store.get(m.cell(name));
    if (m.local(name).kind !== "scalar" || mayStayUnset) caution.declare(name);
  }
  // The routine reads an outer parameter from its own variable, which an alias has not assigned.
  const shared = values.map(([local, value]): Valued => {
    if (value?.kind !== "unknown" || !value.alias) return [local, value];
    m.write([{ cell: m.cell(local.name) }], [value.alias.variable]);
    return [local, UNKNOWN];
  });
  m.share();
  const arrival = m.pass.call(callee, m.frame, shared);
  const isLast = call.isTail && !m.frame.caller && !m.frame.trial && usage.of(unit.procedure).outputs.size === 0;
  for (const name of writes) m.forget(m.cell(name));
  const cells = call.results.map((name) => m.cell(name));
  for (const cell of cells) m.forget(cell);
  m.emit({ kind: "residualCall", ...arrival, args, results: isLast ? undefined : cells.map((cell) => m.nameOf(cell)) });
  return !isLast;
}

/** Gives the address at which the caller goes on, unless the return leaves the unit. */
export function leave(m: Machine, unit: Unit, values: readonly T.Expression[]): number | undefined {
  const { caller } = m.frame;
  if (!caller) {
    const outputs = [...m.task.usage.of(unit.procedure).outputs].map((name) => cellIn(unit.root, m.local(name)));
    for (const statement of [...lift(outputs, m.store), returns(values)]) m.emit(statement);
    return undefined;
  }
  const { question } = caller;
  if (question?.statements === m.code.length && values.every(isLiteral)) m.task.answers.set(question.key, values);
  m.frame = caller.frame;
  receive(m, caller.call, values);
  return caller.address;
}

/** The values that may still be read from here on, by this frame or by those that it returns to. */
export function liveState(m: Machine, unit: Unit, address: number): State {
  const { usage } = m.task;
  const state = new Map<Cell, Value | undefined>();
  const keep = (frame: Frame, local: Local): void => {
    const cell = cellIn(frame, local);
    state.set(cell, m.store.get(cell));
  };
  for (const name of usage.liveAt(address)) keep(m.frame, m.local(name));
  for (let frame: Frame | undefined = m.frame; frame && frame !== unit.root; frame = frame.caller?.frame) {
    const { caller, display, procedure } = frame;
    const below = caller?.frame ?? unit.root;
    for (const name of caller ? usage.liveAt(caller.address) : usage.liveAfter(unit.procedure)) {
      const local = m.local(name);
      const { level } = local.owner;
      const isCallees = usage.of(procedure).writes.has(name) && display[level] === below.display[level];
      if (!isCallees && !caller?.call.results.includes(name)) keep(below, local);
    }
    // The results are written on return, in the block that declares them.
    for (const name of caller?.call.results ?? []) if (m.local(name).scope) keep(below, m.local(name).scope!);
  }
  m.pass.meter.step(state.size);
  m.share();
  return state;
}
