/** A program as a standalone ES module. */
import { describeCheck, endlessArray } from "../../run/faults.js";
import { inputsOf } from "../../run/shapes.js";
import { sourceName } from "../../syntax/names.js";
import type * as T from "../../syntax/tree.js";
import { applied, braced, type Code, ifChain, type Lines, list, neededFrom, paragraphs } from "../code.js";
import { lengthName } from "../header.js";
import { lineOf, type Plan } from "../plan.js";
import { receiveInput } from "./arrays.js";
import { Context, type Dialect, spell } from "./context.js";
import { expression, opposite } from "./expressions.js";
import { COMMON, STANDALONE } from "./library.js";
import { bodyOf, declareVariables, requirements } from "./statements.js";

const quoted = (text: string): string => JSON.stringify(text);
const fault = (node: T.Node, message: string): Code => applied("fault", String(lineOf(node)), quoted(message));

function readableDialect(c: Context): Dialect {
  return {
    step: () => [],
    jump: () => [],
    compared: (right) => right,
    requirement: (check) => check,
    depthParameters: [],
    depthArguments: [],
    enter: () => [],

    badEntry: (node, indices) => applied("noEntry", String(lineOf(node)), quoted(sourceName(node.name)), ...indices),
    unset: (node) => fault(node, `${sourceName(node.name)} is unset`),
    emptyStack: (node) => fault(node, `${sourceName(node.name)} is empty`),
    noReturn: (node) => fault(node, `function ${sourceName(node.name)} ends without return`),
    noArm: (node) => fault(node, "no arm of the case fits"),
    failed: (node) => fault(node, describeCheck(node)),
    place: (node) => String(lineOf(node)),

    newStack: () => "[]",
    stackSize: "length",
    push: (stack, values) => [`${stack}.push(${list(values)});`],
    clear: (stack) => `${stack}.length = 0;`,
    admit: () => [],
    newEntries: (length) => `new Array(${length.text})`,

    scalar: (code, type) => (type === "symbol" ? applied("String.fromCodePoint", code) : code),
    array: (node, { dimensions }) =>
      dimensions.includes(undefined)
        ? fault(node, endlessArray(node).message)
        : applied(
            "contents",
            String(lineOf(node)),
            quoted(sourceName(node.name)),
            c.variable(node.name),
            `[${list(dimensions.map((dimension) => dimension!.length))}]`,
            String(c.plan.types.ofName(node.name) === "symbol"),
          ),
    print: (_, values) => `print(${list(values)});`,
  };
}

const CONVERTERS = { integer: "integer", boolean: "truthValue", symbol: "codePoint" };
const SCALAR_TYPES = { integer: "number | bigint", boolean: "boolean", symbol: "string" };
const ARRAY_TYPES = {
  integer: "ArrayLike<number | bigint>",
  boolean: "boolean[]",
  symbol: "string | Uint8Array | Uint16Array | Uint32Array | Int32Array",
};

function readInputs(c: Context): Lines {
  const conversions = inputsOf(c.plan.program).map(({ name, type, range }) => {
    const own = c.names.of(name);
    c.names.define(lengthName(name), `${own}.length`);
    if (!range) return `${own} = ${CONVERTERS[type]}(${own});`;
    return `${own} = ${type === "symbol" ? `codePoints(${own})` : `listOf(${CONVERTERS[type]}, ${own})`};`;
  });
  const sizes = c.plan.header.flatMap(({ array, size, check }) => {
    const misfit = fault(c.plan.binderOf(array.name)!, `the length of ${array.name} does not fit its bounds`);
    return [
      ...(size ? [`const ${c.names.of(size.name)} = ${expression(c, size.value).text};`] : []),
      ...(check ? ifChain([[opposite(c, check), [`${misfit.text};`]]]) : []),
      ...receiveInput(c, array.name, array.range),
    ];
  });
  return [...conversions, ...sizes];
}

export function emitModule(plan: Plan): string {
  const { program, usage } = plan;
  const c = new Context(plan, true, readableDialect);
  const globals = [...plan.bindings.values()].flatMap(({ name, kind }) => (kind === "global" ? name : []));
  const body = c.body(undefined, () =>
    paragraphs([
      [...readInputs(c), ...declareVariables(c, globals), ...requirements(c, program.contracts)],
      [...bodyOf(c, program.body), ...(plan.ranges.mayFallOff(program) ? ["return null;"] : [])],
    ]),
  );
  const inputs = inputsOf(program);
  const parameters = [...inputs.map(({ name }) => c.names.of(name)), ...(usage.prints ? ["print = console.log"] : [])];
  const main = [
    "/**",
    ` * The algorithm ${spell(program.name)}, emitted by Derivant. A fault throws an Error with its line in the source.`,
    ...inputs.map(
      ({ name, type, range }) => ` * @param {${(range ? ARRAY_TYPES : SCALAR_TYPES)[type]}} ${c.names.of(name)}`,
    ),
    ...(usage.prints
      ? [" * @param {(...values: unknown[]) => void} [print] gets the values of each print statement"]
      : []),
    " */",
    ...braced(`export default function ${spell(program.name)}(${list(parameters)})`, body),
  ].join("\n");
  return `${[main, ...neededFrom({ ...COMMON, ...STANDALONE }, main)].join("\n\n")}\n`;
}
