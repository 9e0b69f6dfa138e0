/** Runs the source from a variant as far as the known values go, and leaves the rest as residual code. */
import { assertion, boolean } from "../../syntax/build.js";
import { freshName } from "../../syntax/names.js";
import type * as T from "../../syntax/tree.js";
import { leave, liveState, residualize, unfold } from "./calls.js";
import { Restart } from "./caution.js";
import { isLiteral, type Literal } from "./fold.js";
import { Machine } from "./machine.js";
import { Fault } from "./reduce.js";
import { afterJumps, type Call, type Choice, type Instruction, type Label, successorsOf } from "./source/flowchart.js";
import { variedArgument, variedOperand } from "./variation.js";
import { deepestHome, type Join, type Pass, type Stretch, type Variant } from "./variants.js";

type Exit = Stretch["exit"];
const STOP: Exit = { kind: "stop" };

class Explorer {
  private readonly m: Machine;
  private address: number;
  private joins: readonly Join[];
  private declaration?: T.Declaration;

  constructor(
    private readonly pass: Pass,
    private readonly variant: Variant,
  ) {
    this.m = new Machine(pass, variant.frame, variant.state);
    ({ address: this.address, joins: this.joins } = variant);
  }

  /** Only the first instruction of a variant may leave a test or a declaration. Any later one starts a new variant. */
  stretch(isFirst: boolean): Stretch {
    const { m, pass } = this;
    let exit: Exit | undefined;
    try {
      for (let first = isFirst; !exit; first = false) {
        pass.meter.step();
        exit = !first && this.reachesJoin() ? this.stop() : this.execute(pass.task.chart.code[this.address], first);
      }
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      m.emit(assertion(boolean(false)));
    }
    return { declaration: this.declaration, code: m.code, exit: exit ?? STOP };
  }

  private reachesJoin(): boolean {
    const { trial, height } = this.m.frame;
    const at = trial ? -1 : this.joins.findIndex((join) => join.address === this.address && join.height === height);
    if (at >= 0) this.joins = this.joins.slice(0, at);
    return at >= 0;
  }

  /** Ends the stretch at the variant for this point or, within a call on trial, takes that call back. */
  private stop(): Exit | undefined {
    const { m, address } = this;
    const { unit } = this.variant;
    const { trial } = m.frame;
    if (!trial)
      return { kind: "enter", ...this.pass.enter(unit, address, m.frame, this.joins, liveState(m, unit, address)) };
    m.abandon(trial);
    this.address = trial.address;
    return this.keepCall(this.pass.task.chart.code[trial.address] as Call);
  }

  private keepCall(call: Call): Exit | undefined {
    return residualize(this.m, this.variant.unit, call) ? this.goTo(this.address + 1) : STOP;
  }

  private goTo(address: number): undefined {
    this.address = address;
    return undefined;
  }

  private execute(instruction: Instruction, isFirst: boolean): Exit | undefined {
    const { m, address, variant } = this;
    const { caution } = m.task;
    switch (instruction.kind) {
      case "assign":
        m.assign(instruction);
        break;
      case "push":
        m.push(instruction);
        break;
      case "pop":
        m.pop(instruction);
        break;
      case "clear":
        m.clear(instruction.name);
        break;
      case "print":
        m.emit({ kind: "print", values: m.output(instruction.values) });
        break;
      case "assert":
        m.assert(instruction.test);
        break;
      case "forget":
        m.set(m.cell(instruction.name), undefined);
        m.set(m.cell(m.local(instruction.name).scope!.name), undefined);
        break;
      case "declare": {
        const { name } = instruction.declaration;
        if (caution.declared.has(name) && !isFirst) return this.stop();
        const declaration = m.declare(instruction.declaration);
        if (!caution.declared.has(name)) break;
        variant.scope ??= {
          name: freshName(name),
          depth: deepestHome([variant.unit], variant.state.values()).depth + 1,
        };
        m.set(m.cell(m.local(name).scope!.name), { kind: "scope", scope: variant.scope });
        this.declaration = declaration(variant.scope.name);
        break;
      }
      case "head": {
        if (!isFirst && (caution.kept.has(address) || (!m.frame.trial && caution.repeated.has(address))))
          return this.stop();
        this.pass.meter.visit(address);
        const varied = isFirst && variant === variant.unit.entry ? variedArgument(m, variant) : undefined;
        if (varied) return this.vary(m.variable(varied), address + 1, (arm, literal) => arm.learn(varied, literal));
        break;
      }
      case "jump":
        return this.goTo(instruction.to.address);
      case "fail":
        throw new Fault();
      case "call":
        if (caution.kept.has(instruction.callee.entry.address)) return this.keepCall(instruction);
        return this.goTo(unfold(m, variant.unit, instruction, address));
      case "return": {
        const values = m.output(instruction.values);
        if (this.isLastState(values)) return this.stop();
        const next = leave(m, variant.unit, values);
        return next === undefined ? STOP : this.goTo(next);
      }
      case "branch":
      case "switch": {
        const test = m.reducer.reduce(instruction.test);
        if (isLiteral(test)) return this.goTo(targetOf(instruction, test).address);
        return isFirst ? this.choose(instruction, test) : this.stop();
      }
    }
    return this.goTo(address + 1);
  }

  /** A routine that calls itself last is a machine with a variant for each state. Its final state gets one too. */
  private isLastState(values: readonly T.Expression[]): boolean {
    const { trial, caller, procedure, height } = this.m.frame;
    return (
      trial !== undefined &&
      !caller &&
      height === 1 &&
      procedure === this.variant.unit.procedure &&
      !values.every(isLiteral)
    );
  }

  private choose(choice: Choice, test: T.Expression): Exit {
    const { m } = this;
    const symbol = choice.kind === "branch" ? variedOperand(m, choice.probe, test) : undefined;
    const { height } = m.frame;
    const isNew = (address: number): boolean =>
      !this.joins.some((join) => join.address === address && join.height === height);
    const added = [...new Set(choice.joins.map(({ address }) => address))].filter(isNew);
    this.joins = [
      ...this.joins.filter((join) => join.height <= height),
      ...added.map((address) => ({ address, height })),
    ];
    if (symbol) return this.vary(symbol, this.address, (arm, literal) => (arm.m.assumption = { symbol, literal }));
    this.noteRepetition(choice);
    if (choice.kind === "branch") {
      const arm = (start: Label, outcome: boolean): Stretch =>
        this.arm(start.address, (explorer) => explorer.learnFrom(choice.test, test, outcome));
      return { kind: "choice", test, arms: [arm(choice.yes, true), arm(choice.no, false)] };
    }
    const listed = [...choice.arms, { values: [], start: choice.otherwise }];
    const subject = choice.test.kind === "variable" ? choice.test.name : undefined;
    const arms = listed.map(({ values, start }) =>
      this.arm(start.address, (arm) => subject && values.length === 1 && arm.learn(subject, values[0] as Literal)),
    );
    return { kind: "choice", test, values: listed.map(({ values }) => values), arms };
  }

  private noteRepetition(choice: Choice): void {
    const { chart, caution } = this.m.task;
    for (const address of successorsOf(choice, this.address).map((next) => afterJumps(chart.code, next))) {
      const head = chart.code[address];
      if (address > this.address || head.kind !== "head" || !head.isTestedLast || caution.repeated.has(address))
        continue;
      caution.repeated.add(address);
      throw new Restart();
    }
  }

  /** Bounded static variation: one arm for each symbol, in which that symbol is known. */
  private vary(test: T.Expression, address: number, learn: (arm: Explorer, literal: Literal) => unknown): Exit {
    const symbols = this.m.task.symbols!;
    const arms = symbols.map((literal) => this.arm(address, (arm) => learn(arm, literal)));
    return { kind: "choice", test, values: symbols.map((literal) => [literal]), arms };
  }

  private arm(address: number, prepare: (arm: Explorer) => unknown): Stretch {
    const arm = new Explorer(this.pass, { ...this.variant, address, joins: this.joins });
    prepare(arm);
    return arm.stretch(false);
  }

  learn(name: string, literal: Literal): void {
    if (this.m.task.chart.locals.has(name)) this.m.set(this.m.cell(name), { kind: "known", literal, isStored: true });
  }

  /** After `j = 1` has held, j can index a fixed array again. */
  learnFrom(source: T.Expression, residual: T.Expression, outcome: boolean): void {
    if (source.kind !== "comparison" || residual.kind !== "comparison" || source.operators.length > 1) return;
    const at = residual.operands.findIndex(isLiteral);
    const other = at < 0 || source.operators[0] !== (outcome ? "=" : "≠") ? undefined : source.operands[1 - at];
    if (other?.kind !== "variable" || !this.m.task.relevance.indexing.has(other.name)) return;
    this.learn(other.name, residual.operands[at] as Literal);
  }
}

function targetOf(choice: Choice, { value }: Literal): Label {
  if (choice.kind === "branch") return value ? choice.yes : choice.no;
  const arm = choice.arms.find(({ values }) => values.some((listed) => (listed as Literal).value === value));
  return arm?.start ?? choice.otherwise;
}

export const explore = (pass: Pass, variant: Variant): Stretch => new Explorer(pass, variant).stretch(true);
