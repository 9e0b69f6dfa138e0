/**
 * A program as a list of simple instructions. Their expressions hold no calls and no `if`, so that every call and
 * every choice is a point of its own, at which specialization can stop and tell states apart.
 */
import type * as T from "../../../syntax/tree.js";

export interface Label {
  address: number;
}

/** A test in a loop that compares a symbol which the loop does not change. `others` is what else the loop reads. */
export interface Probe {
  readonly symbol: T.Expression;
  readonly others: readonly string[];
}

export interface Call {
  readonly kind: "call";
  readonly callee: Procedure;
  readonly args: readonly T.Expression[];
  readonly results: readonly string[];
  /** What follows only returns the results. */
  isTail: boolean;
}

/** Its `joins` are where its arms meet again, the last meeting first. */
export type Choice =
  | {
      readonly kind: "branch";
      readonly test: T.Expression;
      readonly yes: Label;
      readonly no: Label;
      readonly joins: readonly Label[];
      readonly probe?: Probe;
    }
  | {
      readonly kind: "switch";
      readonly test: T.Expression;
      readonly arms: readonly { readonly values: readonly T.Expression[]; readonly start: Label }[];
      readonly otherwise: Label;
      readonly joins: readonly Label[];
    };

export type Instruction =
  | T.NodeOf<"assign" | "push" | "pop" | "clear" | "print" | "assert" | "return">
  | Call
  | Choice
  | { readonly kind: "declare"; readonly declaration: Exclude<T.Declaration, T.Routine> }
  /** The array of an earlier entry to its block is gone, and the new one is not made yet. */
  | { readonly kind: "forget"; readonly name: string }
  /** The start of a loop or a procedure, or a label. Every cycle passes one. */
  | { readonly kind: "head"; readonly isTestedLast: boolean }
  | { readonly kind: "jump"; readonly to: Label }
  | { readonly kind: "fail" };

/** A routine, or the algorithm itself. */
export interface Procedure {
  readonly routine?: T.Routine;
  /** How many procedures enclose it. */
  readonly level: number;
  readonly entry: Label;
  readonly parameters: Local[];
  readonly results: readonly T.ScalarType[];
  /** Its instructions lie from `entry` up to here. */
  end: number;
}

/** Anything but an input that holds a value. A `scope` tells which residual block declares the variable that it is of. */
export interface Local {
  readonly name: string;
  readonly kind: "scalar" | "array" | "stack" | "reference" | "scope";
  readonly type: T.ScalarType;
  readonly owner: Procedure;
  /** Is it the variable of a `for` loop? */
  readonly isCounter?: boolean;
  /** Does it hold a part of an expression? */
  readonly isTemporary?: boolean;
  readonly scope?: Local;
}

export interface Flowchart {
  readonly code: readonly Instruction[];
  /** The algorithm comes first. */
  readonly procedures: readonly Procedure[];
  readonly locals: ReadonlyMap<string, Local>;
}

export const scopeOf = (name: string): string => `${name}@`;

export function successorsOf(instruction: Instruction, address: number): number[] {
  switch (instruction.kind) {
    case "branch":
      return [instruction.yes.address, instruction.no.address];
    case "switch":
      return [...instruction.arms.map((arm) => arm.start.address), instruction.otherwise.address];
    case "jump":
      return [instruction.to.address];
    case "return":
    case "fail":
      return [];
    default:
      return [address + 1];
  }
}

export function afterJumps(code: readonly Instruction[], address: number): number {
  const instruction = code[address];
  return instruction.kind === "jump" ? afterJumps(code, instruction.to.address) : address;
}

/** The nodes that an instruction evaluates. An entry that it writes is one of them. */
export function operandsIn(instruction: Instruction): readonly T.Node[] {
  switch (instruction.kind) {
    case "assign":
      return [...instruction.targets.filter(({ kind }) => kind === "index"), ...instruction.values];
    case "pop":
      return instruction.targets.filter(({ kind }) => kind === "index");
    case "push":
    case "print":
    case "return":
      return instruction.values;
    case "assert":
    case "branch":
    case "switch":
      return [instruction.test];
    case "call":
      return instruction.args;
    case "declare": {
      const { declaration } = instruction;
      return declaration.kind === "array"
        ? [...declaration.bounds, ...(declaration.fill ? [declaration.fill] : [])]
        : [];
    }
    default:
      return [];
  }
}
