/**
 * Statements over symbolic states. One pass runs each body once, taking what it knows at loops and calls from the
 * envelopes and adding to them; passes go on until no envelope changes, and then they are inductive.
 */
import { findAll, findOwn, sameTree, sequencesOf } from "../../syntax/traverse.js";
import { sourceName } from "../../syntax/names.js";
import type * as T from "../../syntax/tree.js";
import { isBranching, jumpsTo } from "../control.js";
import { livenessOf } from "../liveness.js";
import { Constraints } from "./constraints.js";
import type { Envelope, SlotValues } from "./envelope.js";
import { type Cursor, Evaluator } from "./evaluator.js";
import { Findings } from "./findings.js";
import { type Linear, ZERO, constant, shift, subtract, unknown } from "./linear.js";
import { State, reachable } from "./state.js";
import { Templates, boundOf, filledFlag, limitOf, onEntry } from "./templates.js";

const MOST_EFFORT = 6_000_000;
const EFFORT_OF_A_STATEMENT = 40;

/** The program is too large to analyse, or jumps into the middle of a loop. */
export class TooHard extends Error {}

export interface Analysed {
  readonly findings: Findings;
  readonly evaluator: Evaluator;
}

/** A loop's head on this pass. */
interface Head {
  readonly key: T.Node;
  readonly envelope: Envelope;
  readonly state: State;
  readonly values: SlotValues;
}

export function analyse(program: T.Program): Analysed {
  const templates = new Templates(program);
  const evaluator = new Evaluator(program, templates);
  const start = evaluator.start();
  const routines = findAll(program, "routine");
  const effortLimit = Constraints.effort + MOST_EFFORT;
  for (;;) {
    const findings = new Findings();
    evaluator.findings = findings;
    evaluator.frame = undefined;
    new Executor(evaluator, findings, effortLimit).sequence(program.body, reachable([start]));
    for (const routine of routines) new Executor(evaluator, findings, effortLimit).routine(routine, start);
    evaluator.findings = undefined;
    const changed = [...templates.envelopes.values()].filter((envelope) => envelope.widen());
    if (changed.length === 0) return { findings, evaluator };
  }
}

class Executor {
  private readonly templates: Templates;
  private readonly waiting = new Map<string, State[]>();
  private readonly heads = new Map<string, Head>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly findings: Findings,
    private readonly effortLimit: number,
  ) {
    this.templates = evaluator.templates;
  }

  routine(routine: T.Routine, start: State): void {
    const envelope = this.templates.envelopes.get(routine);
    if (!envelope?.isReached) return;
    const entry = envelope.slots.map((name, slot) => start.values.get(name) ?? envelope.unknownFor(slot));
    this.evaluator.frame = { routine, entry };
    const state = start.with(envelope.slots, entry).with(envelope.slots.map(onEntry), entry);
    let states = reachable([state.within(envelope, entry)]);
    for (const contract of routine.contracts) {
      if (contract.role === "requires") states = this.checked(contract, contract.claim, states, "`requires` may fail");
    }
    for (const end of this.sequence(routine.body, states)) {
      if (routine.role === "function") this.evaluator.mayFault(routine, end, "it may end without `return`");
      else this.leave(end, []);
    }
  }

  sequence(sequence: T.Sequence, entering: readonly State[]): readonly State[] {
    let states = entering;
    sequence.forEach((statement, position) => {
      if (statement.kind === "label") states = this.label(sequence, position, statement, states);
      for (const state of states) this.findings.before.add(statement, state);
      Constraints.effort += EFFORT_OF_A_STATEMENT * (states.length + 1);
      if (Constraints.effort > this.effortLimit) throw new TooHard();
      if (states.length > 0) states = this.evaluator.few(this.statement(statement, states));
    });
    for (const statement of sequence) if (statement.kind === "label") this.heads.delete(statement.name);
    return states;
  }

  private statement(node: T.Statement, states: readonly State[]): readonly State[] {
    const { evaluator } = this;
    const each = (action: (here: Cursor) => unknown): State[] =>
      states.map((state) => {
        const here = { state };
        action(here);
        return here.state;
      });
    switch (node.kind) {
      case "block": {
        const entered = each((here) => node.declarations.forEach((declaration) => this.declare(declaration, here)));
        const names = node.declarations.map((declaration) => declaration.name);
        return this.sequence(node.body, reachable(entered)).map((state) => state.with(names, []));
      }
      case "assign":
        return this.splitting(node, states) ?? each((here) => this.assign(node, here));
      case "push":
        return each((here) => {
          const item = evaluator.all(node.values, here);
          this.remember(node.name, item, here.state);
          here.state = here.state.set(node.name, shift(here.state.values.get(node.name) ?? unknown(), 1));
        });
      case "pop":
        return each((here) => this.pop(node, here));
      case "clear":
        return states.map((state) => state.set(node.name, ZERO));
      case "if": {
        const [yes, no] = evaluator.branchAll(node.test, states);
        return [...this.sequence(node.consequent, yes), ...this.sequence(node.alternative, no)];
      }
      case "guardedIf": {
        const [ends, stuck] = this.guarded(node.arms, states);
        for (const state of stuck) evaluator.mayFault(node, state, "it may be that no guard holds");
        return ends;
      }
      case "case":
        return states.flatMap((state) => this.cases(node, state));
      case "while": {
        const [first, skipped] = this.setsOnFirstTurn(node, states) ? evaluator.branchAll(node.test, states) : [];
        const head = this.enter(
          node,
          this.templates.loop(node, node),
          first ? this.sequence(node.body, first) : states,
        );
        const [yes, no] = evaluator.branch(node.test, head.state);
        this.repeat(head, this.sequence(node.body, yes));
        return [...(skipped ?? []), ...no];
      }
      case "repeat": {
        const head = this.enter(node, this.templates.loop(node, node), states);
        const [yes, no] = evaluator.branchAll(node.test, this.sequence(node.body, reachable([head.state])));
        this.repeat(head, no);
        return yes;
      }
      case "guardedLoop": {
        const head = this.enter(node, this.templates.loop(node, node), states);
        const [ends, done] = this.guarded(node.arms, reachable([head.state]));
        this.repeat(head, ends);
        return done;
      }
      case "for":
        return this.counting(node, evaluator.merge(states));
      case "invoke":
        return each((here) => evaluator.call(node, here));
      case "goto": {
        const head = this.heads.get(node.name);
        if (head) this.repeat(head, states);
        else this.waiting.set(node.name, [...(this.waiting.get(node.name) ?? []), ...states]);
        return [];
      }
      case "return":
        each((here) => {
          const results = this.spread(node.values, here);
          this.leave(here.state, results);
        });
        return [];
      case "print":
        return each((here) => this.spread(node.values, here));
      case "assert":
        return this.checked(node, node.test, states, "the assertion may fail");
      case "label":
      case "skip":
        return states;
    }
  }

  private checked(node: T.Node, claim: T.Expression, states: readonly State[], reason: string): State[] {
    const [yes, no] = this.evaluator.branchAll(claim, states);
    for (const state of no) this.evaluator.mayFault(node, state, reason);
    return [...yes];
  }

  /** A lone call may give several values. */
  private spread(values: readonly T.Expression[], here: Cursor): Linear[] {
    const [first] = values;
    const isSeveral =
      values.length === 1 && first.kind === "call" && this.evaluator.types.ofResults(first.name).length > 1;
    return isSeveral ? this.evaluator.call(first, here) : this.evaluator.all(values, here);
  }

  private leave(state: State, results: readonly Linear[]): void {
    const { frame, effects } = this.evaluator;
    if (!frame || !state.isReachable) return;
    const outputs = state.valuesOf([...effects.of(frame.routine).writes.keys()]);
    this.templates.exit(frame.routine).include(state.constraints, [...results, ...outputs, ...frame.entry]);
  }

  private declare(declaration: T.Declaration, here: Cursor): void {
    const { name } = declaration;
    if (declaration.kind === "scalar") here.state = here.state.with([name], []);
    if (declaration.kind === "stack") here.state = here.state.set(name, ZERO);
    if (declaration.kind !== "array") return;
    here.state = here.state.with([name, filledFlag(name)], []);
    const indices = declaration.bounds.map((bound, dimension) => {
      const index = unknown();
      if (bound.kind === "alphabet") return { index, within: [] };
      const [low, high] = this.evaluator.all([bound.low, bound.high], here);
      here.state = here.state.with([boundOf(name, dimension, "low"), boundOf(name, dimension, "high")], [low, high]);
      return { index, within: [subtract(low, index), subtract(index, high)] };
    });
    if (declaration.fill) {
      const value = this.evaluator.value(declaration.fill, here);
      const atAnEntry = here.state.atMostZero(...indices.flatMap(({ within }) => within));
      this.remember(name, [value, ...indices.map(({ index }) => index)], atAnEntry);
      here.state = here.state.set(filledFlag(name), ZERO);
    }
    here.state = here.state.set(name, unknown());
  }

  private remember(name: string, parts: readonly Linear[], state: State): void {
    if (!state.isReachable) return;
    this.templates.contents(name, parts.length).include(state.constraints, this.evaluator.contents(parts, state));
  }

  /** `found := j > m` keeps its two outcomes apart. */
  private splitting({ targets, values }: T.Assignment, states: readonly State[]): State[] | undefined {
    if (targets.length > 1 || targets[0].kind !== "variable") return undefined;
    if (this.evaluator.types.ofName(targets[0].name) !== "boolean") return undefined;
    return this.evaluator
      .branchAll(values[0], states)
      .flatMap((side, isFalse) => side.map((state) => state.set(targets[0].name, constant(1 - isFalse))));
  }

  private assign(node: T.Assignment, here: Cursor): void {
    const indices = this.placesOf(node.targets, here);
    const values = this.spread(node.values, here);
    this.store(node.targets, indices, node.chained ? node.targets.map(() => values[0]) : values, here);
  }

  private pop(node: T.Pop, here: Cursor): void {
    const indices = this.placesOf(node.targets, here);
    const height = here.state.values.get(node.name) ?? unknown();
    this.evaluator.mayFault(node, here.state.atMostZero(height), `${sourceName(node.name)} may be empty`);
    const item = node.targets.map(unknown);
    const contents = this.templates.contents(node.name, item.length);
    const popped = here.state.positive(height).set(node.name, shift(height, -1));
    here.state = popped.within(contents, this.evaluator.contents(item, popped));
    this.store(node.targets, indices, item, here);
  }

  private placesOf(targets: readonly T.Place[], here: Cursor): Linear[][] {
    return targets.map((target) => (target.kind === "index" ? this.evaluator.checkedIndices(target, here) : []));
  }

  private store(targets: readonly T.Place[], indices: Linear[][], values: readonly Linear[], here: Cursor): void {
    targets.forEach((target, i) => {
      if (target.kind === "index") this.remember(target.name, [values[i], ...indices[i]], here.state);
      here.state = here.state.set(target.name, target.kind === "index" ? unknown() : values[i]);
    });
  }

  /** Any guard that holds may be taken, so an arm learns nothing from those before it, unless guards have effects. */
  private guarded(arms: readonly T.GuardedArm[], states: readonly State[]): [State[], readonly State[]] {
    const { evaluator } = this;
    const inAnyOrder = arms.every((arm) => evaluator.effects.isPure(arm.test));
    let remaining = states;
    const ends = arms.flatMap((arm, position) => {
      const [yes, no] = evaluator.branchAll(arm.test, remaining);
      remaining = no;
      return this.sequence(arm.body, inAnyOrder && position > 0 ? evaluator.branchAll(arm.test, states)[0] : yes);
    });
    return [ends, remaining];
  }

  private cases(node: T.NodeOf<"case">, state: State): State[] {
    const here = { state };
    const subject = this.evaluator.value(node.subject, here);
    const ends = node.arms.flatMap((arm) => {
      const fitting = arm.values.map((value) => {
        const difference = subtract(subject, this.evaluator.value(value, here));
        const fits = here.state.zero(difference);
        here.state = here.state.notZero(difference);
        return fits;
      });
      return this.sequence(arm.body, this.evaluator.few(fitting));
    });
    const otherwise = node.arms.find((arm) => arm.values.length === 0);
    if (!otherwise) this.evaluator.mayFault(node, here.state, "it may be that no arm fits");
    return otherwise ? [...ends, ...this.sequence(otherwise.body, reachable([here.state]))] : ends;
  }

  private counting(node: T.For, state: State): State[] {
    const here = { state };
    const [from, to] = this.evaluator.all([node.from, node.to], here);
    const names = [node.name, limitOf(node.name)];
    const step = node.direction === "to" ? 1 : -1;
    const beyond = (counter: Linear): Linear => (step === 1 ? subtract(counter, to) : subtract(to, counter));
    const turn = (start: State, counter: Linear): State[] =>
      this.sequence(node.body, reachable([start.atMostZero(beyond(counter))])).map((end) =>
        end.set(node.name, shift(counter, step)),
      );
    const entered = here.state.with(names, [from, to]);
    const isPeeled = this.setsOnFirstTurn(node, [state]);
    const head = this.enter(
      node,
      this.templates.loop(node, node.body, node.name),
      isPeeled ? turn(entered, from) : [entered],
    );
    const counter = head.state.values.get(node.name) ?? ZERO;
    this.repeat(head, turn(head.state, counter));
    const exits = reachable([
      head.state.positive(beyond(counter)),
      ...(isPeeled ? [entered.positive(beyond(from))] : []),
    ]);
    const [first, last] = step === 1 ? [from, to] : [to, from];
    return exits.map((after) => {
      const filled = tablesWrittenBy(node).filter((name) => {
        const [low, high] = this.evaluator.bounds(name, 0, after);
        return [subtract(first, low), subtract(high, last)].every((form) => after.constraints.upper(form) <= 0);
      });
      return after.with(names, []).with(
        filled.map(filledFlag),
        filled.map(() => ZERO),
      );
    });
  }

  /** A variable that is unset before a loop and read later may be set by its first turn, which is then run apart. */
  private setsOnFirstTurn(loop: T.Loop, states: readonly State[]): boolean {
    const unset = [...this.evaluator.effects.of(loop).writes.keys()].filter((name) =>
      states.some(({ values }) => !values.has(name)),
    );
    return unset.some((name) => livenessOf(this.evaluator.program).before(loop).has(name));
  }

  private label(sequence: T.Sequence, position: number, label: T.NodeOf<"label">, states: readonly State[]): State[] {
    const arriving = [...states, ...(this.waiting.get(label.name) ?? [])];
    this.waiting.delete(label.name);
    const loop = loopAt(sequence, position);
    if (loop.length === 0) return this.evaluator.few(arriving);
    const head = this.enter(label, this.templates.loop(label, loop), arriving);
    this.heads.set(label.name, head);
    return reachable([head.state]);
  }

  private enter(key: T.Node, envelope: Envelope, states: readonly State[]): Head {
    const state = this.evaluator.merge(states);
    const written = envelope.slots.filter((name) => envelope.slots.includes(onEntry(name)));
    const earlier = new Map(written.map((name) => [onEntry(name), state.values.get(name)]));
    const slotsIn = (at: State): SlotValues =>
      envelope.slots.map((name) => (earlier.has(name) ? earlier.get(name) : at.values.get(name)));
    if (state.isReachable) envelope.include(state.constraints, slotsIn(state));
    const forgotten = state.forget(written);
    const values = slotsIn(forgotten);
    return { key, envelope, values, state: forgotten.within(envelope, values) };
  }

  private repeat({ key, envelope, values }: Head, states: readonly State[]): void {
    for (const state of states) {
      const after = envelope.slots.map((name, slot) =>
        envelope.slots.includes(onEntry(name)) ? values[slot] && state.values.get(name) : values[slot],
      );
      envelope.include(state.constraints, after);
      this.findings.transitions.add(key, { state, before: values, after });
    }
  }
}

/** The statements that can run between a label and a jump back to it; none if nothing jumps back. */
function loopAt(sequence: T.Sequence, position: number): T.Sequence {
  const rest = sequence.slice(position);
  let end = 0;
  for (let i = 0; i <= end; i++) {
    const statement = rest[i];
    if (statement.kind !== "label") continue;
    end = Math.max(
      end,
      rest.findLastIndex((later) => jumpsTo(later, statement.name).length > 0),
    );
    if (i > 0 && jumpsTo(sequence.slice(0, position), statement.name).length > 0) throw new TooHard();
  }
  return end === 0 ? [] : rest.slice(0, end + 1);
}

/** The arrays A such that each turn of the loop sets A[counter]. */
function tablesWrittenBy(loop: T.For): string[] {
  if (findOwn(loop.body, "goto", "return").length > 0) return [];
  const written = (sequence: T.Sequence): string[] =>
    sequence.flatMap((statement) => {
      if (isBranching(statement)) {
        return sequencesOf(statement)
          .map(written)
          .reduce((a, b) => a.filter((name) => b.includes(name)));
      }
      const targets = statement.kind === "assign" ? statement.targets : [];
      const counter = [{ kind: "variable", name: loop.name }];
      return targets.filter((to) => to.kind === "index" && sameTree(to.indices, counter)).map(({ name }) => name);
    });
  return written(loop.body);
}
