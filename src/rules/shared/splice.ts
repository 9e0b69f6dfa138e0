/** Puts code that an author wrote into a program. Nothing here says that the result means the same. */
import { bindingsOf } from "../../syntax/bindings.js";
import { boundNames, freshen, namesIn, rename, sourceName } from "../../syntax/names.js";
import { printedNames } from "../../syntax/readable.js";
import {
  contains,
  findAll,
  isDeclaration,
  isExpression,
  isStatement,
  mapNodes,
  replaceNode,
  replaceStatements,
  walk,
} from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { quoted } from "../../syntax/wording.js";
import { attempt, Refusal, refuse, type Target } from "../rule.js";
import { parseAt, refusingErrors, resolveAt } from "./arguments.js";

/** The program with more declarations in its outermost block. Its other nodes keep their identity. */
export function withDeclarations(program: T.Program, written: readonly T.Declaration[]): T.Program {
  const [first] = program.body;
  const block: T.Block =
    program.body.length === 1 && first.kind === "block"
      ? first
      : { kind: "block", declarations: [], body: program.body };
  const place: T.Statement = { kind: "skip" };
  const marked: T.Program = { ...program, body: [{ ...block, body: [place, ...block.body] }] };
  const printed = printedNames(program);
  const outermost = [...bindingsOf(marked).values()].filter(
    (binding) => block.declarations.some((own) => own === binding.binder) || /^(input|size|global)$/.test(binding.kind),
  );
  const clash = written.find(({ name }) => outermost.some((binding) => printed.get(binding.name) === name));
  if (clash) refuse(`${quoted(clash.name)} is in use already: choose another name`, clash);
  const declarations = [...block.declarations, ...resolveAt(written, marked, place)];
  return { ...program, body: [{ ...block, declarations }] };
}

const isOld = (node: T.Node): boolean =>
  (node.kind === "variable" || (node.kind === "invoke" && node.args.length === 0)) && node.name === "_";

/** Resolves new code in which `_` stands for the old. A stand-in, known by its span, keeps that place meanwhile. */
function around(written: readonly T.Node[], old: Target, program: T.Program): readonly T.Node[] {
  const places = new Set<T.Span | undefined>();
  const masked = mapNodes(written, (node) => {
    if (!isOld(node) || isExpression(node) !== isExpression(old[0]) || isDeclaration(old[0])) return node;
    places.add(node.span);
    return isExpression(node) ? { kind: "boolean", value: true, span: node.span } : { kind: "skip", span: node.span };
  });
  // Several nodes can only be replaced within a parent.
  let holder: T.Block = { kind: "block", declarations: [], body: resolveAt(masked, program, old[0]) as T.Sequence };
  findAll(holder, "boolean", "skip")
    .filter(({ span }) => places.has(span))
    .forEach(({ span }, i) => {
      const copy = i === 0 ? old : freshen(old);
      const standIn = findAll(holder, "boolean", "skip").find((node) => node.span === span)!;
      holder = replaceNode(holder, standIn, isExpression(standIn) ? copy[0] : copy);
    });
  return holder.body;
}

/** A new declaration or label that is spelt as an old one takes over its uses in the rest of the program. */
function inheritNames(code: readonly T.Node[], old: Target, program: T.Program): readonly T.Node[] {
  const [printed, kept] = [printedNames(program), boundNames(code)];
  const binders = (nodes: readonly T.Node[]) => nodes.filter((node) => isDeclaration(node) || node.kind === "label");
  const heirs = binders(code).flatMap(({ name }) => {
    const gone = binders(old).find((node) => printed.get(node.name) === sourceName(name) && !kept.has(node.name));
    return gone ? [[name, gone.name] as const] : [];
  });
  return rename(code, new Map(heirs));
}

const NOUNS = { Expression: "an expression", Statements: "statements", Declarations: "declarations" } as const;

function withCode(program: T.Program, target: Target, code: T.Span): T.Program {
  const [first] = target;
  const form = isExpression(first) ? "Expression" : isStatement(first) ? "Statements" : "Declarations";
  if (form === "Declarations" && !isDeclaration(first)) {
    refuse("only statements, an expression or a declaration can be replaced: name one as the target", { span: code });
  }
  if (findAll(program, "assign", "pop").some(({ targets }) => targets.includes(first as T.Place))) {
    refuse("the target is what a statement writes: replace the whole statement, or use `renaming`", first);
  }
  const written = attempt(() => refusingErrors(() => ([] as T.Node[]).concat(parseAt(form, code))));
  if (written instanceof Refusal)
    refuse(`the new code must be ${NOUNS[form]}, as the target is: ${written.message}`, written);
  const nodes = inheritNames(around(written, target, program), target, program);
  const next = isExpression(first)
    ? replaceNode(program, first, nodes[0])
    : replaceStatements(program, target as T.Sequence, nodes as T.Sequence);
  const [used, bound] = [namesIn(next), boundNames(next)];
  walk(target, (node) => {
    if ("name" in node && boundNames(node).has(node.name) && used.has(node.name) && !bound.has(node.name)) {
      refuse(`${quoted(node.name)} is still used, so the new code must have it too`, { span: code });
    }
  });
  return next;
}

/** The program with `code` in the place of the target, and with what `declaring` declares in its outermost block. */
export function spliced(program: T.Program, target: Target, code: T.Span, declaring?: T.Span): T.Program {
  if (!declaring) return withCode(program, target, code);
  const declared = refusingErrors(() => withDeclarations(program, parseAt("Declarations", declaring)));
  if (!contains(declared, (node) => node === target[0])) {
    refuse("the outermost block is being replaced, so declare these in the new code", { span: declaring });
  }
  return withCode(declared, target, code);
}
