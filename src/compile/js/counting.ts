/** JavaScript that counts, faults and stops exactly as the interpreter does. */
import { arrayValue, unsetEntries } from "../../run/arrays.js";
import { OPERATIONS } from "../../run/expressions.js";
import * as faults from "../../run/faults.js";
import type { BoundInputs } from "../../run/inputs.js";
import type { Int } from "../../run/integers.js";
import type { Stop } from "../../run/limits.js";
import type { Value } from "../../run/outcome.js";
import { Stack } from "../../run/stack.js";
import type { RunState } from "../../run/state.js";
import type { Extent, Scalar } from "../../run/values.js";
import type * as T from "../../syntax/tree.js";
import { after, applied, atom, braced, type Code, list, neededFrom } from "../code.js";
import type { Plan } from "../plan.js";
import { receiveInput } from "./arrays.js";
import { Context, type Dialect, type Layout } from "./context.js";
import { COMMON } from "./library.js";
import { bodyOf, declareVariables, requirements } from "./statements.js";

export type Compiled = (state: RunState, inputs: BoundInputs) => Value;

/** A function that generated code calls as `$sites[i]($run, …)`. It keeps the nodes out of the text. */
type Site = (state: RunState, ...args: never[]) => unknown;

const ARITHMETIC = Object.fromEntries([
  ...["add", "subtract", "multiply"].map((name) => [name, `const ${name} = (a, b) => $arithmetic.${name}(a, b);`]),
  ...[OPERATIONS.div, OPERATIONS.mod].map((name) => [
    name,
    `const ${name} = (a, b, fault) => (b === 0 ? fault(null, a) : $arithmetic.${name}(a, b));`,
  ]),
]);

function countingDialect(c: Context, sites: Site[]): Dialect {
  const { types, program } = c.plan;
  const register = (action: Site): string => `$sites[${sites.push(action) - 1}]`;
  const site = (action: Site, ...args: readonly (Code | string)[]): Code => applied(register(action), "$run", ...args);
  const throwing =
    <Args extends unknown[]>(make: (state: RunState, ...args: Args) => Stop) =>
    (state: RunState, ...args: Args): never => {
      throw make(state, ...args);
    };
  const spend = (work: string, node: T.Node): string =>
    `($work += ${work}) > $maxSteps && ${site(throwing((state) => state.tooLong(node))).text}`;
  const extents = ({ dimensions }: Layout): string =>
    `[${list(dimensions.map((dimension) => (dimension ? `[${list([dimension.low, dimension.high])}]` : "undefined")))}]`;

  return {
    step: (loop) => [loop ? spend("1", loop) : "$work++"],
    jump: (node) => ["$uncounted++;", `${spend("1", node)};`],
    compared(right) {
      const kept = c.temporary();
      return after([`${kept} = ${right.text}`, "$comparisons++"], atom(kept));
    },
    requirement: (check) =>
      braced("", [
        "const $steps = $work - $uncounted, $compared = $comparisons;",
        ...check,
        "$uncounted = $work - $steps;",
        "$comparisons = $compared;",
      ]),
    depthParameters: ["$depth"],
    depthArguments: ["$depth + 1"],
    enter: (routine) => [
      `${spend("1", routine)};`,
      `if ($depth > $maxDepth) ${site(throwing((state) => state.tooDeep(routine))).text};`,
    ],

    badEntry: (node, indices, layout) =>
      site(
        throwing((_, at: Scalar[], bounds: Extent[]) => faults.badEntry(node, at, bounds)),
        `[${list(indices)}]`,
        extents(layout),
      ),
    unset: (node) => site(throwing(() => faults.unset(node))),
    emptyStack: (node) => site(throwing(() => faults.emptyStack(node))),
    noReturn: (node) => site(throwing(() => faults.noReturn(node))),
    noArm: (node, subject) =>
      site(
        throwing((_, value: Scalar) => faults.noArm(node, value, types.ofExpression(node.subject))),
        subject,
      ),
    failed(node) {
      const names = faults.involvedIn(node, program);
      const fail = (_: RunState, ...values: Scalar[]): Stop =>
        faults.failedCheck(
          node,
          names.map((name, i) => [name, values[i], types.ofName(name)]),
        );
      return site(throwing(fail), ...names.map((name) => c.variable(name)));
    },
    place: (node) =>
      register(throwing((_, dividend: Int) => faults.divisionByZero(node as T.NodeOf<"binary">, dividend))),

    newStack: (node) => site((state) => new Stack(node, types.ofItems(node.name).length, state.limits)).text,
    stackSize: "size",
    push(stack, values) {
      if (values.length === 1) return [`${stack}.push(${values[0].text});`];
      const kept = values.map(() => c.temporary());
      return [
        ...values.map((value, i) => `${kept[i]} = ${value.text};`),
        ...kept.map((name) => `${stack}.push(${name});`),
      ];
    },
    clear: (stack) => `${stack}.clear();`,
    admit(node, layout) {
      const rows = site((state, bounds: Extent[]) => state.admitArray(node, bounds), extents(layout)).text;
      if (!node.fill) return [`${rows};`];
      const kept = c.temporary();
      return [`${kept} = ${rows};`, `${spend(kept, node)};`];
    },
    newEntries: (length) => site((_, count: number) => unsetEntries(count), length).text,

    scalar: (code, type) =>
      type === "boolean" ? code : applied(type === "symbol" ? "String.fromCodePoint" : "BigInt", code),
    array: (node, layout) =>
      site(
        (_, entries: Scalar[], bounds: Extent[]) => arrayValue(node, entries, bounds, types.ofName(node.name)),
        c.variable(node.name),
        extents(layout),
      ),
    print: (node, values) =>
      `${site((state, printed: Value[]) => state.print(node, printed), `[${list(values)}]`).text};`,
  };
}

/** With `deep`, recursion does not use JavaScript's stack, and is several times slower. */
export function compileCounting(plan: Plan, deep: boolean): Compiled {
  const { program, bindings } = plan;
  const sites: Site[] = [];
  const c = new Context(plan, deep, (context) => countingDialect(context, sites));
  const named = (kind: string): string[] =>
    [...bindings.values()].flatMap((binding) => (binding.kind === kind ? binding.name : []));
  const given = (name: string, path: string, field = ""): string =>
    `const ${c.names.of(name)} = $inputs.${path}.get(${JSON.stringify(name)})${field};`;
  const body = c
    .body(undefined, () => [
      ...named("size").map((name) => given(name, "scalars")),
      ...program.inputs.map(({ name, range }) => (range ? given(name, "arrays", ".entries") : given(name, "scalars"))),
      ...program.inputs.flatMap(({ name, range }) => (range ? receiveInput(c, name, range) : [])),
      ...declareVariables(c, named("global")),
      ...requirements(c, program.contracts),
      "$run.admitted = true;",
      ...bodyOf(c, program.body),
      "return null;",
    ])
    .join("\n");
  // The counters are local variables, so that they can stay in registers.
  const source = `"use strict";
    let $arithmetic;
    ${neededFrom({ ...ARITHMETIC, ...COMMON }, body).join("\n")}
    return ($run, $inputs) => {
      const { maxSteps: $maxSteps, maxDepth: $maxDepth } = $run.limits, $depth = -1;
      let $work = 0, $uncounted = 0, $comparisons = 0;
      $arithmetic = $run.arithmetic;
      try {
        ${body}
      } finally {
        $run.work = $work;
        $run.uncounted = $uncounted;
        $run.comparisons = $comparisons;
      }
    };`;
  return new Function("$sites", source)(sites) as Compiled;
}
