/** Reads what a script gives to a rule. Every node keeps its span in the script, so errors point at the script's line. */
import { treeOf } from "../../syntax/actions.js";
import { bindingsOf } from "../../syntax/bindings.js";
import { declaring } from "../../syntax/build.js";
import { InputError, placeOf } from "../../syntax/errors.js";
import { resolveFragment } from "../../syntax/fragment.js";
import { checkDepth } from "../../syntax/limits.js";
import { checkProgram } from "../../syntax/load.js";
import { parserFor, sourceOf } from "../../syntax/parse.js";
import { RECIPE } from "../../syntax/steps.generated.js";
import { tokensOf } from "../../syntax/tokens.js";
import { type Code, findAll, mapNodes, walk } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { quoted } from "../../syntax/wording.js";
import { type Arguments, refuse } from "../rule.js";

export interface Forms {
  Expression: T.Expression;
  /** Declarations before them make one block of the whole. */
  Statements: T.Sequence;
  Declarations: readonly T.Declaration[];
  Notes: readonly T.Note[];
  Contracts: readonly T.Contract[];
}

const parse = parserFor(RECIPE, (spanOf) => ({
  Statements: (declared, _semicolons, body) => declaring(treeOf<T.Declaration[][]>(declared).flat(), treeOf(body)),
  Declarations: (items, _last) => treeOf<T.Declaration[][]>(items.asIteration()).flat(),
  Notes: (notes) => treeOf(notes),
  Contracts: (items, _last) => treeOf(items.asIteration()),
  Clause(role, claim): T.Contract {
    const word = role.sourceString as T.Contract["role"];
    return { kind: "contract", role: word, claim: treeOf(claim), span: spanOf(role, claim) };
  },
}));

export const textOf = ({ source, start, end }: T.Span): string => source.text.slice(start, end);

/** A text that stands in no script, as an argument. */
export function spanOfText(text: string, name = "<argument>"): T.Span {
  const source = sourceOf(text, name);
  return { source, start: 0, end: source.text.length };
}

export const argumentsOf = (texts: Readonly<Record<string, string>>): Arguments =>
  Object.fromEntries(Object.entries(texts).map(([keyword, text]) => [keyword, spanOfText(text, `<${keyword}>`)]));

export const isHole = (name: string): boolean => /^[_.…]/.test(name);

/** The code with its names as written. It may have holes. Bad syntax throws an `InputError`. */
export function parseAt<Form extends keyof Forms>(form: Form, span: T.Span): Forms[Form] {
  // Empty lines in front keep the line numbers that hints mention.
  const padding = "\n".repeat(placeOf(span).line - 1);
  const moved = (offset: number): number => span.start + Math.max(0, offset - padding.length);
  const inScript = (at?: T.Span): T.Span =>
    at ? { source: span.source, start: moved(at.start), end: moved(at.end) } : span;
  try {
    const code = parse<Forms[Form]>({ name: span.source.name, text: padding + textOf(span) }, form);
    checkDepth(([] as T.Node[]).concat(code));
    return mapNodes(code, (node) => ({ ...node, span: inScript(node.span) }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = error.message.replaceAll("end of the file", "end of the code");
    const speaksOfProgram = /^the algorithm ends|^put several statements/.test(error.hint ?? "");
    throw new InputError(message, inScript(error.span), speaksOfProgram ? undefined : error.hint);
  }
}

/** Each reading of the code, in the order of `forms`. With none, it throws the error of the one that got furthest. */
export function readingsOf(span: T.Span, forms: readonly (keyof Forms)[]): (readonly T.Node[])[] {
  const readings: T.Node[][] = [];
  let furthest: InputError | undefined;
  for (const form of forms) {
    try {
      readings.push(([] as T.Node[]).concat(parseAt(form, span)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!furthest || error.span!.start > furthest.span!.start) furthest = error;
    }
  }
  if (readings.length === 0) throw furthest;
  return readings;
}

/** Whether code suits a program depends on the steps before, so a misfit refuses the step and is no unreadable file. */
export function refusingErrors<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return refuse(error.hint ? `${error.message}; ${error.hint}` : error.message, error);
  }
}

/** Gives the names of parsed code the meaning that they have where the node `place` stands. */
export function resolveAt<C extends Code>(code: C, program: T.Program, place: T.Node): C {
  walk(code, (node) => {
    if ("name" in node && isHole(node.name)) refuse(`the hole ${quoted(node.name)} stands for nothing here`, node);
  });
  const resolved = refusingErrors(() => resolveFragment(code, program, place));
  const known = new Set(bindingsOf(program).keys());
  walk(resolved, (node) => {
    if (node.kind === "assign" || node.kind === "pop") for (const { name } of node.targets) known.add(name);
    else if (node.kind !== "variable" && "name" in node) known.add(node.name);
  });
  const unknown = findAll(resolved, "variable").find(({ name }) => !known.has(name));
  return unknown ? refuse(`nothing is called ${quoted(unknown.name)} here`, unknown) : resolved;
}

export const expressionAt = (span: T.Span, program: T.Program, place: T.Node): T.Expression =>
  resolveAt(parseAt("Expression", span), program, place);

export const statementsAt = (span: T.Span, program: T.Program, place: T.Node): T.Sequence =>
  resolveAt(parseAt("Statements", span), program, place);

/** A name as written, which need not be in the program. */
export function nameFrom(span: T.Span): string {
  const tokens = tokensOf({ name: span.source.name, text: textOf(span) });
  if (tokens.length === 1 && tokens[0].kind === "name") return tokens[0].text;
  const what = tokens.length === 1 && tokens[0].kind === "keyword" ? "a reserved word" : "not a name";
  throw new InputError(`\`${textOf(span)}\` is ${what}`, span, "give a name, such as `g`");
}

/** The program, or a refusal where the author's code in it misuses a name or a type. */
export function checked(program: T.Program): T.Program {
  refusingErrors(() => checkProgram(program));
  return program;
}
