/**
 * Two symbolic runs tied together. The old program runs first and leaves a record of its loops and calls.
 *
 * - Paired loops: the two heads stand for the same iteration. Relations between them are guessed like invariants. Both
 *   must go round again or both leave, so the new loop ends because the old one does.
 * - Paired routines: from agreeing states the bodies end in agreeing states, and each call by the new program matches
 *   one by the old. That is an induction on the old program's calls.
 *
 * That a pair keeps step is itself a guess. Once it is refuted, each side stands alone.
 */
import type * as T from "../../syntax/tree.js";
import { resultsIn } from "../symbolic/calls.js";
import type { Instance } from "../symbolic/definitions.js";
import type { CallSite, Coupling, Machine, Point } from "../symbolic/machine.js";
import type { Cell, Cells, State } from "../symbolic/state.js";
import * as S from "../symbolic/terms.js";
import { FALSE, type Term } from "../symbolic/terms.js";
import type { Pair } from "./pairing.js";
import { type Relation, agree, counterparts, loopRelations, sameArgument } from "./relations.js";

interface LoopRecord {
  readonly entry: State;
  readonly head: State;
  readonly writes: ReadonlySet<string>;
  back?: State;
}

interface BodyRecord {
  readonly instance: Instance;
  readonly entry: State;
  exit?: State;
}

/** What lasts from one round of inference to the next. */
export class Pairing {
  private readonly guesses = new Map<Pair, Map<string, object>>();

  constructor(
    private readonly pairs: readonly Pair[],
    readonly refuted: ReadonlySet<object>,
  ) {}

  standing(side: keyof Pair, point: Point): Pair | undefined {
    return this.pairs.find((pair) => pair[side] === point && !this.refuted.has(pair));
  }

  guess(pair: Pair, key: string): object {
    const known = this.guesses.get(pair) ?? new Map<string, object>();
    this.guesses.set(pair, known.set(key, known.get(key) ?? {}));
    return known.get(key)!;
  }
}

/** The entry state of the routine whose body is being checked, or of the algorithm. */
const activationOf = (m: Machine): Cells | undefined => m.frames.findLast(({ entry }) => entry)?.entry;

export class Leader implements Coupling {
  readonly loops = new Map<Point, LoopRecord[]>();
  readonly bodies = new Map<Point, BodyRecord[]>();
  readonly calls: (CallSite & { readonly activation: Cells | undefined })[] = [];
  readonly choices: { readonly arms: number; readonly term: Term }[] = [];

  constructor(
    readonly m: Machine,
    private readonly pairing: Pairing,
  ) {}

  loop(point: Point, entry: State, head: State, writes: ReadonlySet<string>): ((back: State) => void) | undefined {
    if (!this.pairing.standing("old", point)) return undefined;
    const record: LoopRecord = { entry, head, writes };
    this.loops.set(point, [...(this.loops.get(point) ?? []), record]);
    return (back) => (record.back = back);
  }

  body(instance: Instance, entry: State): ((exit: State) => void) | undefined {
    if (!this.pairing.standing("old", instance.routine)) return undefined;
    const record: BodyRecord = { instance, entry };
    this.bodies.set(instance.routine, [...(this.bodies.get(instance.routine) ?? []), record]);
    return (exit) => (record.exit = exit);
  }

  isPaired(): boolean {
    return false;
  }

  call(site: CallSite): void {
    this.calls.push({ ...site, activation: activationOf(this.m) });
  }

  choice(arms: number): Term {
    const term = this.m.script.declare("choice", "Int");
    if (!this.m.inLemma) this.choices.push({ arms, term });
    return term;
  }

  /** The loops that nothing was tied to have ended, as all the old program's loops do. */
  release(): void {
    for (const { back } of [...this.loops.values()].flat()) this.m.script.assume(S.not(back!.reach));
  }
}

export class Follower implements Coupling {
  private readonly partners = new Map<Instance, BodyRecord | undefined>();
  private readonly activations = new Map<Cells | undefined, Cells | undefined>();

  constructor(
    private readonly m: Machine,
    private readonly leader: Leader,
    private readonly pairing: Pairing,
  ) {}

  loop(point: Point, entry: State, head: State, writes: ReadonlySet<string>): ((back: State) => void) | undefined {
    const { m } = this;
    const pair = this.pairing.standing("next", point);
    const old = pair && this.leader.loops.get(pair.old)?.shift();
    if (!pair || !old) return undefined;
    const relations = loopRelations(
      m.script,
      { entry: old.entry.cells, writes: old.writes },
      { entry: entry.cells, writes },
      (key) => !this.pairing.refuted.has(this.pairing.guess(pair, key)),
    );
    const tryAll = (left: State, right: State): void => {
      if (left.reach === FALSE || right.reach === FALSE) return;
      const reach = S.and(left.reach, right.reach);
      for (const { key, between } of relations)
        this.attempt(this.pairing.guess(pair, key), between(left.cells, right.cells, true), reach);
    };
    this.attempt(pair, old.entry.reach);
    tryAll(old.entry, entry);
    m.assume(S.and(old.entry.reach, ...relations.map(({ between }) => between(old.head.cells, head.cells, false))));
    return (back) => {
      this.attempt(pair, S.equal(back.reach, old.back!.reach), head.reach);
      tryAll(old.back!, back);
      m.script.assume(S.and(S.not(back.reach), S.not(old.back!.reach)));
    };
  }

  body(instance: Instance, entry: State): ((exit: State) => void) | undefined {
    const { m } = this;
    const pair = this.pairing.standing("next", instance.routine);
    if (!pair) return undefined;
    const old = this.partnerOf(pair, instance);
    if (!old) return void this.attempt(pair, FALSE, S.TRUE);
    this.activations.set(entry.cells, old.entry.cells);
    const argumentsOf = ({ routine }: Instance, { cells }: State): Cell[] =>
      routine.parameters.map(({ name }) => cells.get(name)!);
    const start = this.match(
      old,
      instance,
      [old.entry, argumentsOf(old.instance, old.entry)],
      [entry, argumentsOf(instance, entry)],
    );
    m.assume(start);
    return (exit) => {
      if (exit.reach === FALSE) return;
      this.attempt(pair, old.exit!.reach);
      if (old.exit!.reach === FALSE) return;
      const [left, right] = [
        resultsIn(this.leader.m, old.instance.routine, old.exit!.cells),
        resultsIn(m, instance.routine, exit.cells),
      ];
      this.attempt(pair, S.and(...left.map((cell, i) => agree(cell, right[i]))));
      for (const { key, between } of this.outputs(pair, old, instance)) {
        this.attempt(this.pairing.guess(pair, key), between(old.exit!.cells, exit.cells, true));
      }
    };
  }

  isPaired(routine: T.Routine): boolean {
    return this.pairing.standing("next", routine) !== undefined;
  }

  call(site: CallSite): void {
    const pair = this.pairing.standing("next", site.instance.routine);
    if (!pair) return;
    const old = this.partnerOf(pair, site.instance);
    if (!old) return this.attempt(pair, FALSE, S.TRUE);
    const own = activationOf(this.m);
    const activation = own === this.m.frames[0].entry ? this.leader.m.frames[0].entry : this.activations.get(own);
    const twins = this.leader.calls.filter(
      (call) => activation && call.instance === old.instance && call.activation === activation,
    );
    const matches = twins.map((twin) =>
      this.match(old, site.instance, [twin.before, twin.args], [site.before, site.args]),
    );
    this.attempt(pair, S.or(...matches));
    const outputs = this.outputs(pair, old, site.instance);
    twins.forEach((twin, i) => {
      const results = twin.results.map((cell, k) => agree(cell, site.results[k]));
      this.m.assume(
        S.implies(
          matches[i],
          S.and(...results, ...outputs.map(({ between }) => between(twin.after, site.after, false))),
        ),
      );
    });
  }

  /** The k-th choice of each program is the same choice, so a program with overlapping guards equals itself. */
  choice(arms: number): Term {
    const old = this.m.inLemma ? undefined : this.leader.choices.shift();
    return old?.arms === arms ? old.term : this.m.script.declare("choice", "Int");
  }

  private attempt(guess: object, claim: Term, reach = this.m.state.reach): void {
    this.m.trials.push({ facts: this.m.script.facts, reach, claim, guess });
  }

  private partnerOf(pair: Pair, instance: Instance): BodyRecord | undefined {
    if (!this.partners.has(instance)) this.partners.set(instance, this.leader.bodies.get(pair.old)?.shift());
    return this.partners.get(instance);
  }

  private shared(old: BodyRecord, next: Instance): [string, string][] {
    return counterparts(old.instance.changing, old.instance.declared.cells, next.changing, next.declared.cells);
  }

  private match(old: BodyRecord, next: Instance, ...[left, right]: (readonly [State, readonly Cell[]])[]): Term {
    const variables = this.shared(old, next).map(([a, b]) => agree(left[0].cells.get(a)!, right[0].cells.get(b)!));
    return S.and(left[0].reach, ...left[1].map((cell, i) => sameArgument(cell, right[1][i])), ...variables);
  }

  private outputs(pair: Pair, old: BodyRecord, next: Instance): Relation[] {
    return this.shared(old, next)
      .map(([a, b]): Relation => ({ key: `${a} ${b}`, between: (left, right) => agree(left.get(a)!, right.get(b)!) }))
      .filter(({ key }) => !this.pairing.refuted.has(this.pairing.guess(pair, key)));
  }
}
