/**
 * One symbolic run of a program. Each check becomes a goal, if it is claimed, and is then assumed: the first check to
 * fail in a real run is one whose goal is invalid.
 */
import type * as T from "../../syntax/tree.js";
import { type Types, typesOf } from "../../syntax/types.js";
import { Definitions, type Instance, parametersOf } from "./definitions.js";
import { type Scope, holds } from "./formulas.js";
import { type Routines, routinesOf } from "./routines.js";
import { type Goal, type Script, Unsupported } from "./script.js";
import { type Cell, type Cells, DEAD, type State, merge, withCells } from "./state.js";
import * as S from "./terms.js";
import { FALSE, TRUE, type Term } from "./terms.js";

export type CheckKind =
  | "bounds"
  | "set"
  | "pop"
  | "divisor"
  | "arm"
  | "returns"
  | "defined"
  | "assert"
  | "requires"
  | "invariantHolds"
  | "invariantKept"
  | "ensures"
  | "decreases"
  | "ends"
  | "agrees";

export interface Check {
  readonly kind: CheckKind;
  readonly node: T.Node;
  /** The routines that are running, outermost first. */
  readonly within: readonly T.Routine[];
  /** For `requires`, `decreases` and `ends` at a call. */
  readonly callee?: T.Routine;
}

/** A loop, a label that is jumped back to, or a routine. */
export type Point = T.Loop | T.NodeOf<"label"> | T.Routine;

/** Facts proposed for inference. Each must be the same object from one run to the next. */
export interface Guesses {
  /** Invariants of a loop, or preconditions of a routine. */
  before(point: Point): readonly T.Expression[];
  after(routine: T.Routine): readonly T.Expression[];
  /** Quantities that may decrease, by a key that mutually recursive routines share. */
  measures(point: Point): ReadonlyMap<string, T.Expression>;
  /** A floor for them, and for induction. */
  readonly floor: bigint;
}

export interface Policy {
  /** `claimed`: the user's invariants, `ensures` and measures are checks. `ignored`: only those of lemmas are. */
  readonly annotations: "claimed" | "ignored";
  /** `all`: every fault and every loop is checked, which lets a function's contract say that it ends. */
  readonly claims: "all" | "none" | ((check: Check) => boolean);
  readonly guesses: Guesses;
  /** Give the solver the body of every pure function, and not only of those that formulas call. It costs time. */
  readonly unfoldsAll?: boolean;
  /** Unroll loops and recursion this often, and drop the paths that go further. This finds inputs and proves nothing. */
  readonly unroll?: number;
}

/** One way round a loop or a recursion, with each measure before and after. */
export interface Transition extends Omit<Goal, "claim"> {
  readonly check: Check;
  readonly cycle: Point;
  readonly measures: ReadonlyMap<string, readonly [before: Term, after: Term]>;
}

export interface CallSite {
  readonly instance: Instance;
  readonly before: State;
  readonly args: readonly Cell[];
  readonly after: Cells;
  readonly results: readonly Cell[];
}

/** Ties a run to that of another program. */
export interface Coupling {
  /** If the loop runs in step with another, the function to call at its back edge. It then answers for termination. */
  loop(point: Point, entry: State, head: State, writes: ReadonlySet<string>): ((back: State) => void) | undefined;
  /** If the routine runs in step with another, the function to call at its exit. */
  body(instance: Instance, entry: State): ((exit: State) => void) | undefined;
  isPaired(routine: T.Routine): boolean;
  call(site: CallSite): void;
  /** Which of several true guards is preferred. */
  choice(arms: number): Term;
}

export interface Frame {
  readonly routine?: T.Routine;
  /** Set when the body is checked once for all calls. */
  readonly entry?: Cells;
  readonly jumps: Map<string, State[]>;
  readonly exits: State[];
}

export interface Exit {
  readonly state: State;
  readonly values: readonly Cell[];
}

const MOST_STATEMENTS = 6000;

export class Machine {
  state: State = DEAD;
  readonly frames: Frame[] = [{ jumps: new Map(), exits: [] }];
  readonly goals: (Goal & { readonly check: Check })[] = [];
  /** What must hold for a guess to be kept. */
  readonly trials: (Goal & { readonly guess: object })[] = [];
  readonly transitions: Transition[] = [];
  /** The ways in which the algorithm ends. */
  readonly exits: Exit[] = [];
  /** When unrolling: the paths that were dropped. */
  readonly overruns: Term[] = [];
  readonly types: Types;
  readonly routines: Routines;
  readonly definitions: Definitions;
  coupling: Coupling | undefined;
  private statements = 0;

  constructor(
    readonly program: T.Program,
    readonly script: Script,
    readonly policy: Policy,
  ) {
    this.types = typesOf(program);
    this.routines = routinesOf(program);
    this.definitions = new Definitions(script, this.types, this.routines, policy.unfoldsAll ?? false);
  }

  get frame(): Frame {
    return this.frames.at(-1)!;
  }

  get isLive(): boolean {
    return this.state.reach !== FALSE;
  }

  /** No run enters a lemma, so nothing in one may be taken on trust. */
  get inLemma(): boolean {
    return this.frames.some(({ routine }) => routine?.role === "lemma");
  }

  get readsAnnotations(): boolean {
    return this.policy.annotations === "claimed" || this.inLemma;
  }

  spend(at: T.Node): void {
    if (++this.statements > MOST_STATEMENTS) throw new Unsupported("the conditions grow too large", at.span);
  }

  cell(name: string, at: T.Node): Cell {
    const cell = this.state.cells.get(name);
    if (!cell) throw new Unsupported("this is used before it exists", at.span);
    return cell;
  }

  set(name: string, cell: Cell): void {
    if (!this.isLive) return;
    const parts = cell.parts.map((part, i) =>
      i === 1 && part.startsWith("((as") ? part : this.script.name(name, cell.sorts[i], part),
    );
    this.state = { reach: this.state.reach, cells: withCells(this.state.cells, [[name, { ...cell, parts }]]) };
  }

  assume(fact: Term): void {
    this.script.assume(S.implies(this.state.reach, fact));
  }

  goal(claim: Term): Goal {
    return { facts: this.script.facts, reach: this.state.reach, claim };
  }

  checkAt(kind: CheckKind, node: T.Node, callee?: T.Routine): Check {
    return { kind, node, callee, within: this.frames.flatMap(({ routine }) => routine ?? []) };
  }

  isClaimed(check: Check): boolean {
    const { claims } = this.policy;
    return claims === "all" || this.inLemma || (claims !== "none" && claims(check));
  }

  /** `passed` is what a run that gets past the check has shown, where that is less than the claim. */
  check(kind: CheckKind, node: T.Node, claim: Term, passed = claim): void {
    if (!this.isLive || claim === TRUE) return;
    const check = this.checkAt(kind, node);
    const isClaimed = this.isClaimed(check);
    if (isClaimed) this.goals.push({ ...this.goal(claim), check });
    this.assume(isClaimed ? claim : passed);
  }

  /** Checks a formula. One that is not claimed must be one that runs evaluate. */
  checkFormula(check: Check, formula: T.Expression, view: Partial<Scope> = {}): void {
    if (!this.isLive) return;
    const isClaimed = this.isClaimed(check);
    if (isClaimed) {
      const claim = holds(formula, this.scope(view, true), "goal");
      this.goals.push({ ...this.goal(claim), check });
    }
    this.assume(holds(formula, this.scope(view, !isClaimed), isClaimed ? "fact" : "passed"));
  }

  tryGuesses(guesses: readonly T.Expression[], view: Partial<Scope> = {}): void {
    if (!this.isLive) return;
    for (const guess of guesses) {
      const claim = holds(guess, this.scope(view, true), "goal");
      if (claim !== TRUE) this.trials.push({ ...this.goal(claim), guess });
    }
  }

  conjunction(formulas: readonly T.Expression[], view: Partial<Scope> = {}): Term {
    return S.and(...formulas.map((formula) => holds(formula, this.scope(view), "fact")));
  }

  /** With `callsCount`, a function's guessed preconditions must hold where the formula calls it. */
  scope(view: Partial<Scope> = {}, callsCount = false): Scope {
    const { script, types, definitions } = this;
    const call: Scope["call"] = (node, args, scope) => {
      const routine = this.routines.named(node.name);
      const guesses = callsCount && this.isSummarized(routine) ? this.policy.guesses.before(routine) : [];
      for (const guess of guesses) {
        const claim = holds(guess, this.scope({ cells: scope.cells, locals: parametersOf(routine, args) }), "goal");
        this.trials.push({ ...this.goal(S.implies(scope.path, claim)), guess });
      }
      return definitions.callIn(scope, node, args);
    };
    const cells = this.state.cells;
    return { script, types, cells, locals: new Map(), bound: [], guard: TRUE, path: TRUE, needs: [], call, ...view };
  }

  /** Is the routine checked once and known by its contract, rather than copied to each call? */
  isSummarized(routine: T.Routine): boolean {
    if (this.policy.unroll !== undefined) return false;
    return (
      routine.role === "lemma" ||
      this.routines.isRecursive(routine) ||
      this.stated(routine, "ensures").length > 0 ||
      (this.routines.inFormulas.has(routine.name) && !this.routines.isDefinable(routine))
    );
  }

  /** The user's contracts that count in this run. */
  stated(routine: T.Routine, role: T.Contract["role"]): T.Contract[] {
    const counts = role === "requires" || routine.role === "lemma" || this.policy.annotations === "claimed";
    return counts ? routine.contracts.filter((contract) => contract.role === role) : [];
  }

  /** Keeps to the paths on which the test holds, and returns the others. */
  split(test: Term): State {
    const { reach, cells } = this.state;
    const named = this.script.name("test", "Bool", test);
    const side = (condition: Term): State => ({
      reach: this.script.name("reach", "Bool", S.and(reach, condition)),
      cells,
    });
    this.state = side(named);
    return side(S.not(named));
  }

  /** Runs each action on its side of the test, and joins the sides. */
  branch(test: Term, consequent: () => void, alternative: () => void): void {
    const { reach } = this.state;
    const otherwise = this.split(test);
    const sides = [this.state, otherwise].map((start, i) => {
      this.state = start;
      if (this.isLive) (i === 0 ? consequent : alternative)();
      return { start, end: this.state };
    });
    const isWhole = sides.every(({ start, end }) => start.reach === end.reach);
    this.state = merge(
      this.script,
      sides.map(({ end }) => end),
      isWhole ? reach : undefined,
    );
  }

  /** Ends the current path, and returns it to be continued elsewhere. */
  leave(): State {
    const { state } = this;
    this.state = { reach: FALSE, cells: state.cells };
    return state;
  }

  join(states: readonly State[]): void {
    const joined = merge(this.script, states);
    this.state = joined.reach === FALSE ? { reach: FALSE, cells: this.state.cells } : joined;
  }
}
