/**
 * Turns pushes into calls. `S ⇐ e; rest` becomes `v := e; rest; R(v)`, where rest is all that remains to be done, so
 * the calls come in the reverse order of the pushes and after every change of state.
 */
import { isBranching } from "../../analysis/control.js";
import { type EffectAnalysis, effectsOf } from "../../analysis/effects.js";
import { factsOf } from "../../analysis/facts.js";
import { livenessOf } from "../../analysis/liveness.js";
import { bindingsOf, isConstant } from "../../syntax/bindings.js";
import * as build from "../../syntax/build.js";
import { freeNames, freshName, freshen, rename } from "../../syntax/names.js";
import { type Code, contains, findAll, isLoop, isStatement, mapSequences, sameTree } from "../../syntax/traverse.js";
import type { Expression, For, Loop, Program, Push, Routine, Sequence, Statement } from "../../syntax/tree.js";
import { plus, sizeOf } from "../shared/algebra.js";
import { type Counted, asCounted, onlyPushes, reversed } from "./counting.js";
import { pushes } from "./shape.js";

const { assign, declaring, ifThen, invoke, scalar, variable } = build;

/** A remainder above this size becomes a procedure rather than stand in several branches. */
const LARGEST_COPY = 30;

export interface Setting {
  readonly program: Program;
  readonly stack: string;
  /** R. */
  readonly handler: string;
  /** What a call of R may write. */
  readonly handlerWrites: ReadonlySet<string>;
  /** The names of which each call of R has its own, or that the loading code binds. */
  readonly locals: ReadonlySet<string>;
  readonly isInLoop: boolean;
}

export class Translation {
  /** The procedures made for loops and long remainders. */
  readonly procedures: Routine[] = [];
  /** The variables that counted in loops which are now `for` loops. */
  readonly counters = new Set<string>();
  private readonly effects: EffectAnalysis;
  private readonly temporaries = new Set<string>();
  /** What each call of a procedure made here may write. */
  private readonly pending = new Map<string, ReadonlySet<string>>();

  constructor(private readonly setting: Setting) {
    this.effects = effectsOf(setting.program);
  }

  sequence(code: Sequence): Sequence {
    const position = code.findIndex((statement) => pushes(statement, this.setting.stack));
    if (position < 0) return code;
    const [before, statement, rest] = [code.slice(0, position), code[position], code.slice(position + 1)];
    if (statement.kind === "push") return [...before, ...this.push(statement, rest)];
    if (isLoop(statement)) return this.loop(before, statement, rest);
    return [...before, ...this.branching(statement, rest)];
  }

  private readonly call = (values: readonly Expression[]): Statement => invoke(this.setting.handler, values);

  /** What may be written by the time the code, and the calls that it stands for, are done. */
  private changedBy(code: Sequence): Set<string> {
    const changed = new Set(this.effects.of(code).writes.keys());
    const { stack, handlerWrites } = this.setting;
    const later = findAll(code, "invoke").flatMap(({ name }) => [...(this.pending.get(name) ?? [])]);
    for (const name of [...later, ...(pushes(code, stack) ? handlerWrites : [])]) changed.add(name);
    return changed;
  }

  private isUnchanged(code: Code, changed: ReadonlySet<string>): boolean {
    return [...this.effects.of(code).reads.keys()].every((name) => !changed.has(name));
  }

  /** An expression that will have, after the changes, the value that this one has now. */
  private kept(value: Expression, changed: ReadonlySet<string>, saves: Statement[], suggestion = "v"): Expression {
    if (this.effects.isPure(value) && this.isUnchanged(value, changed)) return value;
    if (value.kind === "index" && !changed.has(value.name)) {
      return { ...value, indices: value.indices.map((index) => this.kept(index, changed, saves, "k")) };
    }
    const name = freshName(suggestion);
    this.temporaries.add(name);
    saves.push(assign(name, value));
    return variable(name);
  }

  private saving(saves: Sequence, then: Sequence): Sequence {
    const names = saves.flatMap((save) => (save.kind === "assign" ? [save.targets[0].name] : []));
    return declaring(names.map(scalar), [...saves, ...then]);
  }

  private push(push: Push, rest: Sequence): Sequence {
    if (rest.length === 0) return [this.call(push.values)];
    const changed = new Set([...this.changedBy(rest), ...this.effects.of(push.values).writes.keys()]);
    const saves: Statement[] = [];
    const values = push.values.map((value) => this.kept(value, changed, saves));
    return this.saving(saves, [...this.sequence(rest), this.call(values)]);
  }

  /** Code that only pushes can wait whole, if neither the rest nor R changes what it reads. */
  private canWait(code: Code, rest: Sequence): boolean {
    return this.isUnchanged(code, new Set([...this.changedBy(rest), ...this.setting.handlerWrites]));
  }

  private branching(statement: Statement, rest: Sequence): Sequence {
    if (!isBranching(statement)) throw new Error(`a push inside ${statement.kind}`);
    if (rest.length > 0 && onlyPushes([statement], this.setting.stack, this.effects) && this.canWait(statement, rest)) {
      return [...this.sequence(rest), ...reversed([statement], this.call)];
    }
    const isLong = sizeOf(rest) > LARGEST_COPY || contains(rest, isLoop);
    if (statement.kind === "block") return [{ ...statement, body: this.sequence([...statement.body, ...rest]) }];
    const branches = (after: Sequence): Statement =>
      mapSequences(statement, (branch) => this.sequence([...branch, ...freshen(after)]));
    return isLong
      ? this.procedure(
          "U",
          rest,
          () => this.sequence(rest),
          (start) => [branches([start])],
        )
      : [branches(rest)];
  }

  private loop(before: Sequence, loop: Loop, rest: Sequence): Sequence {
    const { program, stack, isInLoop } = this.setting;
    const counted = asCounted(loop, stack, this.effects, () => factsOf(program));
    // Calls for a prefix of fixed items repeat those for a shorter prefix. Only a recursion shows that to tabulation.
    const isReplay =
      counted && isInLoop && this.isFixed(counted.loop.to) && this.isFixed(counted.loop.body, counted.loop.name);
    if (counted && !isReplay && this.canWait(counted.loop.body, [...counted.finish, ...rest])) {
      return [...before, ...this.backwards(counted, rest)];
    }
    if (counted?.isReindexed && isReplay)
      return [...before, ...this.counting(counted.loop, counted.finish, loop, rest)];
    if (loop.kind === "for") return [...before, ...this.counting(loop, [], loop, rest)];

    const onward = (start: Statement, body: Sequence): Sequence => this.sequence([...body, start]);
    if (loop.kind === "repeat") {
      const body = (start: Statement): Sequence => this.sequence([...loop.body, ifThen(loop.test, rest, [start])]);
      return [...before, ...this.procedure("T", [loop, ...rest], body)];
    }
    const arms = loop.kind === "while" ? [loop] : loop.arms;
    // s; while c do begin b; s end  starts each turn with s.
    const last = before.at(-1);
    const shared = last?.kind === "assign" && arms.every(({ body }) => sameTree(body.at(-1), last)) ? [last] : [];
    const unrolled = (start: Statement): Sequence =>
      arms.reduceRight<Sequence>(
        (otherwise, { test, body }) => [
          ifThen(test, onward(start, body.slice(0, body.length - shared.length)), otherwise),
        ],
        this.sequence(rest),
      );
    const recursion = this.procedure("T", [...shared, loop, ...rest], (start) => [...shared, ...unrolled(start)]);
    return [...before.slice(0, before.length - shared.length), ...recursion];
  }

  private isFixed(code: Code, except?: string): boolean {
    const bindings = bindingsOf(this.setting.program);
    return [...this.effects.of(code).reads.keys()].every((name) => name === except || isConstant(bindings.get(name)));
  }

  private backwards({ loop, finish }: Counted, rest: Sequence): Sequence {
    for (const name of this.effects.of(finish).writes.keys()) this.counters.add(name);
    const changed = this.changedBy([...finish, ...rest]);
    const saves: Statement[] = [];
    const [from, to] = [loop.from, loop.to].map((bound) => this.kept(bound, changed, saves, "k"));
    return this.saving(saves, [...finish, ...this.sequence(rest), ...reversed([{ ...loop, from, to }], this.call)]);
  }

  /** A `for` loop as a recursion on its counter. */
  private counting(loop: For, finish: Sequence, original: Loop, rest: Sequence): Sequence {
    const counter = variable(loop.name);
    const rises = loop.direction === "to";
    this.temporaries.add(loop.name);
    const saves: Statement[] = [assign(loop.name, loop.from)];
    const changed = this.changedBy([...finish, original, ...rest]);
    const to = this.kept(loop.to, changed, saves, "last");
    const step = assign(loop.name, plus(counter, rises ? 1 : -1));
    const test = build.compare(counter, rises ? "≤" : "≥", to);
    const body = (start: Statement): Sequence => [
      ifThen(test, this.sequence([...loop.body, step, start]), this.sequence(rest)),
    ];
    const copy = freshName(loop.name);
    const recursion = this.procedure("T", [original, ...rest], body, undefined, [test, ...loop.body]);
    return rename(this.saving(saves, [...finish, ...recursion]), new Map([[loop.name, copy]]));
  }

  /**
   * A procedure for `code`, which is all that remains to be done; so the locals that it needs can go by value. One
   * that needs a local array, or a local that may be unset, is declared where it is called instead.
   */
  private procedure(
    suggestion: string,
    code: Sequence,
    define: (start: Statement) => Sequence,
    use: (start: Statement) => Sequence = (start) => [start],
    alsoReads: Code = [],
  ): Sequence {
    const { program, locals, handlerWrites } = this.setting;
    const name = freshName(suggestion);
    // Nothing is known at a statement that was made here, so all is taken to be live and nothing to be set.
    const isOriginal = contains(program, (node) => node === code[0]);
    const isLive = (local: string): boolean => !isOriginal || livenessOf(program).before(code[0]).has(local);
    const free = [...new Set([...freeNames(code), ...freeNames(alsoReads)])].filter(
      (local) => locals.has(local) || this.temporaries.has(local),
    );
    const needed = free.filter((local) => isLive(local) || this.temporaries.has(local));
    const isPassable = (local: string): boolean =>
      this.temporaries.has(local) ||
      (!["array", "stack", "routine"].includes(bindingsOf(program).get(local)!.kind) &&
        (!needed.includes(local) || (isOriginal && factsOf(program).isSetAt(code[0], local))));
    const isHoisted = free.every(isPassable);
    const parameters = isHoisted ? needed : [];
    const start = invoke(name, parameters.map(variable));
    const writes = [...this.changedBy([...code, ...[alsoReads].flat().filter(isStatement)]), ...handlerWrites];
    this.pending.set(
      name,
      new Set(isHoisted ? writes.filter((written) => !free.includes(written)) : [...writes, ...free]),
    );
    const own = isHoisted ? free.filter((local) => !needed.includes(local)) : [];
    const routine = freshen(
      build.routine("procedure", name, parameters.map(build.parameter), declaring(own.map(scalar), define(start))),
    );
    const named = rename(routine, new Map([[routine.name, name]]));
    if (!isHoisted) return declaring([named], use(start));
    this.procedures.push(named);
    return use(start);
  }
}
