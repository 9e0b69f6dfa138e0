/**
 *   … S …   ⟹   procedure P(x); S;  … P(x) …          … e …   ⟹   function f(x); return e;  … f(x) …
 *
 * The routine is declared beside the one that holds the code. The variables that it cannot see from there are passed
 * to it, and it is a function if it must hand some of them back.
 */
import { enclosingRoutine, exitsOf } from "../analysis/control.js";
import { effectsOf } from "../analysis/effects.js";
import { factsOf } from "../analysis/facts.js";
import { livenessOf } from "../analysis/liveness.js";
import { type Binding, bindingsOf, isArray, isConstant } from "../syntax/bindings.js";
import { assignAll, call, declaring, invoke, returns, routine, scalar, variable } from "../syntax/build.js";
import { boundNames, freeNames, freshName, rename, sourceName } from "../syntax/names.js";
import { printCode } from "../syntax/print.js";
import { printedNames } from "../syntax/readable.js";
import {
  type Code,
  contains,
  findAll,
  isExpression,
  mapChildren,
  pathTo,
  rewrite,
  sameTree,
} from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { typesOf } from "../syntax/types.js";
import { type Rule, type Target, analysed, refuse } from "./rule.js";
import { checked, expressionAt, nameFrom } from "./shared/arguments.js";
import { harmlessBefore } from "./shared/harmless.js";
import { evaluatingStatement, selectedStatements } from "./shared/selection.js";

/** The block that will declare the routine, if there is one, and the code's variables that are not visible there. */
interface Home {
  readonly block?: T.Block;
  readonly hidden: readonly Binding[];
}

/** An expression of the code that the caller will compute. */
interface Abstraction {
  readonly name: string;
  readonly value: T.Expression;
}

interface Extracted {
  readonly declaration: T.Routine;
  readonly use: T.Expression | T.Statement;
  readonly args: readonly T.Expression[];
}

function homeOf(program: T.Program, target: Target, code: Code): Home {
  const path = pathTo(program, target[0]).slice(0, -1);
  const used = [...freeNames(code)].flatMap((name) => bindingsOf(program).get(name) ?? []);
  const depthOf = ({ kind, block, binder, owner }: Binding): number =>
    path.indexOf((kind === "parameter" ? owner : (block ?? binder))!);
  const holder = enclosingRoutine(program, target[0]);
  const outermost = holder ? path.indexOf(holder) - 1 : path[1]?.kind === "block" ? 1 : 0;
  const unpassable = used.filter(({ kind }) => kind === "array" || kind === "stack" || kind === "routine");
  const depth = Math.max(outermost, ...unpassable.map(depthOf));
  const block = path[depth];
  return { block: block.kind === "block" ? block : undefined, hidden: used.filter((each) => depthOf(each) > depth) };
}

function abstracted<C extends Code>(code: C, abstraction: Abstraction | undefined): C {
  if (!abstraction) return code;
  const visit = (node: T.Node): T.Node =>
    sameTree(node, abstraction.value) ? variable(abstraction.name) : mapChildren(node, visit);
  return (Array.isArray(code) ? code.map(visit) : visit(code as T.Node)) as unknown as C;
}

function define(
  program: T.Program,
  [role, name]: [T.Routine["role"], string],
  inputs: readonly Binding[],
  abstraction: Abstraction | undefined,
  body: T.Sequence,
  own: readonly Binding[],
): Omit<Extracted, "use"> {
  const types = typesOf(program);
  const parameterFor = (input: Binding): T.Parameter => ({
    kind: "parameter",
    name: input.name,
    isArray: isArray(input),
    type: isArray(input) ? types.ofName(input.name) : undefined,
  });
  const parameters = inputs.map(parameterFor);
  const args: T.Expression[] = inputs.map((input) => variable(input.name));
  if (abstraction) {
    parameters.unshift({ kind: "parameter", name: abstraction.name, isArray: false });
    args.unshift(abstraction.value);
  }
  const renaming = new Map(own.map((binding) => [binding.name, freshName(binding.name)]));
  return { declaration: rename(routine(role, name, parameters, body), renaming), args };
}

function extractExpression(
  program: T.Program,
  code: T.Expression,
  home: Home,
  name: string,
  over?: Abstraction,
): Extracted {
  const effects = effectsOf(program);
  // A function of its arguments can be tabulated, so it is given even the variables that it could see.
  const visible = effects.isPure(code) ? findAll(code, "variable").map((use) => bindingsOf(program).get(use.name)) : [];
  const free = freeNames(code);
  const inputs = [...new Set([...visible, ...home.hidden])].filter(
    (input): input is Binding =>
      input !== undefined && free.has(input.name) && !isConstant(input) && input.kind !== "array",
  );
  const defined = define(program, ["function", name], inputs, over, [returns([code])], inputs);
  return { ...defined, use: call(name, defined.args) };
}

function extractStatements(
  program: T.Program,
  target: T.Sequence,
  code: T.Sequence,
  { hidden }: Home,
  name: string,
  over?: Abstraction,
): Extracted {
  const [exit] = exitsOf(target);
  if (exit) refuse("a jump leaves these statements", exit);
  const liveness = livenessOf(program);
  const { writes } = effectsOf(program).of(target);
  const inputs = hidden.filter((each) => liveness.before(target[0]).has(each.name) || !writes.has(each.name));
  const locals = hidden.filter((each) => !inputs.includes(each)).map((each) => scalar(each.name));
  const outputs = hidden
    .filter((each) => writes.has(each.name) && liveness.after(target.at(-1)!).has(each.name))
    .map((each) => each.name);
  const isFunction = outputs.length > 0;
  const body = declaring(locals, isFunction ? [...code, returns(outputs.map(variable))] : code);
  const defined = define(program, [isFunction ? "function" : "procedure", name], inputs, over, body, hidden);
  return { ...defined, use: isFunction ? assignAll(outputs, [call(name, defined.args)]) : invoke(name, defined.args) };
}

function install(program: T.Program, target: Target, { block }: Home, { declaration, use }: Extracted): T.Program {
  const installed = rewrite(program, {
    expression: (_, original) => (original === target[0] ? (use as T.Expression) : undefined),
    statement(node, original) {
      if (target.includes(original)) return original === target[0] ? (use as T.Statement) : [];
      if (original !== block || node.kind !== "block") return undefined;
      return { ...node, declarations: [...node.declarations, declaration] };
    },
  });
  return block ? installed : { ...installed, body: declaring([declaration], installed.body) };
}

function abstractionOf(program: T.Program, target: Target, statement: T.Statement, span: T.Span): Abstraction {
  const value = expressionAt(span, program, target[0]);
  const shown = printCode(value);
  if (!contains(target, (node) => sameTree(node, value))) refuse(`${shown} does not occur in the target`, value);
  // Its safety is shown before the statement, so that must be when it is evaluated.
  const around = isExpression(target[0]) ? [statement] : target;
  const changed =
    effectsOf(program).interference(around, value) ??
    [...freeNames(value)].find((name) => boundNames(around).has(name));
  if (changed) refuse(`${shown} depends on ${sourceName(changed)}, which changes here`, value);
  return { name: freshName(findAll(value, "variable")[0]?.name ?? "x"), value };
}

export const extraction: Rule = {
  name: "extraction",
  summary: "Makes a procedure or a function of statements, or a function of an expression.",
  schema: "… S …  ⟹  procedure P(x); S;  … P(x) …",
  conditions: [
    "No jump enters or leaves S.",
    "Each variable that is passed is set.",
    "An expression that becomes a parameter has no effects, cannot fault, and is not changed by S.",
  ],
  parameters: [
    { keyword: "as", takes: "name", required: true, meaning: "the new routine's name" },
    { keyword: "over", takes: "expression", required: false, meaning: "a part of the target to become a parameter" },
  ],
  example: {
    program: `algorithm nearest(v[1:n], c);
requires n ≥ 1;
begin
  best := abs(v[1] - c);
  for i := 2 to n do best := min(best, abs(v[i] - c));
  return best
end`,
    step: "extraction `abs(v[i] - c)` as distance",
  },

  targets: () => [],

  apply(program, target, context, args) {
    const wanted = nameFrom(args.as ?? refuse("say with `as` what the new routine is called"));
    const name = freshName(wanted);
    const [first] = target;
    const statement = isExpression(first)
      ? evaluatingStatement(program, first)
      : selectedStatements(program, target)[0];
    const over = args.over && abstractionOf(program, target, statement, args.over);
    const code = abstracted(target, over);
    const home = homeOf(program, target, code);
    const extracted = isExpression(code[0])
      ? extractExpression(program, code[0], home, name, over)
      : extractStatements(program, target as T.Sequence, code as T.Sequence, home, name, over);

    const result = checked(install(program, target, home, extracted));
    if (printedNames(result).get(name) !== wanted) refuse(`the name ${wanted} is in use here`, { span: args.as });
    const unset = extracted.args.find((argument) => !factsOf(result).isSet(argument));
    if (unset) refuse(`${printCode(unset)} would be passed to ${wanted}, and may be unset`, first);
    return {
      program: result,
      summary: `The new ${extracted.declaration.role} ${name} takes over ${isExpression(first) ? "an expression" : "some statements"}.`,
      conditions: [
        ...analysed(`each variable that is passed to ${wanted} is set`),
        ...(over ? harmlessBefore(program, statement, over.value, context) : []),
      ],
    };
  },
};
