/** What code may read, write, print and call, through any depth of calls. */
import { bindingsOf, isConstant } from "../syntax/bindings.js";
import { boundNames } from "../syntax/names.js";
import { type Code, findAll, walk } from "../syntax/traverse.js";
import type { Node, Program, Routine } from "../syntax/tree.js";

/** Each name maps to the first node that does it, to point at. Names that the code itself binds are left out. */
export interface Effects {
  readonly reads: ReadonlyMap<string, Node>;
  readonly writes: ReadonlyMap<string, Node>;
  /** Every routine that it may reach, wherever declared. */
  readonly calls: ReadonlyMap<string, Node>;
  readonly prints?: Node;
}

interface Gathered extends Effects {
  readonly reads: Map<string, Node>;
  readonly writes: Map<string, Node>;
  readonly calls: Map<string, Node>;
  prints?: Node;
}

function note(map: Map<string, Node>, name: string, node: Node): void {
  if (!map.has(name)) map.set(name, node);
}

function gather(code: Code, ofRoutine: (name: string) => Effects | undefined, bound: ReadonlySet<string>): Gathered {
  const effects: Gathered = { reads: new Map(), writes: new Map(), calls: new Map() };
  const visit = (node: Node, parent?: Node): boolean => {
    switch (node.kind) {
      case "routine":
        return node === code && parent === undefined;
      case "note":
        return false;
      case "contract":
        return node.role === "requires";
      case "assign":
      case "pop":
        for (const target of node.targets) {
          if (target.kind === "index") walk(target.indices, visit);
          note(effects.writes, target.name, node);
        }
        if (node.kind === "assign") walk(node.values, visit);
        else for (const map of [effects.reads, effects.writes]) note(map, node.name, node);
        return false;
      case "push":
      case "clear":
        note(effects.writes, node.name, node);
        break;
      case "variable":
      case "index":
      case "empty":
        note(effects.reads, node.name, node);
        break;
      case "print":
        effects.prints ??= node;
        break;
      case "call":
      case "invoke": {
        note(effects.calls, node.name, node);
        const callee = ofRoutine(node.name);
        if (!callee) break;
        for (const part of ["reads", "writes", "calls"] as const) {
          for (const [name, at] of callee[part]) note(effects[part], name, at);
        }
        effects.prints ??= callee.prints;
        break;
      }
      default:
    }
    return true;
  };
  walk(code, visit);
  for (const map of [effects.reads, effects.writes]) {
    for (const name of map.keys()) if (bound.has(name)) map.delete(name);
  }
  return effects;
}

const sizeOf = (effects: Effects | undefined): number =>
  effects ? effects.reads.size + effects.writes.size + effects.calls.size + (effects.prints ? 1 : 0) : -1;

export class EffectAnalysis {
  private readonly routines = new Map<string, Effects>();
  private readonly known = new WeakMap<object, Effects>();

  constructor(private readonly program: Program) {
    const routines = findAll(program, "routine").map((routine) => ({ routine, bound: boundNames(routine) }));
    for (let growing = true; growing;) {
      growing = false;
      for (const { routine, bound } of routines) {
        const effects = gather(routine, (name) => this.routines.get(name), bound);
        growing ||= sizeOf(effects) > sizeOf(this.routines.get(routine.name));
        this.routines.set(routine.name, effects);
      }
    }
  }

  /** Of a routine: the effects of calling it. The code need not be part of the program, but its callees must. */
  of(code: Code): Effects {
    let effects = this.known.get(code);
    if (!effects) this.known.set(code, (effects = gather(code, (name) => this.routines.get(name), boundNames(code))));
    return effects;
  }

  /** Writes nothing outside itself and prints nothing. It may still fault or run for ever. */
  isPure(code: Code): boolean {
    const { writes, prints } = this.of(code);
    return writes.size === 0 && !prints;
  }

  isRecursive(routine: Routine): boolean {
    return this.of(routine).calls.has(routine.name);
  }

  /** The variables, arrays and stacks that the code reads, other than inputs. */
  changingReads(code: Code): string[] {
    const bindings = bindingsOf(this.program);
    return [...this.of(code).reads.keys()].filter((name) => !isConstant(bindings.get(name)));
  }

  /** A name that `writer` may write and `reader` may read. */
  interference(writer: Code, reader: Code): string | undefined {
    const { reads } = this.of(reader);
    for (const name of this.of(writer).writes.keys()) if (reads.has(name)) return name;
    return undefined;
  }

  /** May the two run in either order? Jumps are the caller's concern. */
  commute(a: Code, b: Code): boolean {
    const [first, second] = [this.of(a), this.of(b)];
    if ((first.prints && second.prints) || this.interference(a, b) || this.interference(b, a)) return false;
    return ![...first.writes.keys()].some((name) => second.writes.has(name));
  }
}

const cache = new WeakMap<Program, EffectAnalysis>();

export function effectsOf(program: Program): EffectAnalysis {
  let analysis = cache.get(program);
  if (!analysis) cache.set(program, (analysis = new EffectAnalysis(program)));
  return analysis;
}
