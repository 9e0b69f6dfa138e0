/** Where a function's table lives: over the statements that call the function, while nothing that it reads changes. */
import { callsOf, exitsOf, isBranching } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import { factsOf } from "../../analysis/facts.js";
import type { Condition } from "../../evidence/obligation.js";
import { bindingsOf, isArray, isConstant } from "../../syntax/bindings.js";
import { assign, declaring, scalar, variable } from "../../syntax/build.js";
import { boundNames, freshName, rename, sourceName } from "../../syntax/names.js";
import {
  type Code,
  children,
  findAll,
  isExpression,
  replaceNode,
  rewrite,
  sequencesOf,
} from "../../syntax/traverse.js";
import type {
  ArrayDeclaration,
  Block,
  Bound,
  Declaration,
  Node,
  Program,
  Routine,
  Sequence,
  Statement,
} from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { analysed, refuse } from "../rule.js";

export interface Site {
  /** The block that declares the function. */
  readonly block: Block;
  readonly sequence: Sequence;
  /** The statements from the first call to the last. */
  readonly life: Sequence;
}

/** Writes to the `harmless` tables, which only remember values, do not count. */
export function siteOf(program: Program, routine: Routine, harmless: ReadonlySet<string> = new Set()): Site {
  const { name } = routine;
  const effects = effectsOf(program);
  const { reads, prints } = effects.of(routine);
  const writesOf = (code: Code): [string, Node][] =>
    [...effects.of(code).writes].filter(([written]) => !harmless.has(written));
  if (prints) refuse(`${name} prints, and a table would print less`, prints);
  for (const [written, writer] of writesOf(routine)) refuse(`${name} writes ${written}, and a table would not`, writer);
  if (routine.parameters.length === 0) refuse(`${name} has no argument to index a table by`, routine);
  const array = routine.parameters.find((parameter) => parameter.isArray);
  if (array) refuse(`${array.name} is an array, which cannot index a table`, array);
  const impure = callsOf(program, name).find(({ args }) => writesOf(args).length > 0 || effects.of(args).prints);
  if (impure) refuse(`an argument of this call of ${name} has an effect`, impure);

  const block = bindingsOf(program).get(name)!.block!;
  const calls = (code: Code): boolean => effects.of(code).calls.has(name);
  const early = block.declarations.find((declaration) => declaration.kind === "array" && calls(declaration));
  if (early) refuse(`${name} is called before a table could be made`, early);
  if (!calls(block.body)) refuse(`nothing calls ${name}`, routine);

  for (let sequence = block.body; ;) {
    const life = sequence.some(({ kind }) => kind === "label")
      ? sequence
      : sequence.slice(sequence.findIndex(calls), sequence.findLastIndex(calls) + 1);
    const [changed, writer] = writesOf(life).find(([written]) => reads.has(written)) ?? [];
    const inner =
      life.length === 1 && (changed || isBranching(life[0])) ? onlyCallingSequence(life[0], calls) : undefined;
    if (inner) sequence = inner;
    else if (!changed) return { block, sequence, life };
    else refuse(`${name} reads ${changed}, which may change while the table is in use`, writer);
  }
}

function onlyCallingSequence(statement: Statement, calls: (code: Code) => boolean): Sequence | undefined {
  const parts = children(statement).flatMap((child) =>
    child.kind === "guardedArm" || child.kind === "caseArm" ? children(child) : child,
  );
  const heads = parts.filter((part) => isExpression(part) || part.kind === "array");
  const calling = sequencesOf(statement).filter(calls);
  const declaresCaller = parts.some((part) => part.kind === "routine" && calls(part));
  return calling.length === 1 && !calls(heads) && !declaresCaller ? calling[0] : undefined;
}

export const siteConditions = ({ name }: Routine): Condition[] =>
  analysed(`${name} has no effects, and reads nothing that changes while the table lives`);

/** Is it an integer or the like that has one value from the table's making to its last use, and that the function can see? */
export function isFixedAt(program: Program, { block, life }: Site, name: string): boolean {
  const binding = bindingsOf(program).get(name);
  if (!binding || isArray(binding) || binding.kind === "stack" || binding.kind === "routine") return false;
  if (isConstant(binding)) return true;
  const isInner = boundNames(block).has(name) && binding.block !== block;
  return !isInner && !effectsOf(program).of(life).writes.has(name) && factsOf(program).isSetAt(life[0], name);
}

/**
 * Declares the tables and puts `fill` before the first call. Tables that cannot be made on entry to the function's
 * block get a block of their own, into which the function and its callers move.
 */
export function withTables(
  program: Program,
  routine: Routine,
  site: Site,
  tables: readonly Declaration[],
  fill: Sequence,
): Program {
  const [effects, bindings] = [effectsOf(program), bindingsOf(program)];
  const { block, sequence, life } = site;
  const isIndependent = (statement: Statement | undefined): boolean =>
    statement?.kind === "assign" &&
    findAll(statement, "call", "index").length === 0 &&
    !effects.interference(statement, [...tables, ...fill]) &&
    !effects.interference(statement, routine);
  let position = sequence.indexOf(life[0]);
  while (isIndependent(sequence[position - 1])) position--;
  const [before, rest] = [sequence.slice(0, position), [...fill, ...sequence.slice(position)]];

  const hasFixedBounds = [...effects.of(tables).reads.keys()].every((name) => isConstant(bindings.get(name)));
  if (sequence === block.body && hasFixedBounds && exitsOf(before).length === 0) {
    const others = block.declarations;
    const at = others.findIndex(({ kind }) => kind === "routine");
    return replaceNode(program, block, {
      ...block,
      declarations: others.toSpliced(at, 0, ...tables),
      body: [...before, ...rest],
    });
  }
  const moves = (declaration: Declaration): boolean =>
    declaration === routine || (declaration.kind === "routine" && effects.of(declaration).calls.has(routine.name));
  const changed = [...before, ...declaring([...tables, ...block.declarations.filter(moves)], rest)];
  const body = rewrite(block.body, { sequence: (_, original) => (original === sequence ? changed : undefined) });
  return replaceNode(program, block, {
    ...block,
    declarations: block.declarations.filter((other) => !moves(other)),
    body,
  });
}

/** The function with its parameters copied to locals where it assigns them, so that they keep the table's index. */
export function withFixedParameters(program: Program, routine: Routine): Routine {
  const { writes } = effectsOf(program).of(routine.body);
  const copies = new Map(
    routine.parameters.filter(({ name }) => writes.has(name)).map(({ name }) => [name, freshName(name)]),
  );
  const start = [...copies].map(([name, copy]) => assign(copy, variable(name)));
  return { ...routine, body: declaring([...copies.values()].map(scalar), [...start, ...rename(routine.body, copies)]) };
}

/** One table for each of the function's results, named after it. */
export function tablesFor(program: Program, routine: Routine, bounds: readonly Bound[]): ArrayDeclaration[] {
  const written = sourceName(routine.name);
  const capital = written[0].toUpperCase() + written.slice(1);
  return typesOf(program)
    .ofResults(routine.name)
    .map((type) => ({
      kind: "array",
      name: freshName(/^[A-Z]/.test(capital) ? capital : "F"),
      type: type === "integer" ? undefined : type,
      bounds,
    }));
}
