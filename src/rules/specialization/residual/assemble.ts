/** From the variants of a finished pass to a program. */
import * as build from "../../../syntax/build.js";
import { freshName, namesIn, rename } from "../../../syntax/names.js";
import { findOwn, mapNodes, rewrite } from "../../../syntax/traverse.js";
import type * as T from "../../../syntax/tree.js";
import { typesOf } from "../../../syntax/types.js";
import type { FixedArray } from "../fixed.js";
import { someValue } from "../fold.js";
import type { Cell } from "../state.js";
import type { Home, Pass, Unit } from "../variants.js";
import { cleanUp, type Variables } from "./cleanup.js";
import { compact } from "./compact.js";
import { type Block, blocksFrom, graphOf, parametersOf } from "./graph.js";
import { layOut } from "./layout.js";
import { routineNames } from "./naming.js";
import { withForLoops } from "./polish.js";

const ENTRIES_PER_LINE = 8;

function tableFor(name: string, { type, low, entries }: FixedArray): [T.Declaration, T.Statement[]] {
  const at = (offset: number): T.Expression => build.integer(low + BigInt(offset));
  const filling: T.Statement[] = [];
  for (let start = 0; start < entries.length; start += ENTRIES_PER_LINE) {
    const values = entries.slice(start, start + ENTRIES_PER_LINE);
    filling.push(
      build.assignAll(
        values.map((_, i) => build.index(name, [at(start + i)])),
        values,
      ),
    );
  }
  const bounds = [build.range(at(0), at(entries.length - 1))];
  return [{ kind: "array", name, type: type === "integer" ? undefined : type, bounds }, filling];
}

const cellsOf = (unit: Unit): Cell[] =>
  [...unit.activations.values()]
    .flat()
    .flatMap((activation) => [...activation.cells.values()])
    .filter((cell) => cell.isNamed);

const nodesIn = (entry: Block): T.Node[] =>
  blocksFrom(entry).flatMap(({ declaration, code, test }) => [declaration ?? [], code, test ?? []].flat());

/** A block that is all of another's body shares its `begin … end`. */
function declaring(declarations: readonly T.Declaration[], body: T.Sequence): T.Sequence {
  const [only] = body;
  if (body.length !== 1 || only.kind !== "block") return build.declaring(declarations, body);
  const all = [...declarations, ...only.declarations];
  const [variables, routines] = [false, true].map((flag) => all.filter(({ kind }) => (kind === "routine") === flag));
  return build.declaring([...variables, ...routines], only.body);
}

class Assembly {
  private readonly graphs = new Map<Unit, Block>();
  private readonly names = new Map<Unit, string>();
  private readonly residents = new Map<Home | string, Unit[]>();
  private readonly cells = new Map<string, Cell>();
  private readonly scopes = new Map<string, T.Declaration>();
  /** How many units name each variable. */
  private readonly users = new Map<string, number>();
  private readonly inputs: ReadonlySet<string>;

  constructor(private readonly pass: Pass) {
    this.inputs = namesIn(pass.task.program.inputs);
    this.names.set(pass.main, "");
    for (const unit of this.names.keys())
      this.graphs.set(
        unit,
        graphOf(unit, (callee) => this.nameOf(callee)),
      );
    for (const [unit, entry] of this.graphs) {
      const nodes = nodesIn(entry);
      for (const cell of cellsOf(unit)) this.cells.set(cell.name, cell);
      for (const { declaration } of blocksFrom(entry)) if (declaration) this.scopes.set(declaration.name, declaration);
      const own = parametersOf(unit).map(({ name }) => name);
      for (const name of new Set([...own, ...namesIn(nodes)])) this.users.set(name, (this.users.get(name) ?? 0) + 1);
    }
  }

  program(): T.Program {
    const { main, task } = this.pass;
    const tables = [...task.fixed.arrays]
      .filter(([name]) => this.users.has(name))
      .map(([name, array]) => tableFor(name, array));
    const body = this.body(
      main,
      tables.map(([table]) => table),
      tables.flatMap(([, filling]) => filling),
    );
    const returnsValues = findOwn(body, "return").some(({ values }) => values.length > 0);
    const contracts = task.header.contracts.filter(({ role }) => role === "requires" || returnsValues);
    const program: T.Program = {
      kind: "program",
      name: task.program.name,
      inputs: task.header.inputs,
      contracts,
      body,
    };
    const routines = [...this.names.keys()].filter((unit) => unit !== main);
    const renaming = new Map([...routineNames(routines)].map(([unit, name]) => [this.names.get(unit)!, name]));
    return rename(this.withResultCounts(program), renaming);
  }

  private nameOf(unit: Unit): string {
    if (!this.names.has(unit)) {
      this.names.set(unit, freshName(unit.procedure.routine!.name));
      const home = "name" in unit.home! ? unit.home.name : unit.home!;
      if (!this.residents.get(home)?.push(unit)) this.residents.set(home, [unit]);
    }
    return this.names.get(unit)!;
  }

  private variablesOf(unit: Unit): Variables {
    return {
      isPrivate: (name) => this.users.get(name) === 1 && this.cells.get(name)?.activation.unit === unit,
      isInput: (name) => this.inputs.has(name),
      mayBeUnset: (name) =>
        this.scopes.get(name)?.kind === "scalar" ||
        this.pass.task.caution.declared.has(this.cells.get(name)?.local.name ?? ""),
    };
  }

  private body(unit: Unit, tables: readonly T.Declaration[] = [], filling: T.Sequence = []): T.Sequence {
    const [entry, variables] = [this.graphs.get(unit)!, this.variablesOf(unit)];
    const isTemporary = (name: string): boolean => this.cells.get(name)?.local.isTemporary === true;
    for (let round = 0; round < 2; round++) {
      compact(entry, isTemporary);
      cleanUp(entry, variables);
    }
    compact(entry, isTemporary);
    const laidOut = withForLoops(
      layOut(entry),
      (name) => variables.isPrivate(name) && this.cells.get(name)!.local.isCounter === true,
      (name) => variables.isPrivate(name) || variables.isInput(name),
    );
    const statements = rewrite(laidOut, {
      statement: (node) =>
        node.kind === "block"
          ? declaring([...node.declarations, ...this.routinesAt(node.declarations[0].name)], node.body)
          : undefined,
    });
    const routines = this.routinesAt(unit);
    const [used, parameters] = [namesIn([...routines, ...statements]), parametersOf(unit)];
    const scalars = cellsOf(unit)
      .filter((cell) => used.has(cell.name) && !parameters.includes(cell))
      .map(({ name, local }): T.ScalarDeclaration => ({ kind: "scalar", name, type: local.type }))
      .toSorted((a, b) => a.type!.localeCompare(b.type!));
    return declaring([...scalars, ...tables, ...routines], [...filling, ...statements]);
  }

  private routinesAt(home: Home | string): T.Routine[] {
    const start = (unit: Unit): number => unit.procedure.entry.address;
    return (this.residents.get(home) ?? [])
      .toSorted((a, b) => start(a) - start(b))
      .map((unit) => {
        const parameters = parametersOf(unit).map(({ name, local: { type } }) => ({
          ...build.parameter(name),
          type: type === "integer" ? undefined : type,
        }));
        return build.routine(unit.procedure.routine!.role, this.names.get(unit)!, parameters, this.body(unit));
      });
  }

  /** A function that can only fault or run for ever has no `return` left to show how many values it gives. */
  private withResultCounts(program: T.Program): T.Program {
    const several = [...this.names].filter(([{ procedure }]) => procedure.routine && procedure.results.length > 1);
    const unclear = new Map(
      several
        .filter(([, name]) => typesOf(program).ofResults(name).length === 1)
        .map(([unit, name]) => [name, unit.procedure.results]),
    );
    return mapNodes(program, (node) =>
      node.kind === "routine" && unclear.has(node.name)
        ? { ...node, body: [...node.body, build.returns(unclear.get(node.name)!.map(someValue))] }
        : node,
    );
  }
}

export const assemble = (pass: Pass): T.Program => new Assembly(pass).program();
