/** From a program to its flowchart. Notes, lemmas and `ensures` are left out; a routine's `requires` is asserted. */
import { runnableRoutines } from "../../../run/interpreter.js";
import { routineNamed } from "../../../syntax/bindings.js";
import { assertion, assign, assignAll, between, compare, range, variable } from "../../../syntax/build.js";
import { freeNames } from "../../../syntax/names.js";
import { contains, findAll, sameTree } from "../../../syntax/traverse.js";
import type * as T from "../../../syntax/tree.js";
import { Builder, newLabel } from "./builder.js";
import { lowerCall, lowerCounting, lowerIf, lowerTest, lowerValue, lowerValues } from "./expressions.js";
import { afterJumps, type Flowchart, type Label } from "./flowchart.js";

class Lowering extends Builder {
  /**
   * The bounds of each array that is assigned a value whose evaluation prints. An index is checked before the value is
   * evaluated, so such an assignment is preceded by an `assert`.
   */
  private readonly watched = new Map<string, (T.Range | undefined)[]>();

  flowchart(): Flowchart {
    const printing = findAll(this.program, "assign").filter(({ values }) => this.effects.of(values).prints);
    const written = new Set(printing.flatMap(({ targets }) => targets.map(({ name }) => name)));
    for (const { name, bounds } of findAll(this.program, "array").filter((array) => written.has(array.name))) {
      const bound = (suggestion: string) => this.temporary("integer", suggestion, this.locals.get(name)!.owner);
      this.watched.set(
        name,
        bounds.map(({ kind }) => (kind === "range" ? range(bound("low"), bound("high")) : undefined)),
      );
    }
    const procedures = [undefined, ...runnableRoutines(this.program)].map((routine) => {
      this.procedure = this.procedures.get(routine)!;
      this.head(this.procedure.entry);
      const demands = routine?.contracts.filter(({ role }) => role === "requires") ?? [];
      this.sequence([...demands.map(({ claim }) => assertion(claim)), ...(routine ?? this.program).body]);
      this.emit(routine?.role === "function" ? { kind: "fail" } : { kind: "return", values: [] });
      this.procedure.end = this.code.length;
      return this.procedure;
    });
    this.code.forEach((instruction, address) => {
      if (instruction.kind !== "call") return;
      const next = this.code[afterJumps(this.code, address + 1)];
      instruction.isTail = next.kind === "return" && sameTree(next.values, instruction.results.map(variable));
    });
    return { code: this.code, procedures, locals: this.locals };
  }

  private sequence(statements: T.Sequence): void {
    for (const statement of statements) this.statement(statement);
  }

  private statement(node: T.Statement): void {
    switch (node.kind) {
      case "block":
        this.declarations(node.declarations);
        return this.sequence(node.body);
      case "assign":
        return this.assignment(node);
      case "push":
      case "print":
        return this.emit({ ...node, values: lowerValues(this, node.values) });
      case "pop":
        return this.emit({ ...node, targets: this.places(node.targets, []) });
      case "clear":
        return this.emit(node);
      case "assert":
        return this.emit({ ...node, test: lowerValue(this, node.test) });
      case "if":
        return lowerIf(
          this,
          node.test,
          () => this.sequence(node.consequent),
          () => this.sequence(node.alternative),
        );
      case "while":
      case "repeat":
      case "for":
      case "guardedLoop": {
        const outer = this.loop;
        this.loop = node;
        this.iteration(node);
        this.loop = outer;
        return;
      }
      case "guardedIf": {
        const end = newLabel();
        this.guardedArms(node.arms, end, end);
        this.emit({ kind: "fail" });
        return this.mark(end);
      }
      case "case":
        return this.selection(node);
      case "invoke":
        if (routineNamed(this.program, node.name).role !== "lemma") lowerCall(this, node);
        return;
      case "label":
        return void this.head(this.labelNamed(node.name), true);
      case "goto":
        return this.jump(this.labelNamed(node.name));
      case "return":
        return this.returning(node.values);
      case "skip":
    }
  }

  private declarations(declarations: readonly T.Declaration[]): void {
    const arrays = declarations.filter((declaration) => declaration.kind === "array");
    const mayPeek = contains(arrays, (node) => node.kind === "call");
    for (const declaration of declarations) {
      if (declaration.kind === "scalar" || declaration.kind === "stack") this.emit({ kind: "declare", declaration });
      else if (declaration.kind === "array" && mayPeek) this.emit({ kind: "forget", name: declaration.name });
    }
    for (const array of arrays) {
      const ends = array.bounds.flatMap((bound) => (bound.kind === "range" ? [bound.low, bound.high] : []));
      const values = lowerValues(this, array.fill ? [...ends, array.fill] : ends);
      const held = this.watched.get(array.name)?.flatMap((bound) => (bound ? [bound.low, bound.high] : []));
      if (held?.length) this.emit(assignAll(held as T.Variable[], values.splice(0, held.length, ...held)));
      const bounds = array.bounds.map((bound) =>
        bound.kind === "range" ? range(values.shift()!, values.shift()!) : bound,
      );
      this.emit({ kind: "declare", declaration: { ...array, bounds, fill: values.shift() } });
    }
  }

  private places(targets: readonly T.Place[], values: readonly T.Expression[]): T.Place[] {
    return targets.map((target, i) => {
      if (target.kind === "variable") return target;
      const later = targets.slice(i + 1).flatMap((other) => (other.kind === "index" ? other.indices : []));
      const indices = lowerValues(this, target.indices, [...later, ...values]);
      if (this.effects.of(values).prints) {
        this.watched.get(target.name)!.forEach((bound, d) => {
          if (bound) this.emit({ kind: "assert", test: between(bound.low, indices[d], bound.high) });
        });
      }
      return { ...target, indices };
    });
  }

  private assignment({ targets, values, chained }: T.Assignment): void {
    const [first] = values;
    const call = values.length === 1 && first.kind === "call" && !chained ? first : undefined;
    if (targets.every(({ kind }) => kind === "variable")) {
      const names = targets.map(({ name }) => name);
      if (call) return void lowerCall(this, call, names);
      if (targets.length === 1 && first.kind === "conditional") {
        const give = (value: T.Expression) => () => this.assignment(assign(targets[0], value));
        return lowerIf(this, first.test, give(first.consequent), give(first.alternative));
      }
    }
    const places = this.places(targets, values);
    const lowered = call ? lowerCall(this, call).map(variable) : lowerValues(this, values);
    const shared = chained ? this.hold(lowered[0], this.types.ofExpression(first)) : undefined;
    this.emit(assignAll(places, shared ? places.map(() => shared) : lowered));
  }

  private returning(values: readonly T.Expression[]): void {
    const only = values.length === 1 ? values[0] : undefined;
    if (only?.kind === "conditional") {
      const give = (value: T.Expression) => () => this.returning([value]);
      return lowerIf(this, only.test, give(only.consequent), give(only.alternative));
    }
    const lowered = only?.kind === "call" ? lowerCall(this, only).map(variable) : lowerValues(this, values);
    this.emit({ kind: "return", values: lowered });
  }

  private iteration(loop: T.Loop): void {
    const end = newLabel();
    if (loop.kind === "for") {
      const { writes } = this.effects.of(loop);
      const isSteady =
        !contains(loop.to, ({ kind }) => kind === "call" || kind === "conditional") &&
        ![...freeNames(loop.to)].some((name) => writes.has(name));
      const from = lowerValue(this, loop.from);
      const first = isSteady ? from : this.hold(from, "integer");
      const last = isSteady ? loop.to : this.hold(lowerValue(this, loop.to), "integer", "last");
      return lowerCounting(this, [loop.name, first, last], loop.direction, () => this.sequence(loop.body));
    }
    const head = this.head(newLabel(), loop.kind === "repeat");
    if (loop.kind === "repeat") {
      this.sequence(loop.body);
      lowerTest(this, loop.test, end, head, [end]);
    } else this.guardedArms(loop.kind === "while" ? [loop] : loop.arms, head, end);
    this.mark(end);
  }

  /** The first arm whose guard holds runs and goes to `after`. With none, control falls through. */
  private guardedArms(arms: readonly (T.GuardedArm | T.While)[], after: Label, join: Label): void {
    for (const arm of arms) {
      const [yes, no] = [newLabel(), newLabel()];
      lowerTest(this, arm.test, yes, no, [join]);
      this.mark(yes);
      this.sequence(arm.body);
      this.jump(after);
      this.mark(no);
    }
  }

  private selection(node: T.NodeOf<"case">): void {
    const type = this.types.ofExpression(node.subject);
    const [end, none] = [newLabel(), newLabel()];
    const arms = node.arms.map((arm) => ({ ...arm, start: newLabel() }));
    const otherwise = arms.find(({ values }) => values.length === 0)?.start ?? none;
    const listed = arms.filter(({ values }) => values.length > 0);
    const test = lowerValue(this, node.subject);
    if (listed.every(({ values }) => values.every(({ kind }) => kind === type))) {
      this.emit({ kind: "switch", test, arms: listed, otherwise, joins: [end] });
    } else {
      const subject = this.hold(test, type);
      for (const { values, start } of listed) {
        for (const value of values) {
          const [fits, no] = [compare(subject, "=", lowerValue(this, value)), newLabel()];
          this.emit({ kind: "branch", test: fits, yes: start, no, joins: [end, start] });
          this.mark(no);
        }
      }
      this.jump(otherwise);
    }
    for (const { start, body } of arms) {
      this.mark(start);
      this.sequence(body);
      this.jump(end);
    }
    this.mark(none);
    this.emit({ kind: "fail" });
    this.mark(end);
  }
}

export const flowchartOf = (program: T.Program): Flowchart => new Lowering(program).flowchart();
