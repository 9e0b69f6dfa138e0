/** What the translation needs to know about routines: what they touch, which recurse, which can be named in logic. */
import { bindingsOf } from "../../syntax/bindings.js";
import { boundNames } from "../../syntax/names.js";
import { type Code, contains, findAll, isLoop, walk } from "../../syntax/traverse.js";
import type { Node, Program, Routine } from "../../syntax/tree.js";
import { OUTPUT } from "./state.js";

export interface Footprint {
  /** Every variable that is read or written, in order of first mention. */
  readonly touches: Set<string>;
  readonly writes: Set<string>;
}

const cache = new WeakMap<Program, Routines>();

export function routinesOf(program: Program): Routines {
  if (!cache.has(program)) cache.set(program, new Routines(program));
  return cache.get(program)!;
}

export class Routines {
  readonly all = new Map<string, Routine>();
  /** Routines that a formula calls, directly or not, and that so need a name in the logic. */
  readonly inFormulas = new Set<string>();
  private readonly reached = new Map<string, Set<string>>();
  private readonly outer = new Map<string, Footprint>();

  constructor(private readonly program: Program) {
    for (const routine of findAll(program, "routine")) this.all.set(routine.name, routine);
    for (const routine of this.all.values()) {
      const reached = this.mentionedIn(routine);
      for (const name of reached) for (const next of this.mentionedIn(this.named(name))) reached.add(next);
      this.reached.set(routine.name, reached);
      this.outer.set(routine.name, { touches: new Set(), writes: new Set() });
    }
    while ([...this.all.values()].filter((routine) => this.widenFootprint(routine)).length > 0);
    const lemmas = [...this.all.values()].filter(({ role }) => role === "lemma");
    const lemmaUses = findAll(program, "invoke").filter(({ name }) => this.named(name).role === "lemma");
    const formulas = [...findAll(program, "note", "contract", "quantifier"), ...lemmas, ...lemmaUses];
    for (const { name } of findAll(formulas, "call")) {
      for (const used of [name, ...this.reached.get(name)!]) this.inFormulas.add(used);
    }
  }

  named(name: string): Routine {
    return this.all.get(name)!;
  }

  /** The routine and all that it calls, declares or names in a specification. */
  closure(routine: Routine): Routine[] {
    return [...new Set([routine.name, ...this.reached.get(routine.name)!])].map((name) => this.named(name));
  }

  isRecursive(routine: Routine): boolean {
    return this.reached.get(routine.name)!.has(routine.name);
  }

  /** The routines that are mutually recursive with this one, itself included, in source order. */
  component(routine: Routine): Routine[] {
    const reaches = (from: Routine, to: Routine): boolean => this.reached.get(from.name)!.has(to.name);
    return [...this.all.values()].filter((r) => r === routine || (reaches(r, routine) && reaches(routine, r)));
  }

  /** The outer variables that a call may touch. */
  footprintOf(routine: Routine): Footprint {
    return this.outer.get(routine.name)!;
  }

  /** The variables that the code touches, itself or through calls. */
  footprint(code: Code): Footprint {
    const bindings = bindingsOf(this.program);
    const [touches, writes] = [new Set<string>(), new Set<string>()];
    const write = (name: string): void => void (touches.add(name), writes.add(name));
    walk(code, (node) => {
      if (node.kind === "call" || node.kind === "invoke") {
        const callee = this.outer.get(node.name)!;
        for (const name of callee.touches) touches.add(name);
        for (const name of callee.writes) writes.add(name);
      } else if (node.kind === "variable" || node.kind === "index" || node.kind === "empty") {
        if (bindings.has(node.name)) touches.add(node.name);
      }
      if (node.kind === "push" || node.kind === "pop" || node.kind === "clear") write(node.name);
      if (node.kind === "assign" || node.kind === "pop") for (const target of node.targets) write(target.name);
      if (node.kind === "print") write(OUTPUT);
    });
    return { touches, writes };
  }

  isPure(routine: Routine): boolean {
    return this.footprintOf(routine).writes.size === 0;
  }

  /** No choice among true guards can affect it. */
  isDeterministic(routine: Routine): boolean {
    return !this.uses(
      routine,
      (node) => (node.kind === "guardedIf" || node.kind === "guardedLoop") && node.arms.length > 1,
    );
  }

  /** `all` and `some` stop early, so a run of them can pass though a later case would fault. */
  stopsEarly(routine: Routine): boolean {
    return this.uses(routine, (node) => node.kind === "quantifier" && node.quantifier !== "count");
  }

  /** A pure function that is one formula: it has no loop, jump, array, stack or procedure call. */
  isDefinable(routine: Routine): boolean {
    const isImperative = (node: Node): boolean =>
      isLoop(node) ||
      ["label", "array", "stack", "routine"].includes(node.kind) ||
      (node.kind === "invoke" && this.named(node.name).role !== "lemma");
    const own = this.component(routine).filter(({ role }) => role !== "lemma");
    return (
      routine.role === "function" && own.every((member) => this.isPure(member) && !contains(member.body, isImperative))
    );
  }

  private uses(routine: Routine, test: (node: Node) => boolean): boolean {
    let found = false;
    for (const used of this.closure(routine).filter(({ role }) => role !== "lemma")) {
      walk(used, (node) => {
        const isSkipped = node.kind === "note" || (node.kind === "contract" && node.role !== "requires");
        found ||= !isSkipped && test(node);
        return !isSkipped;
      });
    }
    return found;
  }

  private mentionedIn(routine: Routine): Set<string> {
    return new Set(
      findAll([...routine.contracts, ...routine.body], "call", "invoke", "routine").map(({ name }) => name),
    );
  }

  private widenFootprint(routine: Routine): boolean {
    const [known, found, locals] = [this.footprintOf(routine), this.footprint(routine), boundNames(routine)];
    const before = known.touches.size + known.writes.size;
    for (const name of found.touches) if (!locals.has(name)) known.touches.add(name);
    for (const name of found.writes) if (!locals.has(name)) known.writes.add(name);
    return known.touches.size + known.writes.size > before;
  }
}
