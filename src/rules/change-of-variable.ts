/**
 *   … y …; y := e   ⟹   … z + c …; z := e - c          (or c - z, with z := c - e)
 *
 * The new variable keeps y = ±z + c wherever y may yet be read. Where c holds variables that change, each assignment
 * to one of them adjusts z as well.
 */
import { effectsOf } from "../analysis/effects.js";
import { factsOf } from "../analysis/facts.js";
import { livenessOf } from "../analysis/liveness.js";
import { type Binding, bindingsOf, isArray, isConstant } from "../syntax/bindings.js";
import { assignAll, binary } from "../syntax/build.js";
import { freeNames, freshName, rename, sourceName, substitute } from "../syntax/names.js";
import { printCode } from "../syntax/print.js";
import { printedNames } from "../syntax/readable.js";
import { findAll, findOwn, pathTo, rewrite } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { typesOf } from "../syntax/types.js";
import { type Arguments, type Rule, analysed, refuse } from "./rule.js";
import { asSum, fromSum } from "./shared/algebra.js";
import { checked, nameFrom, parseAt, resolveAt } from "./shared/arguments.js";
import { tidy } from "./shared/tidy.js";

/** old = sign · new + offset, where both are called by the old name. */
interface Change {
  readonly binding: Binding;
  readonly form: T.Expression;
  readonly sign: bigint;
  readonly offset: T.Expression;
}

type Write = T.Assignment | T.Pop;

function changeOf(program: T.Program, binding: Binding, args: Arguments): Change {
  const { name } = binding;
  const printed = printedNames(program).get(name)!;
  const called = args.as ? nameFrom(args.as) : printed;
  const written = parseAt("Expression", args.by ?? refuse("say with `by` what takes the variable's place"));
  if (called !== printed && freeNames(written).has(printed)) refuse(`${printed} is what this replaces`, written);
  const use =
    findAll(program, "variable").find((node) => node.name === name) ?? refuse(`${name} is never used`, binding.binder);
  const form = resolveAt(rename(written, new Map([[called, printed]])), program, use);

  const { terms, constant } = asSum(form);
  const isOwn = ({ value }: (typeof terms)[number]): boolean => value.kind === "variable" && value.name === name;
  const sign = terms.find(isOwn)?.factor;
  if (sign !== 1n && sign !== -1n) refuse(`this cannot be solved for ${called} in integers`, written);
  const stray = terms.find(
    ({ value }) => value.kind !== "variable" || typesOf(program).ofName(value.name) !== "integer",
  );
  if (stray) refuse("this is not a sum of integer variables and numbers", stray.value);
  return { binding, form, sign, offset: fromSum({ terms: terms.filter((term) => !isOwn(term)), constant }) };
}

const writesOf = (writes: readonly Write[], name: string): Write[] =>
  writes.filter(({ targets }) => targets.some((target) => target.name === name));

/** Each variable of the offset must outlive y, and change only where y's own copy can be adjusted. */
function checkOffset(program: T.Program, { binding, offset }: Change): void {
  const around = binding.binder ? pathTo(program, binding.binder).slice(0, -1) : [];
  for (const use of findAll(offset, "variable")) {
    const other = bindingsOf(program).get(use.name)!;
    if (isConstant(other)) continue;
    const scope = other.kind === "parameter" ? other.owner : (other.block ?? other.binder);
    if (binding.kind === "parameter" || (scope && !around.includes(scope))) {
      refuse(`${use.name} is not there wherever ${binding.name} is given a value`, use);
    }
    const writes = writesOf(findAll(program, "assign", "pop"), use.name);
    if (binding.binder?.kind === "for") {
      if (effectsOf(program).of(binding.binder).writes.has(use.name)) refuse(`the loop changes ${use.name}`, use);
    } else if (binding.kind !== "global") {
      const own = findOwn(binding.owner ?? program.body, "assign", "pop");
      const foreign = writes.find((write) => !own.includes(write) || other.owner !== binding.owner);
      if (foreign) refuse(`${use.name} may change where ${binding.name} is out of reach`, foreign);
    }
  }
}

function changed(program: T.Program, { binding, form, sign, offset }: Change): T.Program {
  const { name } = binding;
  const others = [...freeNames(offset)].filter((other) => !isConstant(bindingsOf(program).get(other)));
  const solved = (value: T.Expression, newOffset = offset): T.Expression =>
    sign === 1n ? binary(value, "-", newOffset) : binary(newOffset, "-", value);
  const needSet = (statement: T.Statement, names: readonly string[]): void => {
    const unset = names.find((each) => !factsOf(program).isSetAt(statement, each));
    if (unset) refuse(`${unset} may be unset here`, statement);
  };
  const places = new Set<T.Node>(findAll(program, "assign", "pop").flatMap(({ targets }) => targets));

  function adjusted(node: Write, original: Write): T.Statement | undefined {
    const position = node.targets.findLastIndex((target) => target.name === name);
    const touched = others.filter((other) => node.targets.some((target) => target.name === other));
    if (position < 0 && (touched.length === 0 || !livenessOf(program).after(original).has(name))) return undefined;
    const isPure = effectsOf(program).isPure(node.kind === "assign" ? node.values : []);
    if (node.kind === "pop" || (node.values.length < node.targets.length && !(node.chained && isPure))) {
      return refuse(`the value that this gives to ${touched[0] ?? name} cannot be named`, original);
    }
    if (others.length > 0 && !isPure) refuse("these values have effects, and might change the offset", original);
    needSet(original, [
      ...others.filter((other) => !touched.includes(other)),
      ...(position < 0 ? [name, ...touched] : []),
    ]);
    const values = node.chained ? node.targets.map(() => node.values[0]) : node.values;
    const newValues = new Map(node.targets.map((target, i) => [target.name, values[i]]));
    const value = solved(position < 0 ? form : values[position], substitute(offset, newValues));
    return position < 0
      ? assignAll([...node.targets, name], [...values, value])
      : assignAll(node.targets, values.with(position, value));
  }

  const passed = <C extends T.Call | T.Invoke>(node: C): C | undefined => {
    if (binding.kind !== "parameter" || node.name !== binding.owner!.name) return undefined;
    const position = binding.owner!.parameters.findIndex((parameter) => parameter.name === name);
    return { ...node, args: node.args.with(position, solved(node.args[position])) };
  };

  return rewrite(program, {
    expression(node, original) {
      if (node.kind === "call") return passed(node);
      return node.kind === "variable" && node.name === name && !places.has(original) ? form : undefined;
    },
    statement(node, original) {
      if (node.kind === "invoke") return passed(node);
      if (node.kind === "assign" || node.kind === "pop") return adjusted(node, original as Write);
      if (node.kind !== "for" || node.name !== name) return undefined;
      needSet(original, others);
      const direction = (node.direction === "to") === (sign === 1n) ? "to" : "downto";
      return { ...node, from: solved(node.from), direction, to: solved(node.to) };
    },
  });
}

export const changeOfVariable: Rule = {
  name: "change-of-variable",
  summary: "Shifts or mirrors an integer variable, by a number or by other variables.",
  schema: "… y …; y := e  ⟹  … z + c …; z := e - c",
  conditions: [
    "y is replaced by ±z + c, where c is a sum of integer variables and numbers.",
    "The variables of c are set, and in reach, wherever y is given a value.",
    "They change only by assignments at which z can be adjusted too.",
  ],
  parameters: [
    { keyword: "by", takes: "expression", required: true, meaning: "the old variable, in terms of the new" },
    { keyword: "as", takes: "name", required: false, meaning: "the new variable's name; otherwise the old one" },
  ],
  example: {
    program: `algorithm leading(v[1:n]);
begin
  k := 1;
  while k ≤ n and v[k] = 0 do k := k + 1;
  return k - 1
end`,
    step: "change-of-variable k by `zeros + 1` as zeros",
  },

  targets: () => [],

  apply(program, [target], _context, args) {
    const binding = "name" in target ? bindingsOf(program).get(target.name) : undefined;
    const isVariable = binding && ["scalar", "global", "parameter", "for"].includes(binding.kind) && !isArray(binding);
    if (!isVariable || typesOf(program).ofName(binding.name) !== "integer") {
      return refuse("the target is not an integer variable of the program's own", target);
    }
    const change = changeOf(program, binding, args);
    checkOffset(program, change);
    const called = args.as && nameFrom(args.as);
    const name = called && called !== sourceName(binding.name) ? freshName(called) : binding.name;
    const renaming = new Map([[binding.name, name]]);
    const result = checked(tidy(rename(changed(program, change), renaming), () => false));
    if (called && printedNames(result).get(name) !== called)
      refuse(`the name ${called} is in use here`, { span: args.as });
    const [old, form] = [sourceName(binding.name), printCode(rename(change.form, renaming))];
    return {
      program: result,
      summary: `What was ${old} is now ${form}.`,
      conditions: analysed(`each assignment keeps the old ${old} equal to ${form}`),
    };
  },
};
