/**
 * Which variables are worth a copy of the code for each of their values: those that may decide a test, or choose an
 * entry of a fixed input. A position in an unknown text does neither. This is advice; any answer gives a right program.
 */
import { freeNames } from "../../../syntax/names.js";
import { type Code, findAll } from "../../../syntax/traverse.js";
import { isLiteral } from "../fold.js";
import { type Flowchart, type Instruction, operandsIn, type Procedure } from "./flowchart.js";

export interface Relevance {
  readonly decisive: ReadonlySet<string>;
  /** Those of them that lead to an index of a fixed input. A function's name stands for its results. */
  readonly indexing: ReadonlySet<string>;
}

interface Flow {
  readonly to: string;
  readonly from: readonly string[];
}

const flow = (to: string, from: Code): Flow => ({ to, from: [...freeNames(from)] });

function flowsIn(instruction: Instruction, { routine }: Procedure, locals: Flowchart["locals"]): Flow[] {
  switch (instruction.kind) {
    case "assign":
      return instruction.targets.map((target, i) =>
        flow(target.name, [...(target.kind === "index" ? target.indices : []), instruction.values[i]]),
      );
    case "push":
      return [flow(instruction.name, instruction.values)];
    case "pop":
      return instruction.targets.map(({ name }) => ({ to: name, from: [instruction.name] }));
    case "declare": {
      const { declaration } = instruction;
      return declaration.kind === "array" && declaration.fill ? [flow(declaration.name, declaration.fill)] : [];
    }
    case "call":
      return [
        ...instruction.callee.parameters.map(({ name }, i) => flow(name, instruction.args[i])),
        ...instruction.results.map((to) => ({ to, from: [instruction.callee.routine!.name] })),
      ];
    case "branch": {
      // After `j = 1` has held, j is known.
      const { test } = instruction;
      const isEquation =
        test.kind === "comparison" && "=≠".includes(test.operators[0]) && test.operands.some(isLiteral);
      return isEquation
        ? test.operands.flatMap((side) =>
            side.kind === "variable" && locals.has(side.name) ? flow(side.name, []) : [],
          )
        : [];
    }
    case "return":
      return routine ? instruction.values.map((value) => flow(routine.name, value)) : [];
    default:
      return [];
  }
}

function closure(seeds: Iterable<string>, more: (found: ReadonlySet<string>) => readonly string[]): Set<string> {
  const found = new Set(seeds);
  for (let size = -1; size < found.size;) {
    size = found.size;
    for (const name of more(found)) found.add(name);
  }
  return found;
}

export function relevanceOf({ code, procedures, locals }: Flowchart, fixed: ReadonlySet<string>): Relevance {
  const flows = procedures.flatMap((procedure) =>
    code
      .slice(procedure.entry.address, procedure.end)
      .flatMap((instruction) => flowsIn(instruction, procedure, locals)),
  );
  const within = (names: ReadonlySet<string>): Flow[] =>
    flows.filter(({ from }) => from.every((name) => names.has(name)));
  const knowable = closure(fixed, (found) => within(found).map(({ to }) => to));
  const knowableFlows = within(knowable);
  const leadingTo = (ends: readonly Code[]): Set<string> =>
    closure(
      ends
        .map((end) => [...freeNames(end)])
        .flatMap((names) => (names.every((name) => knowable.has(name)) ? names : [])),
      (found) => knowableFlows.flatMap(({ to, from }) => (found.has(to) ? from : [])),
    );
  const lookups = findAll(code.flatMap(operandsIn), "index").filter(
    ({ name }) => fixed.has(name) || locals.get(name)?.kind === "reference",
  );
  const tests = code.flatMap((choice) => (choice.kind === "branch" || choice.kind === "switch" ? choice.test : []));
  return { decisive: leadingTo([...lookups, ...tests]), indexing: leadingTo(lookups) };
}
