/**
 * The machine that the interpreter runs: a list of instructions, a stack of operands, and a stack of calls of its own,
 * so that the depth of a run owes nothing to JavaScript's stack.
 *
 * Each name has one slot. A call saves the slots that its routine owns and its return restores them, which is lexical
 * scope, since names are unique and routines are not values.
 */
import { bindingsOf } from "../syntax/bindings.js";
import type { Node, Program, Routine } from "../syntax/tree.js";
import { type Types, typesOf } from "../syntax/types.js";
import type { TracedComparison, Value } from "./outcome.js";
import { RunState } from "./state.js";
import { CODE_POINTS, type Scalar } from "./values.js";

export type Instruction = (machine: Machine) => void;

/** A point in the code, which may be jumped to before it is marked. */
export interface Target {
  address: number;
}

/** Hears of a statement, or of the test of a loop or a guard, just before it runs. `slotOf` finds a name's value. */
export type Observer = (node: Node, machine: Machine, slotOf: (name: string) => number) => void;

export interface Frame {
  readonly routine: Routine;
  readonly returnAddress: number;
  readonly saved: readonly unknown[];
}

/** The cells of one input of symbols are numbered from `first`. */
export interface CellRange {
  readonly name: string;
  readonly low: number;
  readonly first: number;
}

export class Machine extends RunState {
  address = 0;
  result: Value = null;
  readonly slots: unknown[] = [];
  readonly operands: unknown[] = [];
  readonly frames: Frame[] = [];
  readonly cells: CellRange[] = [];

  push(value: unknown): void {
    this.operands.push(value);
  }

  pop<Operand = Scalar>(): Operand {
    return this.operands.pop() as Operand;
  }

  /** The last `count` operands, in the order of their evaluation. */
  take<Operand = Scalar>(count: number): Operand[] {
    return this.operands.splice(this.operands.length - count, count) as Operand[];
  }

  /** Counts work at a point that a run could pass for ever. */
  spend(work: number, node: Node): void {
    if ((this.work += work) > this.limits.maxSteps) throw this.tooLong(node);
  }

  /** The input cell that a symbol came from, if any. */
  cellOf(symbol: number): TracedComparison["cells"] {
    const cell = Math.floor(symbol / CODE_POINTS);
    const input = this.cells.findLast(({ first }) => first <= cell);
    return input ? [[input.name, input.low + cell - input.first]] : [];
  }

  execute(code: readonly Instruction[]): Value {
    while (this.address < code.length) code[this.address++](this);
    return this.result;
  }
}

/** Collects the instructions of a program. */
export class Assembler {
  readonly code: Instruction[] = [];
  readonly types: Types;
  /** The routine whose body is being translated. */
  routine: Routine | undefined;
  private readonly slots = new Map<string, number>();
  private readonly owned = new Map<Routine | undefined, number[]>();
  private readonly targets = new Map<string, Target>();
  private slotCount = 0;

  constructor(
    readonly program: Program,
    private readonly observer?: Observer,
  ) {
    this.types = typesOf(program);
    for (const { name, owner } of bindingsOf(program).values()) this.slots.set(name, this.newSlot(owner));
  }

  slotOf(name: string): number {
    return this.slots.get(name)!;
  }

  /** A slot with no name, such as for the limit of a `for` loop. */
  newSlot(owner = this.routine): number {
    this.slotsOwnedBy(owner).push(this.slotCount);
    return this.slotCount++;
  }

  slotsOwnedBy(routine: Routine | undefined): number[] {
    if (!this.owned.has(routine)) this.owned.set(routine, []);
    return this.owned.get(routine)!;
  }

  emit(instruction: Instruction): void {
    this.code.push(instruction);
  }

  observe(node: Node): void {
    const { observer } = this;
    if (observer) this.emit((m) => observer(node, m, (name) => this.slotOf(name)));
  }

  /** The target of a label or a routine, or with no name a new one. */
  target(name?: string): Target {
    const target = (name !== undefined && this.targets.get(name)) || { address: NaN };
    if (name !== undefined) this.targets.set(name, target);
    return target;
  }

  mark(target = this.target()): Target {
    target.address = this.code.length;
    return target;
  }

  jump(target: Target): void {
    this.emit((m) => (m.address = target.address));
  }

  /** Pops a truth value, and jumps if it is `value`. */
  jumpIf(value: boolean, target: Target): void {
    this.emit((m) => {
      if (m.pop() === value) m.address = target.address;
    });
  }

  /** Counts a step. The test of a loop names its loop, and is where the limit is checked. */
  step(loop?: Node): void {
    this.emit(loop ? (m) => m.spend(1, loop) : (m) => m.work++);
  }
}
