/** A program as a standalone C11 file. */
import { inputsOf } from "../../run/shapes.js";
import type { Binding } from "../../syntax/bindings.js";
import { sourceName } from "../../syntax/names.js";
import type * as T from "../../syntax/tree.js";
import { atom, braced, ifChain, type Lines, list, neededFrom, paragraphs } from "../code.js";
import { lengthName } from "../header.js";
import type { Plan } from "../plan.js";
import { walkRun } from "../usage.js";
import { COMMAND_LINE } from "./command-line.js";
import { asciiName, Context, declared, declareAll, fault, line, quoted, type Variable } from "./context.js";
import { expression, opposite } from "./expressions.js";
import { SUPPORT } from "./library.js";
import { type Results, resultsOf, typeOfShape, writeValues } from "./output.js";
import { leave, requirements, sequence } from "./statements.js";

type Unit = T.Program | T.Routine;

const RELEASES: Readonly<Record<string, (name: string) => string>> = {
  Array: (name) => `free_array(${name});`,
  "Table *": (name) => `free_table(${name});`,
  Stack: (name) => `free(${name}.at);`,
};

/** The variables, arrays and stacks of which each call of the unit has its own. */
function ownedBy(c: Context, unit: Unit): Binding[] {
  const { program, bindings } = c.plan;
  const owner = unit.kind === "routine" ? unit : undefined;
  const names = new Set<string>();
  walkRun(program, unit, (node) => {
    if ("name" in node && node.kind !== "program") names.add(node.name);
    return node === unit || node.kind !== "routine" || c.plan.usage.isReached(node.name);
  });
  return [...names]
    .flatMap((name) => bindings.get(name) ?? [])
    .filter((binding) => binding.owner === owner && binding.kind !== "routine");
}

const parametersOf = (unit: Unit): readonly { readonly name: string }[] =>
  unit.kind === "routine" ? unit.parameters : unit.inputs;

/** A parameter that inner routines use is passed under another name, and copied to the file's variable. */
const passedAs = (c: Context, name: string): string =>
  c.isStatic(name) ? c.names.of(`${sourceName(name)}_given#${name}`) : c.names.of(name);

const parameterList = (c: Context, unit: Unit): string =>
  list(parametersOf(unit).map(({ name }) => declared({ type: c.typeOf(name), name: passedAs(c, name) }))) || "void";

function sizes(c: Context): Lines {
  return c.plan.header.flatMap(({ array, size, check }) => {
    const own = c.variable(array.name).text;
    c.names.define(lengthName(array.name), `input_length(${own}.length)`);
    const misfit = fault(c.plan.binderOf(array.name)!, `the length of ${array.name} does not fit its bounds`);
    return [
      ...(size ? [`${c.names.of(size.name)} = ${expression(c, size.value).text};`] : []),
      ...(check ? ifChain([[opposite(c, check), [misfit]]]) : []),
      `${own}.low = ${expression(c, array.range.low).text};`,
    ];
  });
}

function functionBody(c: Context, unit: Unit, resultType: string, statics: Variable[]): Lines {
  const { usage, ranges } = c.plan;
  const routine = (c.routine = unit.kind === "routine" ? unit : undefined);
  const isRecursive = routine !== undefined && usage.isRecursive(routine.name);
  const owned = ownedBy(c, unit);
  const isDeclared = ({ kind }: Binding): boolean => !["parameter", "input", "for", "quantifier"].includes(kind);
  const ofFile = owned.filter(({ name }) => c.isStatic(name)).flatMap(({ name }) => c.storageOf(name));
  const locals = owned
    .filter((binding) => !c.isStatic(binding.name) && isDeclared(binding))
    .flatMap(({ name }) => c.storageOf(name));
  statics.push(...ofFile);

  const saved = (isRecursive ? ofFile : []).map((variable) => ({
    ...variable,
    copy: c.names.fresh(`outer_${variable.name}`),
  }));
  const cleanUp = [
    ...[...ofFile, ...locals].flatMap(({ type, name }) => RELEASES[type]?.(name) ?? []),
    ...saved.map(({ name, copy }) => `${name} = ${copy};`),
    ...(isRecursive ? ["depth--;"] : []),
  ];
  c.leavesDirectly = cleanUp.length === 0;
  const [statements, temporaries] = c.inFunction(() => [
    ...(isRecursive ? [`descend(${line(unit)});`] : []),
    ...ofFile.flatMap(({ type, name }) =>
      type in RELEASES ? `${name} = ${type.endsWith("*") ? "NULL" : `(${type}){0}`};` : [],
    ),
    ...parametersOf(unit).flatMap(({ name }) =>
      c.isStatic(name) ? `${c.names.of(name)} = ${passedAs(c, name)};` : [],
    ),
    ...(routine ? [] : sizes(c)),
    ...requirements(c, unit.contracts),
    ...sequence(c, unit.body),
  ]);

  const endsInReturn = /^(return[ ;]|goto done;)/.test(statements.at(-1) ?? "");
  if (statements.at(-1) === "goto done;") statements.pop();
  if (!endsInReturn && resultType !== "void") {
    if (!routine && ranges.mayFallOff(unit)) statements.push(...leave(c, []).filter((text) => text !== "goto done;"));
    else statements.push(fault(unit, `${sourceName(unit.name)} ends without return`));
  }
  const hasResult = !c.leavesDirectly && resultType !== "void";
  const variables = [...(hasResult ? [{ type: resultType, name: "result" }] : []), ...locals, ...temporaries];
  const ending = [...(statements.some((text) => text.endsWith("goto done;")) ? ["done:"] : []), ...cleanUp];
  const unread = owned.filter(
    ({ name, kind }) => !c.read.has(name) && !c.isStatic(name) && kind !== "for" && kind !== "quantifier",
  );
  return paragraphs([
    [
      ...saved.map(({ type, name, copy }) => `${declared({ type, name: copy })} = ${name};`),
      ...declareAll(variables),
      ...unread.map(({ name }) => `(void)${c.names.of(name)};`),
    ],
    statements,
    hasResult ? [...ending, "return result;"] : ending,
  ]);
}

function resultStruct({ shapes, isOptional }: Results): Lines {
  const fields = shapes.map((shape, i) => `${typeOfShape(shape)} value${i + 1};`);
  return braced("typedef struct", [...(isOptional ? ["bool is_returned;"] : []), ...fields], " Result;");
}

/** The function that the file offers. With texts among its inputs, it has a copy of the algorithm for bytes. */
function algorithm(c: Context, name: string, resultType: string, statics: Variable[]): Lines[] {
  const { program } = c.plan;
  const body = functionBody(c, program, resultType, statics);
  const head = (own: string): string => `${resultType} ${own}(${parameterList(c, program)})`;
  const texts = program.inputs.filter((input) => c.typeOf(input.name) === "Text" && !c.isStatic(input.name));
  if (texts.length === 0) return [braced(head(name), body)];
  const inner = `${name}_body`;
  const made = `${resultType === "void" ? "" : "return "}${inner}(${list(program.inputs.map((input) => passedAs(c, input.name)))});`;
  const areBytes = atom(texts.map((text) => `!${c.names.of(text.name)}.points`).join(" && "));
  return [
    braced(`SPECIALIZED ${head(inner)}`, body),
    braced(head(name), [
      "/* The same call twice: the first is compiled for bytes alone. */",
      ...ifChain([[areBytes, [made]]], [made]),
    ]),
  ];
}

function main(c: Context, name: string, resultType: string, results: Results): Lines[] {
  const { program, usage } = c.plan;
  const inputs = inputsOf(program);
  const args = inputs.map(({ type, range }, i) => {
    if (type === "symbol") return `parse_${range ? "text" : "symbol"}(&arguments[${i}])`;
    return `parse_${range ? "numbers" : "number"}(&arguments[${i}], ${type === "boolean"})`;
  });
  const { shapes, isStruct, isOptional } = results;
  const written = writeValues(
    shapes.map((_, i) => atom(isStruct ? `result.value${i + 1}` : "result")),
    shapes,
  );
  const nothing = ['write_text("null");'];
  const answer = [
    `${shapes.length > 0 ? `${resultType} result = ` : ""}${name}(${list(args)});`,
    ...(usage.prints ? ["size_t printed = output.length;"] : []),
    ...(shapes.length === 0
      ? nothing
      : isOptional
        ? ifChain([[atom("result.is_returned"), written]], nothing)
        : written),
    usage.prints
      ? String.raw`printf("{\"result\": %s, \"printed\": [%.*s]}\n", output.text + printed, (int)printed, output.text);`
      : String.raw`printf("{\"result\": %s}\n", output.text);`,
  ];
  const job = braced("static void *print_answer(void *data)", [
    "Argument *arguments = data;",
    ...answer,
    "return arguments;",
  ]);
  const body = [
    `Argument arguments[] = {${list([...inputs.map((input) => `{${quoted(input.name)}, NULL, 0}`), "{NULL, NULL, 0}"])}};`,
    "read_arguments(arguments, argc, argv);",
    ...(usage.hasRecursion ? ["on_deep_stack(print_answer, arguments);"] : answer),
    "for (Argument *argument = arguments; argument->name; argument++) free(argument->text);",
    "free(output.text);",
    "return fflush(stdout) == 0 ? 0 : 2;",
  ];
  return [usage.hasRecursion ? job : [], braced("int main(int argc, char **argv)", body)];
}

export function emitFile(plan: Plan): string {
  const { program, usage } = plan;
  const c = new Context(plan);
  const name = `${asciiName(program.name)}_algorithm`;
  c.names.fresh(name);
  const results = resultsOf(plan);
  const resultType = results.isStruct ? "Result" : results.shapes.length > 0 ? typeOfShape(results.shapes[0]) : "void";
  const statics: Variable[] = [];
  const signature = (routine: T.Routine): string =>
    `static ${c.resultTypeOf(routine.name)} ${c.names.of(routine.name)}(${parameterList(c, routine)})`;
  const routines = usage.routines.map((routine) =>
    braced(signature(routine), functionBody(c, routine, c.resultTypeOf(routine.name), statics)),
  );
  const functions = [...routines, ...algorithm(c, name, resultType, statics)];
  const prototypes = usage.routines.map((routine) => `${signature(routine)};`);
  const own = paragraphs([
    ...c.tupleTypes,
    results.isStruct ? resultStruct(results) : [],
    statics.map((variable) => `static ${declared(variable)};`),
    prototypes,
    ...c.lifted,
    ...functions,
  ]).join("\n");
  const entry = paragraphs(main(c, name, resultType, results)).join("\n");

  const library = { ...SUPPORT, ...COMMAND_LINE };
  const support = neededFrom(library, own);
  const forMain = neededFrom(library, entry).filter((definition) => !support.includes(definition));
  const ranks = [...plan.bindings.values()].map(({ binder }) => (binder?.kind === "array" ? binder.bounds.length : 1));
  const hasRank = [...support, ...forMain].some((definition) => definition.includes("[RANK]"));
  const parts = [
    `/*\n * The algorithm ${asciiName(program.name)}, emitted by Derivant as ${name}. A fault ends the process with a message that\n * names its line in the source. Define NO_MAIN to leave out the command line.\n */`,
    ["errno", "inttypes", "stdbool", "stdio", "stdlib", "string"].map((header) => `#include <${header}.h>`).join("\n"),
    ...(hasRank
      ? [`/* The most dimensions of any array. */\nenum { RANK = ${ranks.reduce((a, b) => Math.max(a, b), 1)} };`]
      : []),
    ...support,
    "/* ---- The algorithm ---- */",
    own,
    "/* ---- The command line ---- */\n#ifndef NO_MAIN",
    ...forMain,
    entry,
    "#endif",
  ];
  return `${parts.join("\n\n")}\n`;
}
