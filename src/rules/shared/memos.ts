/** Recognizes a function that keeps its values in a table of its own, and so has no effect that can be observed. */
import { exitsOf, fallsThrough, lastStatements } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import { bindingsOf, routineNamed } from "../../syntax/bindings.js";
import { assign, boolean, compare, declaring, index, not, returns, variable } from "../../syntax/build.js";
import { findAll, rewrite, sameTree } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { refuse } from "../rule.js";

export interface Memo {
  readonly routine: T.Routine;
  /** The table of values, and that of flags if there is one. */
  readonly tables: readonly T.ArrayDeclaration[];
  readonly entry: T.Index;
  readonly locals: readonly T.Declaration[];
  /** What runs when the value is not yet known. */
  readonly computation: T.Sequence;
}

/** By shape alone. */
export function memoOf(program: T.Program, routine: T.Routine): Memo | undefined {
  const [first] = routine.body;
  const isBlock = routine.body.length === 1 && first.kind === "block";
  const [lookUp, answer, ...more] = isBlock ? first.body : routine.body;
  if (lookUp?.kind !== "if" || lookUp.alternative.length > 0 || answer?.kind !== "return" || more.length > 0)
    return undefined;
  const indices = routine.parameters.map(({ name }) => variable(name));
  const entryOf = (table: T.ArrayDeclaration): T.Index => index(table.name, indices);
  const tables = bindingsOf(program)
    .get(routine.name)!
    .block!.declarations.filter((each) => each.kind === "array");
  const values = tables.find((table) => sameTree(answer.values, [entryOf(table)]));
  if (!values) return undefined;
  const memo = { routine, entry: entryOf(values), locals: isBlock ? first.declarations : [] };
  if (values.fill && "value" in values.fill && sameTree(lookUp.test, compare(memo.entry, "=", values.fill))) {
    return { ...memo, tables: [values], computation: lookUp.consequent };
  }
  const flags = tables.find(
    (table) =>
      sameTree(table.fill, boolean(false)) &&
      sameTree(lookUp.test, not(entryOf(table))) &&
      sameTree(lookUp.consequent.at(-1), assign(entryOf(table), boolean(true))),
  );
  return flags && { ...memo, tables: [values, flags], computation: lookUp.consequent.slice(0, -1) };
}

const memosIn = (program: T.Program): Memo[] =>
  findAll(program, "routine").flatMap((routine) => memoOf(program, routine) ?? []);

/** The function's body, returning what it would store. */
function plainBody(program: T.Program, { routine, entry, locals, computation }: Memo): T.Sequence {
  const { name } = routine;
  const [exit] = exitsOf(computation);
  if (exit) refuse(`${name} may leave without storing its value`, exit);
  const { writes } = effectsOf(program).of(routine.body);
  const moved = routine.parameters.find((parameter) => writes.has(parameter.name));
  if (moved) refuse(`${name} changes ${moved.name}, which picks its entry`, writes.get(moved.name));
  const stores = lastStatements(computation).filter(
    (last) => last.kind === "assign" && sameTree(last.targets, [entry]),
  );
  const body = rewrite(computation, {
    statement: (node, original) =>
      node.kind === "assign" && stores.includes(original) ? returns(node.values) : undefined,
  });
  if (fallsThrough(body)) refuse(`${name} does not end each computation by storing its value`, routine);
  return declaring(locals, body);
}

function stripped(program: T.Program, memos: readonly Memo[]): T.Program {
  const tables = new Set(memos.flatMap((memo) => memo.tables.map(({ name }) => name)));
  const plain = rewrite(program, {
    declaration(node, original) {
      const memo = memos.find(({ routine }) => routine === original);
      return memo ? { ...memo.routine, body: plainBody(program, memo) } : tables.has(node.name) ? [] : undefined;
    },
  });
  const stray = findAll(plain, "index", "variable").find(({ name }) => tables.has(name));
  return stray ? refuse(`${stray.name} is also used here`, stray) : plain;
}

/** The memo and those of the functions that it calls, which stand or fall with it. Refuses unless none can be observed. */
function checkUnobservable(program: T.Program, memo: Memo): void {
  const { calls } = effectsOf(program).of(memo.routine);
  const group = memosIn(program).filter(({ routine }) => routine === memo.routine || calls.has(routine.name));
  const plain = stripped(program, group);
  const effects = effectsOf(plain);
  for (const { routine, tables } of group) {
    const { reads, writes, prints } = effects.of(routineNamed(plain, routine.name));
    if (prints || writes.size > 0 || !effectsOf(program).isPure(tables)) {
      refuse(`${routine.name} has other effects`, prints ?? [...writes.values()][0] ?? routine);
    }
    const { declarations, body } = bindingsOf(plain).get(routine.name)!.block!;
    const changes = effects.of([...declarations.filter(({ kind }) => kind === "array"), ...body]).writes;
    const changed = [...reads.keys()].find((read) => changes.has(read));
    if (changed)
      refuse(`${routine.name} reads ${changed}, which may change while its table lives`, changes.get(changed));
  }
}

/** The program in which the function computes each value afresh. */
export function withoutMemo(program: T.Program, memo: Memo): T.Program {
  checkUnobservable(program, memo);
  return stripped(program, [memo]);
}
