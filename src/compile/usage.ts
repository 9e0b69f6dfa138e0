/** Who calls whom, and which variables routines share: what code generation needs to know of names. */
import { bindingsOf } from "../syntax/bindings.js";
import { type Code, contains, walk } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";

/** Visits the code that a run can execute: no lemma or use of one, no note, and no contract but `requires`. */
export function walkRun(program: T.Program, code: Code, visit: (node: T.Node) => unknown): void {
  walk(code, (node) => {
    const subject = node.kind === "invoke" ? bindingsOf(program).get(node.name)!.binder! : node;
    if (subject.kind === "routine" && subject.role === "lemma") return false;
    if (node.kind === "note" || (node.kind === "contract" && node.role !== "requires")) return false;
    return visit(node);
  });
}

export const hasCall = (code: Code): boolean => contains(code, (node) => node.kind === "call");

interface Direct {
  readonly names: Set<string>;
  readonly callees: Set<string>;
  /** Does it print, or write what it does not own? */
  hasEffects: boolean;
}

export class Usage {
  /** The routines that the algorithm can reach. */
  readonly routines: T.Routine[] = [];
  /** Variables, arrays and stacks that are used by a routine that does not own them. */
  readonly captured = new Set<string>();
  /** Those of them that such a routine writes. */
  readonly shared = new Set<string>();
  /** The arrays that are printed or returned whole. */
  readonly shownWhole = new Set<string>();
  prints = false;
  private readonly direct = new Map<string | undefined, Direct>();
  /** For each routine on a cycle of calls, a name for its strongly connected component. */
  private readonly cycles = new Map<string, string>();

  constructor(private readonly program: T.Program) {
    this.survey(program);
    for (const routine of this.routines) this.survey(routine);
    this.findCycles();
  }

  isReached(routine: string): boolean {
    return this.direct.has(routine);
  }

  isRecursive(routine: string): boolean {
    return this.cycles.has(routine);
  }

  get hasRecursion(): boolean {
    return this.cycles.size > 0;
  }

  /** Can this call lead back to its caller? */
  isRecursiveCall(caller: string | undefined, callee: string): boolean {
    return caller !== undefined && this.isRecursive(callee) && this.cycles.get(caller) === this.cycles.get(callee);
  }

  /** Can a call in this code print, or change a variable? */
  hasEffects(code: Code): boolean {
    return [...this.reachedFrom(code)].some((name) => this.direct.get(name)?.hasEffects);
  }

  /** A declaration that may be needed before the run has come to it, which only the interpreter copes with. */
  usedTooEarly(): T.Declaration | undefined {
    const bindings = bindingsOf(this.program);
    let found: T.Declaration | undefined;
    for (const name of this.reachedFrom(this.program.contracts)) found ??= bindings.get(name)!.binder as T.Routine;
    walkRun(this.program, this.program.body, (node) => {
      if (node.kind !== "block") return;
      const arrays = node.declarations.filter((declaration) => declaration.kind === "array");
      arrays.forEach((array, i) => {
        const names = new Set(
          [...this.reachedFrom(array)].flatMap((name) => [...(this.direct.get(name)?.names ?? [])]),
        );
        if (names.size > 0) found ??= arrays.slice(i).find((later) => names.has(later.name));
      });
    });
    return found;
  }

  private reachedFrom(code: Code): Set<string> {
    const reached = new Set<string>();
    walkRun(this.program, code, (node) => {
      if (node.kind === "call" || node.kind === "invoke") reached.add(node.name);
    });
    for (const name of reached) for (const callee of this.direct.get(name)?.callees ?? []) reached.add(callee);
    return reached;
  }

  private entry(name: string | undefined): Direct {
    const direct = this.direct.get(name) ?? { names: new Set(), callees: new Set(), hasEffects: false };
    this.direct.set(name, direct);
    return direct;
  }

  private survey(unit: T.Program | T.Routine): void {
    const bindings = bindingsOf(this.program);
    const owner = unit.kind === "routine" ? unit : undefined;
    const direct = this.entry(owner?.name);
    const write = (name: string): void => {
      if (bindings.get(name)!.owner === owner) return;
      this.shared.add(name);
      direct.hasEffects = true;
    };
    walkRun(this.program, [...unit.contracts, ...unit.body], (node) => {
      if (node.kind === "routine") return false;
      if (node.kind === "assign" || node.kind === "pop") for (const target of node.targets) write(target.name);
      if (node.kind === "push" || node.kind === "pop" || node.kind === "clear") write(node.name);
      if (node.kind === "print") this.prints = direct.hasEffects = true;
      if (node.kind === "print" || node.kind === "return") {
        for (const value of node.values) if (value.kind === "variable") this.shownWhole.add(value.name);
      }
      const binding = "name" in node ? bindings.get(node.name) : undefined;
      if (binding?.binder?.kind === "routine") {
        if (!this.isReached(binding.name)) this.routines.push(binding.binder);
        this.entry(binding.name);
        direct.callees.add(binding.name);
      } else if (binding && node.kind !== "label" && node.kind !== "goto") {
        direct.names.add(binding.name);
        if (binding.owner !== owner) this.captured.add(binding.name);
      }
      return true;
    });
  }

  /** Kosaraju's two searches, without recursion, since a chain of calls may be thousands long. */
  private findCycles(): void {
    const callers = new Map(this.routines.map(({ name }) => [name, [] as string[]]));
    const finished: string[] = [];
    const seen = new Set<string>();
    const path = [{ name: "", callees: this.entry(undefined).callees.values() }];
    while (path.length > 0) {
      const top = path.at(-1)!;
      const { value: callee } = top.callees.next();
      if (callee === undefined) finished.push(path.pop()!.name);
      else {
        if (path.length > 1) callers.get(callee)!.push(top.name);
        if (!seen.has(callee)) path.push({ name: callee, callees: this.entry(callee).callees.values() });
        seen.add(callee);
      }
    }
    for (const root of finished.reverse()) {
      if (!seen.delete(root)) continue;
      const members = [root];
      for (const member of members) members.push(...callers.get(member)!.filter((caller) => seen.delete(caller)));
      if (members.length > 1 || this.entry(root).callees.has(root))
        for (const name of members) this.cycles.set(name, root);
    }
  }
}
