/** What each procedure of a flowchart may touch, and which variables are live at each instruction. */
import { freeNames } from "../../../syntax/names.js";
import { type Flowchart, type Instruction, operandsIn, type Procedure, scopeOf, successorsOf } from "./flowchart.js";

/** The outer names, inputs included, that a call may reach. */
export interface Footprint {
  readonly touches: Set<string>;
  readonly writes: Set<string>;
  /** Those that it writes and that may be read after it. */
  readonly outputs: Set<string>;
  prints: boolean;
}

interface Access {
  readonly reads: string[];
  /** Changed in part. */
  readonly updates: string[];
  readonly overwrites: string[];
}

function accessOf(instruction: Instruction): Access {
  const access: Access = { reads: [...freeNames(operandsIn(instruction))], updates: [], overwrites: [] };
  if (instruction.kind === "assign" || instruction.kind === "pop") {
    for (const { kind, name } of instruction.targets)
      (kind === "index" ? access.updates : access.overwrites).push(name);
  }
  if (instruction.kind === "push" || instruction.kind === "pop" || instruction.kind === "clear") {
    access.reads.push(instruction.name);
    access.updates.push(instruction.name);
  }
  if (instruction.kind === "call") access.overwrites.push(...instruction.results);
  // Whatever names a variable must stand in the block that declares it.
  access.reads.push(...[...access.reads, ...access.overwrites].map(scopeOf));
  if (instruction.kind === "declare" || instruction.kind === "forget") {
    const { name } = instruction.kind === "declare" ? instruction.declaration : instruction;
    access.overwrites.push(name, scopeOf(name));
  }
  return access;
}

export class Usage {
  private readonly footprints = new Map<Procedure, Footprint>();
  private readonly accesses: Access[];
  private readonly live: Set<string>[];
  private growing = false;

  constructor(private readonly chart: Flowchart) {
    this.accesses = chart.code.map(accessOf);
    this.live = chart.code.map(() => new Set());
    for (const procedure of chart.procedures) {
      this.footprints.set(procedure, { touches: new Set(), writes: new Set(), outputs: new Set(), prints: false });
    }
    this.untilStable((procedure, address) => this.spread(procedure, address));
    this.untilStable((procedure, address) => this.enliven(procedure, address));
  }

  of(procedure: Procedure): Footprint {
    return this.footprints.get(procedure)!;
  }

  liveAt(address: number): ReadonlySet<string> {
    return this.live[address];
  }

  /** Of what the procedure writes, what its callers may read, with the scopes that it takes to write that. */
  liveAfter(procedure: Procedure): string[] {
    return [...this.of(procedure).outputs].flatMap((name) =>
      [name, this.chart.locals.get(name)!.scope?.name ?? []].flat(),
    );
  }

  private untilStable(visit: (procedure: Procedure, address: number) => void): void {
    do {
      this.growing = false;
      for (const procedure of this.chart.procedures) {
        for (let address = procedure.end - 1; address >= procedure.entry.address; address--) visit(procedure, address);
      }
    } while (this.growing);
  }

  private add(set: Set<string>, names: Iterable<string>, when: (name: string) => boolean): void {
    for (const name of names) {
      if (set.has(name) || !when(name)) continue;
      set.add(name);
      this.growing = true;
    }
  }

  private spread(procedure: Procedure, address: number): void {
    const [own, instruction] = [this.of(procedure), this.chart.code[address]];
    const { reads, updates, overwrites } = this.accesses[address];
    const callee = instruction.kind === "call" ? this.of(instruction.callee) : undefined;
    const isOuter = (name: string): boolean => {
      const local = this.chart.locals.get(name);
      return local ? local.owner !== procedure : !name.endsWith(scopeOf(""));
    };
    this.add(own.touches, [...reads, ...overwrites, ...(callee?.touches ?? [])], isOuter);
    this.add(own.writes, [...updates, ...overwrites, ...(callee?.writes ?? [])], isOuter);
    if (!own.prints && (instruction.kind === "print" || callee?.prints)) own.prints = this.growing = true;
  }

  private enliven(procedure: Procedure, address: number): void {
    const [live, instruction] = [this.live[address], this.chart.code[address]];
    const { reads, overwrites } = this.accesses[address];
    const survives = (name: string): boolean => !overwrites.includes(name);
    this.add(live, reads, (name) => this.chart.locals.has(name));
    if (instruction.kind === "return") this.add(live, this.liveAfter(procedure), survives);
    else if (instruction.kind === "call") {
      const { touches, writes, outputs } = this.of(instruction.callee);
      this.add(outputs, this.live[address + 1], (name) => survives(name) && writes.has(name));
      this.add(live, this.live[address + 1], (name) => survives(name) && !writes.has(name));
      this.add(live, this.live[instruction.callee.entry.address], (name) => touches.has(name));
    } else for (const next of successorsOf(instruction, address)) this.add(live, this.live[next], survives);
  }
}
