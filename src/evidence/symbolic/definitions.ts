/**
 * Pure functions as symbols of the logic: `f(x)` for the value and `f_ok(x)` for "the call ends without a fault".
 *
 *   f_ok(x) ⟺ the body's needs are met        f_ok(x) ⟹ f(x) = body
 *
 * Both are true of any function, whether or not it ends, so `function f(x); return f(x) + 1` proves nothing but ¬f_ok.
 */
import { boundNames, namesIn } from "../../syntax/names.js";
import type * as T from "../../syntax/tree.js";
import type { Types } from "../../syntax/types.js";
import { type Scope, allMet, need, termOf, under, valuesOfCall } from "./formulas.js";
import type { Routines } from "./routines.js";
import { type Script, Unsupported } from "./script.js";
import * as Cells from "./state.js";
import type { Cell } from "./state.js";
import * as S from "./terms.js";
import { type BoundVariable, FALSE, TRUE, type Term } from "./terms.js";

/** A routine as declared by one entry to its block. */
export interface Instance {
  readonly routine: T.Routine;
  readonly declared: Cells.State;
  /** The outer variables that it touches and that can change while its block runs. */
  readonly changing: readonly string[];
}

/** Any call at all: symbols for the arguments and for the changing variables. */
export interface Generic {
  readonly args: readonly Cell[];
  readonly cells: Cells.Cells;
  readonly variables: readonly BoundVariable[];
}

export interface Application {
  readonly values: readonly Term[];
  readonly ok: Term;
}

/** A recursive function has a synonym for each level, and its body calls the next lower, so unfolding stops. */
const UNFOLDINGS = 2;
const MOST_PATHS = 200;

export const parametersOf = (routine: T.Routine, args: readonly Cell[]): Cells.Cells =>
  new Map(routine.parameters.map(({ name }, i) => [name, args[i]]));

export class Definitions {
  readonly instances = new Map<string, Instance>();
  private readonly symbols = new Map<Instance, readonly Application[]>();

  constructor(
    private readonly script: Script,
    private readonly types: Types,
    private readonly routines: Routines,
    private readonly unfoldsAll: boolean,
  ) {}

  instanceOf(call: T.Call | T.Invoke): Instance {
    const instance = this.instances.get(call.name);
    if (!instance) throw new Unsupported("a routine is called while its block's arrays are being made", call.span);
    return instance;
  }

  generic({ routine, declared, changing }: Instance): Generic {
    const args = routine.parameters.map(({ name, isArray }) => {
      const type = this.types.ofName(name);
      if (!isArray) return Cells.arbitrary(this.script, name, Cells.scalarCell(type, S.zeroOf(type)));
      const extent = [this.script.declare("low", "Int"), this.script.declare("high", "Int")] as const;
      return Cells.arrayCell(type, [extent], this.script.declare(name, S.arraySort(S.sortOf(type))));
    });
    const changed = changing.map(
      (name) => [name, Cells.arbitrary(this.script, name, declared.cells.get(name)!)] as const,
    );
    const cells = Cells.withCells(declared.cells, changed);
    return { args, cells, variables: this.operands({ routine, declared, changing }, args, cells) };
  }

  /** `level` is for the definitions themselves; 0 gives the symbols that every application leads to. */
  apply(instance: Instance, args: readonly Cell[], cells: Cells.Cells, level?: number): Application {
    const levels = this.symbolsOf(instance);
    const { values, ok } = levels[Math.min(level ?? UNFOLDINGS, levels.length - 1)];
    const operands = this.operands(instance, args, cells).map(({ name }) => name);
    return { values: values.map((value) => S.apply(value, operands)), ok: S.apply(ok, operands) };
  }

  /** A call within a formula. */
  callIn(scope: Scope, call: T.Call, args: readonly Cell[], level?: number): readonly Term[] {
    const instance = this.instanceOf(call);
    if (!this.routines.isPure(instance.routine)) {
      throw new Unsupported("a function with effects is called in a specification or a quantifier", call.span);
    }
    const { values, ok } = this.apply(instance, args, scope.cells, level);
    need(scope, ok, { isStrict: this.routines.stopsEarly(instance.routine) });
    return values;
  }

  private operands({ declared, changing }: Instance, args: readonly Cell[], cells: Cells.Cells): BoundVariable[] {
    const passed = args.flatMap((cell) => [
      { name: cell.parts[0], sort: cell.sorts[0] },
      ...cell.extents.flatMap((extent) => extent!.map((name) => ({ name, sort: "Int" }))),
    ]);
    const outer = changing.flatMap((variable) => {
      const { parts, sorts } = cells.get(variable)!;
      const isNeeded = (part: number): boolean => !Cells.isSettled(declared.cells.get(variable)!, part);
      return parts.map((name, i) => ({ name, sort: sorts[i] })).filter((_, i) => isNeeded(i));
    });
    return [...passed, ...outer];
  }

  /** Equal for two functions, of one program or of two, only if they are the same up to names in the same context. */
  private identity({ routine, declared, changing }: Instance): string {
    const closure = this.routines.closure(routine);
    const names = [...namesIn(closure)];
    const bound = boundNames(routine);
    const context = names.map((name) => {
      const cell =
        bound.has(name) || !this.routines.footprintOf(routine).touches.has(name) ? undefined : declared.cells.get(name);
      return cell && [changing.indexOf(name), cell];
    });
    const parameterTypes = routine.parameters.map(({ name }) => this.types.ofName(name));
    return JSON.stringify([closure, context, parameterTypes], (field, value: unknown) => {
      if (field === "span") return undefined;
      return field === "name" ? names.indexOf(value as string) : typeof value === "bigint" ? String(value) : value;
    });
  }

  private symbolsOf(instance: Instance): readonly Application[] {
    let levels = this.symbols.get(instance);
    if (levels) return levels;
    const { routine } = instance;
    const isDefinable =
      this.routines.isDefinable(routine) && (this.unfoldsAll || this.routines.inFormulas.has(routine.name));
    let generic: Generic | undefined;
    levels = this.script.once(`function ${this.identity(instance)}`, () => {
      generic = this.generic(instance);
      const sorts = generic.variables.map(({ sort }) => sort);
      return Array.from({ length: isDefinable && this.routines.isRecursive(routine) ? UNFOLDINGS + 1 : 1 }, () => ({
        values: this.types
          .ofResults(routine.name)
          .map((type) => this.script.declare(routine.name, S.sortOf(type), sorts)),
        ok: this.script.declare(`${routine.name.split("#")[0]}_ok`, "Bool", sorts),
      }));
    });
    this.symbols.set(instance, levels);
    if (generic && isDefinable) {
      for (let level = levels.length > 1 ? 1 : 0; level < levels.length; level++) this.define(instance, generic, level);
    }
    return levels;
  }

  private define(instance: Instance, { args, cells, variables }: Generic, level: number): void {
    const { routine } = instance;
    const component = this.routines.component(routine);
    const scope: Scope = {
      script: this.script,
      types: this.types,
      cells,
      locals: parametersOf(routine, args),
      bound: variables,
      guard: TRUE,
      path: TRUE,
      needs: [],
      call: (call, passed, inner) =>
        this.callIn(inner, call, passed, component.some(({ name }) => name === call.name) ? level - 1 : undefined),
    };
    for (const { role, claim } of routine.contracts) if (role === "requires") need(scope, termOf(claim, scope));
    const body = resultsOf(routine, scope);
    const here = this.apply(instance, args, cells, level);
    const symbols = this.symbols.get(instance)![level];
    const equations = S.and(...here.values.map((value, i) => S.equal(value, body[i])));
    const okMeans = S.equal(here.ok, allMet(scope.needs));
    const triggers = here.values.map((value) => [value]);
    if (level === 0) {
      this.script.define(symbols.ok, S.forall(variables, okMeans, [here.ok]));
      for (const symbol of symbols.values) this.script.define(symbol, S.forall(variables, equations, ...triggers));
      return;
    }
    const below = this.apply(instance, args, cells, level - 1);
    const synonyms = [S.equal(here.ok, below.ok), ...here.values.map((value, i) => S.equal(value, below.values[i]))];
    const axiom = S.and(...synonyms, okMeans, S.implies(here.ok, equations));
    // Each use of a value comes with its `ok`, so the axiom is in every query that needs it.
    this.script.define(symbols.ok, S.forall(variables, axiom, [here.ok], ...triggers));
  }
}

/** The values that a definable function returns, following each path through its body. */
function resultsOf(routine: T.Routine, start: Scope): readonly Term[] {
  const types = start.types.ofResults(routine.name);
  let paths = 0;
  const fault = (scope: Scope): readonly Term[] => (need(scope, FALSE), types.map(S.zeroOf));
  const valuesOf = (values: readonly T.Expression[], wanted: number, scope: Scope): readonly Term[] =>
    values.length < wanted && values[0].kind === "call"
      ? valuesOfCall(values[0], scope)
      : values.map((e) => termOf(e, scope));

  type Arm = readonly [test: (scope: Scope) => Term, body: T.Sequence];
  const choose = ([arm, ...others]: readonly Arm[], rest: T.Sequence, scope: Scope): readonly Term[] => {
    if (!arm) return fault(scope);
    if (++paths > MOST_PATHS)
      throw new Unsupported("this function has too many paths to be used in a formula", routine.span);
    const test = arm[0](scope);
    const taken = run([...arm[1], ...rest], under(scope, test));
    if (test === TRUE) return taken;
    return choose(others, rest, under(scope, S.not(test))).map((value, i) => S.ite(test, taken[i], value));
  };
  const armOf = (test: T.Expression, body: T.Sequence): Arm => [(scope) => termOf(test, scope), body];

  const run = ([statement, ...rest]: T.Sequence, scope: Scope): readonly Term[] => {
    if (!statement) return fault(scope);
    const binding = (cells: (readonly [string, Cell])[]): Scope => ({
      ...scope,
      locals: Cells.withCells(scope.locals, cells),
    });
    switch (statement.kind) {
      case "return":
        return valuesOf(statement.values, types.length, scope);
      case "block": {
        const locals = statement.declarations.map(
          ({ name }) => [name, Cells.unsetCell(scope.types.ofName(name))] as const,
        );
        return run([...statement.body, ...rest], binding(locals));
      }
      case "assign": {
        const { targets, chained } = statement;
        const values = valuesOf(statement.values, chained ? 1 : targets.length, scope);
        if (values.some((value) => value.length > 50_000))
          throw new Unsupported("this grows too large", statement.span);
        const cellOf = (name: string, i: number): Cell =>
          Cells.scalarCell(scope.types.ofName(name), values[chained ? 0 : i]);
        return run(rest, binding(targets.map(({ name }, i) => [name, cellOf(name, i)])));
      }
      case "if":
        return choose([armOf(statement.test, statement.consequent), [() => TRUE, statement.alternative]], rest, scope);
      case "guardedIf":
        return choose(
          statement.arms.map(({ test, body }) => armOf(test, body)),
          rest,
          scope,
        );
      case "case": {
        const subject = termOf(statement.subject, scope);
        const fits = (values: readonly T.Expression[], inner: Scope): Term =>
          values.reduce(
            (found, e) => S.or(found, S.equal(subject, termOf(e, under(inner, S.not(found))))),
            values.length > 0 ? FALSE : TRUE,
          );
        return choose(
          elseLast(statement.arms).map(({ values, body }) => [(inner) => fits(values, inner), body]),
          rest,
          scope,
        );
      }
      case "assert":
        need(scope, termOf(statement.test, scope));
        return run(rest, scope);
      case "skip":
      case "invoke":
        return run(rest, scope);
      default:
        throw new Unsupported("this cannot be part of a function that a formula uses", statement.span);
    }
  };
  return run(routine.body, start);
}

export const elseLast = (arms: readonly T.CaseArm[]): T.CaseArm[] =>
  arms.toSorted((a, b) => Number(a.values.length === 0) - Number(b.values.length === 0));
