/**
 * Why specialization ends. It is tried in passes. A pass that finds something to be less static than it had hoped, or
 * that outgrows a limit, gives up one hope for good and starts again. A program offers only finitely many.
 */
import { MAX_SOURCE_BYTES } from "../../syntax/limits.js";
import { refuse } from "../rule.js";

export interface Limits {
  /** Instructions that one pass may run. */
  readonly work: number;
  /** Statements and variants that one pass may make. */
  readonly size: number;
  /** Calls that may be unfolded within each other. */
  readonly depth: number;
}

export const LIMITS: Limits = { work: 12_000_000, size: 60_000, depth: 100_000 };

/** Thrown to start the next pass. */
export class Restart {}

export class Caution {
  /** Arrays, stacks and possibly unset scalars that the residual program declares where the source does. */
  readonly declared = new Set<string>();
  /** Routines that are not unfolded around an unknown test. */
  readonly closed = new Set<string>();
  /** The addresses of loops, routines and tests that get just one variant. */
  readonly kept = new Set<number>();
  /** For each address, the variables whose values do not tell its variants apart. */
  readonly generalized = new Map<number, Set<string>>();
  /** Those of them that took too many values. */
  readonly unbounded = new Set<string>();
  /** The starts of loops that an unknown test at their end repeats. A variant there saves a copy of the first round. */
  readonly repeated = new Set<number>();
  unrollsQuantifiers = true;
  work: number;

  constructor(readonly limits: Limits) {
    this.work = limits.work;
  }

  /** Returns only if the residual program has this variable already. */
  declare(name: string): void {
    if (this.declared.has(name)) return;
    this.declared.add(name);
    throw new Restart();
  }

  generalize(address: number, name: string): void {
    this.generalized.set(address, (this.generalized.get(address) ?? new Set<string>()).add(name));
  }

  tellsApart(address: number, name: string): boolean {
    return !this.kept.has(address) && !this.generalized.get(address)?.has(name);
  }
}

/** Counts the work and the code of one pass by the addresses that repeat, to know which one to blame. */
export class Meter {
  private work = 0;
  private size = 0;
  private readonly visits: number[];
  private readonly copies: number[];
  private readonly sizeAtVisit: number[];

  constructor(
    private readonly caution: Caution,
    addresses: number,
  ) {
    [this.visits, this.copies, this.sizeAtVisit] = [0, 0, 0].map(() => Array<number>(addresses).fill(0));
  }

  step(amount = 1): void {
    if ((this.work += amount) > this.caution.work) this.tooLong();
  }

  /** A quantifier gives way before the pass has to. */
  mayUnroll(): boolean {
    return this.caution.unrollsQuantifiers && ++this.work < this.caution.work / 2;
  }

  grow(amount = 1): void {
    if ((this.size += amount) > this.caution.limits.size) this.tooLarge();
  }

  visit(address: number): void {
    this.visits[address]++;
    if (this.sizeAtVisit[address] < this.size) this.copies[address]++;
    this.sizeAtVisit[address] = this.size;
  }

  /** Later passes get less, so that many endless loops take little longer than one. */
  tooLong(): never {
    this.caution.work = Math.max(this.caution.work / 4, this.caution.limits.work / 32);
    return this.blame(this.visits, "specializing takes too long, even with every loop and routine kept");
  }

  tooLarge(): never {
    const limit = `${MAX_SOURCE_BYTES / 1024} KB`;
    return this.blame(
      this.copies,
      `the residual program would pass the limits on a source file (${limit}, and nesting)`,
    );
  }

  /** The points of one loop or recursion repeat about as often as each other, and are kept together. */
  private blame(counts: readonly number[], failure: string): never {
    const { kept } = this.caution;
    const suspects = [...counts.keys()].filter((address) => counts[address] > 1 && !kept.has(address));
    const most = suspects.reduce((count, address) => Math.max(count, counts[address]), 0);
    if (most > 0) for (const address of suspects.filter((suspect) => counts[suspect] > most / 2)) kept.add(address);
    else if (this.caution.unrollsQuantifiers) this.caution.unrollsQuantifiers = false;
    else refuse(failure);
    throw new Restart();
  }
}
