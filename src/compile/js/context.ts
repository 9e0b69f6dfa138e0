/** The state of one translation to JavaScript, and the ways in which its two uses differ. */
import type { Check } from "../../run/faults.js";
import type * as T from "../../syntax/tree.js";
import { atom, type Code, type Lines } from "../code.js";
import { Identifiers } from "../identifiers.js";
import type { Plan } from "../plan.js";
import { COMMON, STANDALONE } from "./library.js";

/** A range of indices, as code that may be evaluated any number of times. */
export interface Dimension {
  readonly low: Code;
  readonly high: Code;
  readonly length: Code;
  /** The lower bound as the source has it, if there is one. */
  readonly from?: T.Expression;
}

export interface Layout {
  /** `undefined` for a `symbol` dimension. */
  readonly dimensions: readonly (Dimension | undefined)[];
  /** What an entry that was never written shows: nothing, a zero that no entry can be, or the fill of a sparse array. */
  readonly unwritten: "impossible" | "undefined" | "zero" | Code;
  /** Is it a typed array over symbols, which is replaced by a longer one when a write needs that? */
  readonly grows?: boolean;
}

/** A compiled run counts and has limits, and an emitted module is for reading. Code for a fault throws. */
export interface Dialect {
  /** Expressions that count a step, and at a loop check the limit. */
  step(loop?: T.Node): string[];
  jump(node: T.Node): Lines;
  /** The right side of a comparison of symbols. */
  compared(right: Code): Code;
  requirement(check: Lines): Lines;
  /** A routine's hidden parameters, the arguments for them, and what it does first. */
  readonly depthParameters: readonly string[];
  readonly depthArguments: readonly string[];
  enter(routine: T.Routine): Lines;

  badEntry(node: T.Index, indices: readonly Code[], layout: Layout): Code;
  unset(node: T.Variable): Code;
  emptyStack(node: T.Pop): Code;
  noReturn(node: T.Routine): Code;
  noArm(node: T.NodeOf<"case">, subject: Code): Code;
  failed(node: Check): Code;
  /** The last argument of `div` and `mod`, for their fault. */
  place(node: T.Node): string;

  newStack(node: T.NodeOf<"stack">): string;
  readonly stackSize: string;
  push(stack: string, values: readonly Code[]): Lines;
  clear(stack: string): string;
  /** Comes before an array is made. */
  admit(node: T.ArrayDeclaration, layout: Layout): Lines;
  newEntries(length: Code): string;

  /** A value on its way out of the run. */
  scalar(code: Code, type: T.ScalarType): Code;
  array(node: T.Variable, layout: Layout): Code;
  print(node: T.Node, values: readonly Code[]): string;
}

const RESERVED = new Set([
  ...`arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof var void while with yield async undefined Infinity NaN Array
  ArrayBuffer BigInt Error Int32Array Math Number RangeError String TextEncoder TypeError Uint8Array console print`.split(
    /\s+/,
  ),
  ...Object.keys(COMMON),
  ...Object.keys(STANDALONE),
]);

export function spell(name: string): string {
  const legal = name.replace(/\P{ID_Continue}/gu, "_").replace(/^(?!\p{ID_Start})/u, "_");
  return RESERVED.has(legal) ? `${legal}_` : legal;
}

export class Context {
  readonly names: Identifiers;
  readonly dialect: Dialect;
  readonly layouts = new Map<string, Layout>();
  /** The statements that jump to each label from where the translation stands. */
  readonly jumps = new Map<string, Lines>();
  routine: T.Routine | undefined;
  private temporaries: string[] = [];

  /** With `deep`, recursive routines are generators. */
  constructor(
    readonly plan: Plan,
    readonly deep: boolean,
    dialect: (context: Context) => Dialect,
  ) {
    this.names = new Identifiers(plan, { spell, isScoped: () => true });
    this.dialect = dialect(this);
  }

  variable(name: string): Code {
    return atom(this.names.of(name));
  }

  /** A variable of the present function, for a value that an expression needs twice. */
  temporary(): string {
    const name = `$${this.temporaries.length + 1}`;
    this.temporaries.push(name);
    return name;
  }

  /** The body of a function, with its temporaries declared. */
  body(routine: T.Routine | undefined, write: () => Lines): Lines {
    const outer = [this.routine, this.temporaries] as const;
    [this.routine, this.temporaries] = [routine, []];
    const lines = write();
    const declared = this.temporaries.length > 0 ? [`let ${this.temporaries.join(", ")};`] : [];
    [this.routine, this.temporaries] = outer;
    return [...declared, ...lines];
  }

  /** Is this call made by yielding it? */
  yields(callee: string): boolean {
    return this.deep && this.plan.usage.isRecursiveCall(this.routine?.name, callee);
  }
}
