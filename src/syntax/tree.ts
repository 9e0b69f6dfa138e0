/**
 * The immutable syntax tree.
 *
 * In a resolved program every binding has a name of its own (see names.ts), so a name identifies a variable and code
 * can move without capture. Nodes that a rule builds have no span.
 */

export interface Source {
  readonly name: string;
  readonly text: string;
}

/** UTF-16 offsets into the source's text; `end` is exclusive. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

type Tagged<Kind extends string, Fields = unknown> = Readonly<{ kind: Kind; span?: Span } & Fields>;

export type ScalarType = "integer" | "boolean" | "symbol";
export type Comparator = "=" | "≠" | "<" | "≤" | ">" | "≥";
export type ArithmeticOperator = "+" | "-" | "*" | "div" | "mod";
export type LogicalOperator = "and" | "or" | "implies";

export type Variable = Tagged<"variable", { name: string }>;
export type Index = Tagged<"index", { name: string; indices: readonly Expression[] }>;
export type Call = Tagged<"call", { name: string; args: readonly Expression[] }>;
/** A chain such as `0 ≤ i < m` evaluates each operand once and stops at the first link that fails. */
export type Comparison = Tagged<"comparison", { operators: readonly Comparator[]; operands: readonly Expression[] }>;
export type Quantifier = Tagged<
  "quantifier",
  { quantifier: "all" | "some" | "count"; name: string; low: Expression; high: Expression; body: Expression }
>;

export type Expression =
  /** `-1` is a literal, not a negation. */
  | Tagged<"integer", { value: bigint }>
  | Tagged<"boolean", { value: boolean }>
  | Tagged<"symbol", { value: number }>
  /** Also a whole array, as an argument or in `return` and `print`. */
  | Variable
  | Index
  | Call
  /** `min` and `max` take two or more arguments. `old(e)`, in `ensures` only, is e's value on entry. */
  | Tagged<"builtin", { builtin: "min" | "max" | "abs" | "old"; args: readonly Expression[] }>
  | Tagged<"unary", { operator: "-" | "not"; operand: Expression }>
  | Tagged<"binary", { operator: ArithmeticOperator | LogicalOperator; left: Expression; right: Expression }>
  | Comparison
  | Tagged<"empty", { name: string; negated: boolean }>
  | Tagged<"conditional", { test: Expression; consequent: Expression; alternative: Expression }>
  | Quantifier
  /** In `ensures` only. `result[i]` is an entry of a returned array, or the i-th of several values, from 1. */
  | Tagged<"result", { indices: readonly Expression[] }>;

/** What an assignment or a pop writes. */
export type Place = Variable | Index;

/** The scope of the labels in it. `begin … end` around a branch or a body leaves no node unless it declares. */
export type Sequence = readonly Statement[];

/**
 * The targets' indices are evaluated, then the values, and then the targets are written from left to right. Several
 * targets with one value are `a, b := f(x)` or, when `chained`, `a := b := e`.
 */
export type Assignment = Tagged<
  "assign",
  { targets: readonly Place[]; values: readonly Expression[]; chained?: boolean }
>;
export type Block = Tagged<"block", { declarations: readonly Declaration[]; body: Sequence }>;
export type If = Tagged<"if", { test: Expression; consequent: Sequence; alternative: Sequence }>;
export type While = Tagged<"while", { notes: readonly Note[]; test: Expression; body: Sequence }>;
export type Repeat = Tagged<"repeat", { notes: readonly Note[]; body: Sequence; test: Expression }>;
export type For = Tagged<
  "for",
  { notes: readonly Note[]; name: string; from: Expression; direction: "to" | "downto"; to: Expression; body: Sequence }
>;
export type GuardedLoop = Tagged<"guardedLoop", { notes: readonly Note[]; arms: readonly GuardedArm[] }>;
export type Loop = While | Repeat | For | GuardedLoop;
export type Push = Tagged<"push", { name: string; values: readonly Expression[] }>;
export type Pop = Tagged<"pop", { targets: readonly Place[]; name: string }>;
/** Calls a procedure, calls a function and drops its result, or uses a lemma, which a run skips. */
export type Invoke = Tagged<"invoke", { name: string; args: readonly Expression[] }>;

export type Statement =
  | Block
  | Assignment
  | Push
  | Pop
  | Tagged<"clear", { name: string }>
  | If
  | Loop
  | Tagged<"guardedIf", { arms: readonly GuardedArm[] }>
  | Tagged<"case", { subject: Expression; arms: readonly CaseArm[] }>
  | Invoke
  /** Marks a point in its sequence: `L: s` is this node and then s. */
  | Tagged<"label", { name: string }>
  | Tagged<"goto", { name: string }>
  | Tagged<"return", { values: readonly Expression[] }>
  | Tagged<"print", { values: readonly Expression[] }>
  | Tagged<"assert", { test: Expression }>
  | Tagged<"skip">;

export type GuardedArm = Tagged<"guardedArm", { test: Expression; body: Sequence }>;
/** Values are evaluated in order until one fits. The arm with no values is `else`, taken when no other fits. */
export type CaseArm = Tagged<"caseArm", { values: readonly Expression[]; body: Sequence }>;

/** Runs ignore notes. Several `decreases` are one lexicographic measure. */
export type Note = Tagged<"note", { role: "invariant" | "decreases"; claim: Expression }>;
/** Runs check `requires` only. In `ensures`, a parameter stands for the value that was passed. */
export type Contract = Tagged<"contract", { role: "requires" | "ensures" | "decreases"; claim: Expression }>;

export type Range = Tagged<"range", { low: Expression; high: Expression }>;
export type Bound = Range | Tagged<"alphabet">;

/** A rule may leave the type out; printing supplies the inferred one. */
export type ScalarDeclaration = Tagged<"scalar", { name: string; type?: ScalarType }>;
/** With no type the entries are integers. */
export type ArrayDeclaration = Tagged<
  "array",
  { name: string; type?: ScalarType; bounds: readonly Bound[]; fill?: Expression }
>;
export type Parameter = Tagged<"parameter", { name: string; type?: ScalarType; isArray: boolean }>;
export type Routine = Tagged<
  "routine",
  {
    role: "procedure" | "function" | "lemma";
    name: string;
    parameters: readonly Parameter[];
    contracts: readonly Contract[];
    body: Sequence;
  }
>;
/** One name to a node: `integer i, j` is two declarations. Arrays are made in order, on entry to the block. */
export type Declaration = ScalarDeclaration | ArrayDeclaration | Tagged<"stack", { name: string }> | Routine;

/** An input array's length is exactly `high - low + 1`, which fixes the size that its range names. */
export type Input = Tagged<"input", { name: string; type?: ScalarType; range?: Range }>;

export type Program = Tagged<
  "program",
  { name: string; inputs: readonly Input[]; contracts: readonly Contract[]; body: Sequence }
>;

export type Node =
  Program | Input | Contract | Note | Declaration | Parameter | Bound | GuardedArm | CaseArm | Statement | Expression;

export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;
