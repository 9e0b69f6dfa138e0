/**
 * The state of one translation to C. C has no nested functions, so whatever an inner routine uses of an outer one is a
 * variable of the file. A recursive routine saves its own such variables on entry and restores them as it leaves.
 */
import { type Binding, isArray } from "../../syntax/bindings.js";
import { sourceName } from "../../syntax/names.js";
import type * as T from "../../syntax/tree.js";
import { atom, type Code, type Lines } from "../code.js";
import { Identifiers } from "../identifiers.js";
import { lineOf, type Plan } from "../plan.js";
import { walkRun } from "../usage.js";
import { COMMAND_LINE } from "./command-line.js";
import { SUPPORT } from "./library.js";

export const SCALAR_TYPES: Readonly<Record<T.ScalarType, string>> = {
  integer: "int64_t",
  boolean: "bool",
  symbol: "Symbol",
};

const RESERVED = new Set([
  ...`alignas alignof asm auto bool break case char const constexpr continue default do double else enum errno extern false
  float for free goto i386 if inline int linux long main nullptr register restrict return short signed sizeof static stderr
  stdin stdout struct switch true typedef typeof union unix unsigned void volatile while depth done output result write_rows
  j0 j1 jn y0 y1 yn`.split(/\s+/),
  ...Object.keys(SUPPORT),
  ...Object.keys(COMMAND_LINE),
]);

const GREEK =
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon
  phi chi psi omega`.split(/\s+/);

function inAscii(letter: string): string {
  const greek = GREEK[letter.toLowerCase().codePointAt(0)! - "α".codePointAt(0)!];
  if (greek) return letter === letter.toLowerCase() ? greek : greek[0].toUpperCase() + greek.slice(1);
  return /^[a-z]/i.exec(letter.normalize("NFD"))?.[0] ?? `u${letter.codePointAt(0)!.toString(16)}`;
}

export const asciiName = (name: string): string => name.replace(/\W/gu, inAscii).replace(/^(?![a-z])/i, "v");

/** The C library may have a macro for any name like `EOF` or `size_t`, and a function for any longer name. */
function spell(name: string, isOfFile: boolean): string {
  const legal = asciiName(name);
  const mayClash = RESERVED.has(legal) || /^[A-Z]{2}.|^[A-Z].*_|_t$|^(sched|si|sa)_|^[A-Z]\d[A-Z]/.test(legal);
  return mayClash || (isOfFile && legal.length > 2) ? `${legal}_` : legal;
}

/** A string literal. `??` is escaped against trigraphs. */
export function quoted(text: string): string {
  const escaped = text.replace(/["\\]|\?(?=\?)|(?<=\?)\?/g, "\\$&");
  return `"${escaped.replace(/\p{Cc}|\p{Cf}/gu, " ")}"`;
}

export interface Variable {
  readonly type: string;
  readonly name: string;
}

export const declared = ({ type, name }: Variable): string =>
  type.endsWith("*") ? `${type}${name}` : `${type} ${name}`;

export class Context {
  readonly names: Identifiers;
  /** The functions that quantifiers have become. */
  readonly lifted: Lines[] = [];
  /** The names whose values are read, so that C will not warn of them. */
  readonly read = new Set<string>();
  readonly usedLabels = new Set<string>();
  routine: T.Routine | undefined;
  /** Has the present function nothing to free or restore? */
  leavesDirectly = true;
  private temporaries: Variable[] = [];
  /** For each variable that may be read while unset, the one that says whether it is set. */
  private readonly flags = new Map<string, string>();
  private readonly resultTypes = new Map<string, string>();

  constructor(readonly plan: Plan) {
    const isOfFile = (binding?: Binding): boolean =>
      binding !== undefined && (binding.kind === "routine" || this.isStatic(binding.name));
    this.names = new Identifiers(plan, {
      spell: (name, binding) => spell(name, isOfFile(binding)),
      isScoped: (binding) => ["parameter", "for", "quantifier"].includes(binding.kind) && !isOfFile(binding),
    });
    walkRun(plan.program, plan.program, (node) => {
      if (node.kind === "goto") this.usedLabels.add(node.name);
      if (node.kind === "variable" && plan.mayBeUnset(node) && !this.flags.has(node.name)) {
        this.flags.set(node.name, this.names.fresh(`${sourceName(node.name)}_is_set`));
      }
    });
  }

  isStatic(name: string): boolean {
    return this.plan.usage.captured.has(name);
  }

  flagOf(name: string): string | undefined {
    return this.flags.get(name);
  }

  variable(name: string): Code {
    this.read.add(name);
    return atom(this.names.of(name));
  }

  typeOf(name: string): string {
    const binding = this.plan.bindings.get(name)!;
    const { binder } = binding;
    if (binder?.kind === "stack") return "Stack";
    if (binder?.kind === "array") return binder.bounds.some(({ kind }) => kind === "alphabet") ? "Table *" : "Array";
    const type = this.plan.types.ofName(name);
    return isArray(binding) ? (type === "symbol" ? "Text" : "Numbers") : SCALAR_TYPES[type];
  }

  /** The C variables that hold a name: its value and perhaps its flag. */
  storageOf(name: string): Variable[] {
    const flag = this.flags.get(name);
    return [{ type: this.typeOf(name), name: this.names.of(name) }, ...(flag ? [{ type: "bool", name: flag }] : [])];
  }

  /** Several results are a struct, with the fields `value1`, `value2` and so on. */
  resultTypeOf(routine: string): string {
    const types = this.plan.types.ofResults(routine);
    if (types.length < 2) return types.length === 0 ? "void" : SCALAR_TYPES[types[0]];
    if (!this.resultTypes.has(String(types.length)))
      this.resultTypes.set(String(types.length), this.names.fresh(`Values${types.length}`));
    return this.resultTypes.get(String(types.length))!;
  }

  get tupleTypes(): Lines[] {
    return [...this.resultTypes].map(([count, name]) => [
      "typedef struct {",
      `  int64_t ${Array.from({ length: Number(count) }, (_, i) => `value${i + 1}`).join(", ")};`,
      `} ${name};`,
    ]);
  }

  /** A variable of the present function. */
  temporary(suggestion: string, type = "int64_t"): string {
    const name = this.names.fresh(suggestion);
    this.temporaries.push({ type, name });
    return name;
  }

  /** Writes the code of one function, and gives its temporaries too. */
  inFunction<Result>(write: () => Result): [Result, Variable[]] {
    const outer = this.temporaries;
    const own = (this.temporaries = []);
    const result = write();
    this.temporaries = outer;
    return [result, own];
  }
}

export const line = (node: T.Node): string => String(lineOf(node));
export const fault = (node: T.Node, message: string): string => `fault(${line(node)}, ${quoted(message)});`;

const ZEROS: Readonly<Record<string, string>> = { int64_t: "0", Symbol: "0", bool: "false", "Table *": "NULL" };

const zeroOf = (type: string): string => ZEROS[type] ?? "{0}";

/** Those of one type share a line while it is short. All start as zero, since compilers cannot see that they are set. */
export function declareAll(variables: readonly Variable[]): Lines {
  const byType = new Map<string, string[]>();
  for (const { type, name } of variables) {
    const lines = byType.get(type) ?? [];
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length < 80 && !type.endsWith("*")) lines[last] += `, ${name} = ${zeroOf(type)}`;
    else lines.push(`${declared({ type, name })} = ${zeroOf(type)}`);
    byType.set(type, lines);
  }
  return [...byType.values()].flat().map((text) => `${text};`);
}
