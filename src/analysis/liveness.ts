/** Which variables may still be read. An array is live while any entry may be, and only `S := empty` ends a stack. */
import { boundNames } from "../syntax/names.js";
import { type Code, children, findAll } from "../syntax/traverse.js";
import type { Node, Program, Routine, Sequence, Statement } from "../syntax/tree.js";
import { type EffectAnalysis, effectsOf } from "./effects.js";

type Names = ReadonlySet<string>;
const NONE: Names = new Set();

function union(a: Names, b: Iterable<string>): Names {
  let result: Set<string> | undefined;
  for (const name of b) if (!a.has(name)) (result ??= new Set(a)).add(name);
  return result ?? a;
}

function without(a: Names, b: Iterable<string>): Names {
  let result: Set<string> | undefined;
  for (const name of b) if (a.has(name)) (result ??= new Set(a)).delete(name);
  return result ?? a;
}

interface Summary {
  /** Read before they are written. */
  exposed: Names;
  /** Written on some paths only, or exposed. */
  surviving: Names;
  /** Live after some call. */
  afterCalls: Names;
}

export class Liveness {
  private readonly effects: EffectAnalysis;
  private readonly summaries = new Map<string, Summary>();
  private readonly routines = new Map<string, Routine>();
  private readonly points = new Map<Node, { before: Names; after: Names }>();
  private heads = new Map<Node | string, Names>();
  private atReturn = NONE;
  private recording = false;
  private growing = false;

  constructor(program: Program) {
    this.effects = effectsOf(program);
    for (const routine of findAll(program, "routine")) {
      this.routines.set(routine.name, routine);
      this.summaries.set(routine.name, { exposed: NONE, surviving: NONE, afterCalls: NONE });
    }
    this.untilStable(() => {
      for (const [name, routine] of this.routines) {
        const summary = this.summaries.get(name)!;
        const written = new Set(this.effects.of(routine).writes.keys());
        summary.exposed = this.grow(summary.exposed, this.entryOf(routine, NONE));
        summary.surviving = this.grow(summary.surviving, this.entryOf(routine, written));
      }
    });
    this.recording = true;
    this.untilStable(() => {
      this.body(program.body, NONE);
      for (const [name, routine] of this.routines) this.entryOf(routine, this.summaries.get(name)!.afterCalls);
    });
  }

  before(statement: Statement): Names {
    return this.points.get(statement)!.before;
  }

  after(statement: Statement): Names {
    return this.points.get(statement)!.after;
  }

  /** The outer names that are live after some call of the routine. */
  afterCalls(routine: Routine): Names {
    return this.summaries.get(routine.name)!.afterCalls;
  }

  /** The outer names whose value on entry matters, when `wanted` are read after the call. */
  neededBy(routine: Routine, wanted: Iterable<string>): Names {
    const { exposed, surviving } = this.summaries.get(routine.name)!;
    const { writes } = this.effects.of(routine);
    return union(
      exposed,
      [...wanted].filter((name) => !writes.has(name) || surviving.has(name)),
    );
  }

  private untilStable(pass: () => void): void {
    const outer = this.growing;
    do {
      this.growing = false;
      pass();
    } while (this.growing);
    this.growing = outer;
  }

  private grow(old: Names, more: Names): Names {
    const grown = union(old, more);
    this.growing ||= grown !== old;
    return grown;
  }

  private entryOf(routine: Routine, atExit: Names): Names {
    const own = boundNames(routine);
    const requirements = routine.contracts.filter((contract) => contract.role === "requires");
    return without(this.evaluating(requirements, this.body(routine.body, without(atExit, own))), own);
  }

  /** Loops and labels take what was live at their heads in the pass before, until that settles. */
  private body(body: Sequence, atExit: Names): Names {
    this.heads = new Map();
    this.atReturn = atExit;
    for (;;) {
      const known = this.headsSize();
      const live = this.sequence(body, atExit);
      if (this.headsSize() === known) return live;
    }
  }

  private headsSize(): number {
    let size = 0;
    for (const names of this.heads.values()) size += names.size;
    return size;
  }

  private head(key: Node | string, live: Names = NONE): Names {
    const grown = union(this.heads.get(key) ?? NONE, live);
    this.heads.set(key, grown);
    return grown;
  }

  private sequence(sequence: Sequence, atEnd: Names): Names {
    return sequence.reduceRight((after, statement) => {
      const before = this.statement(statement, after);
      if (this.recording) {
        // A node that stands in two places is live for both.
        const seen = this.points.get(statement);
        this.points.set(statement, {
          before: union(before, seen?.before ?? NONE),
          after: union(after, seen?.after ?? NONE),
        });
      }
      return before;
    }, atEnd);
  }

  private statement(node: Statement, after: Names): Names {
    switch (node.kind) {
      case "assign":
      case "pop": {
        const scalars = node.targets.filter((target) => target.kind === "variable").map((target) => target.name);
        const stored = without(after, scalars);
        const live = node.kind === "pop" ? union(stored, [node.name]) : this.evaluating(node.values, stored);
        return this.evaluating(node.targets.flatMap(children), live);
      }
      case "clear":
        return without(after, [node.name]);
      case "block": {
        const arrays = node.declarations.filter((declaration) => declaration.kind === "array");
        const declared = node.declarations.map((declaration) => declaration.name);
        return without(this.evaluating(arrays, this.sequence(node.body, after)), declared);
      }
      case "if":
        return this.evaluating(
          node.test,
          union(this.sequence(node.consequent, after), this.sequence(node.alternative, after)),
        );
      case "guardedIf":
      case "case":
      case "guardedLoop": {
        const isLoop = node.kind === "guardedLoop";
        const next = isLoop ? this.head(node) : after;
        let live = isLoop ? after : NONE;
        for (const arm of node.arms) live = union(live, this.sequence(arm.body, next));
        const tests = node.arms.flatMap((arm) => (arm.kind === "guardedArm" ? arm.test : arm.values));
        live = this.evaluating(node.kind === "case" ? [node.subject, ...tests] : tests, live);
        return isLoop ? this.head(node, live) : live;
      }
      case "while":
        return this.head(node, this.evaluating(node.test, union(after, this.sequence(node.body, this.head(node)))));
      case "repeat":
        return this.head(node, this.sequence(node.body, this.evaluating(node.test, union(after, this.head(node)))));
      case "for": {
        const live = union(after, without(this.sequence(node.body, this.head(node)), [node.name]));
        return this.evaluating([node.from, node.to], this.head(node, live));
      }
      case "invoke":
        this.noteCall(node.name, after);
        return this.evaluating(node.args, this.neededBy(this.routines.get(node.name)!, after));
      case "label":
        return this.head(node.name, after);
      case "goto":
        return this.head(node.name);
      case "return":
        return this.evaluating(node.values, this.atReturn);
      case "push":
      case "print":
      case "assert":
      case "skip":
        return this.evaluating(children(node), after);
    }
  }

  /** A call within an expression may be skipped, so it ends no variable's life. */
  private evaluating(code: Code, after: Names): Names {
    const { reads, calls } = this.effects.of(code);
    const live = union(after, reads.keys());
    for (const name of calls.keys()) this.noteCall(name, live);
    return live;
  }

  private noteCall(name: string, after: Names): void {
    const summary = this.summaries.get(name)!;
    if (this.recording) summary.afterCalls = this.grow(summary.afterCalls, after);
  }
}

const cache = new WeakMap<Program, Liveness>();

export function livenessOf(program: Program): Liveness {
  let liveness = cache.get(program);
  if (!liveness) cache.set(program, (liveness = new Liveness(program)));
  return liveness;
}
