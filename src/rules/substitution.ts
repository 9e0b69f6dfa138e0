/**
 *   … e …   ⟹   … e' …      where e = e' each time that e is evaluated
 *
 * The equality is shown on a copy of the program that evaluates both just before the statement would evaluate e.
 */
import { effectsOf } from "../analysis/effects.js";
import type { Claim } from "../evidence/obligation.js";
import { bindingsOf, isArray } from "../syntax/bindings.js";
import * as B from "../syntax/build.js";
import { freshName, freshen } from "../syntax/names.js";
import { printCode } from "../syntax/print.js";
import {
  children,
  findAll,
  isExpression,
  isStatement,
  mapNodes,
  mapSequences,
  pathTo,
  replaceNode,
  sameTree,
} from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { typesOf } from "../syntax/types.js";
import { analysed, establish, refuse, type Rule } from "./rule.js";
import { checked, expressionAt } from "./shared/arguments.js";

export const substitution: Rule = {
  name: "substitution",
  summary: "replaces an expression by one that has the same value there",
  schema: "… e …  ⟹  … e' …",
  conditions: [
    "e and e' have no effects, nor has what the statement evaluates before them",
    "wherever e is evaluated, e' has a value, and it is the same",
  ],
  parameters: [{ keyword: "by", takes: "expression", required: true, meaning: "the new expression" }],
  example: {
    program: `algorithm lastMatch(symbol p[1:m], symbol t[1:m]);
begin
  c := '?';
  for i := 1 to m do if p[i] = t[i] then c := t[i];
  return c
end
`,
    step: "substitution `t[i]` #2 by `p[i]`",
  },
  keepsAnnotations: true,
  targets: () => [],

  apply(program, target, context, args) {
    const [old] = target;
    if (target.length !== 1 || !isExpression(old)) return refuse("the target must be an expression", old);
    if (!args.by) return refuse("the new expression must be given, after `by`", old);
    const path = pathWithinStatement(program, old);
    const next = expressionAt(args.by, program, old);
    if (sameTree(old, next)) refuse("the new expression is the old one", next);
    const changed = checked(replaceNode(program, old, next));
    requireNoEffects(program, path, next);
    const types = typesOfValues(program, old);
    if (types.join() !== typesOfValues(changed, next).join()) refuse("the two expressions differ in type", next);

    const [before, after] = [old, next].map((e) => `\`${printCode(e)}\``);
    const { comparing, probes, assertions } = withComparisons(program, path, next, types.length);
    const routines = [...probes, ...effectsOf(program).of(next).calls.keys()];
    const claims: Claim[] = [
      { kind: "holds", text: `${before} equals ${after} wherever it is evaluated`, assertions },
      { kind: "safe", text: `${after} does not fault there`, routines },
    ];
    if (routines.length > probes.length) claims.push({ kind: "ends", text: `${after} ends there`, routines });
    return {
      program: changed,
      summary: `${before} becomes ${after}, which has the same value there.`,
      conditions: [
        ...analysed("neither expression has effects"),
        ...establish(context, { program: comparing, claims }),
      ],
    };
  },
};

/** The nodes from the statement that evaluates the expression down to it. */
function pathWithinStatement(program: T.Program, e: T.Expression): T.Node[] {
  const whole = pathTo(program, e);
  const path = whole.slice(whole.findLastIndex(isStatement));
  const isEvaluated = (node: T.Node): boolean => isExpression(node) || node.kind.endsWith("Arm");
  if (!isStatement(path[0]) || !path.slice(1).every(isEvaluated)) {
    refuse("the expression must be part of a statement, not of a declaration, a note or a contract", e);
  }
  if ("targets" in path[0] && path[0].targets.some((place) => place === e)) refuse("this is written, not read", e);
  if (e.kind === "variable" && isArray(bindingsOf(program).get(e.name))) {
    refuse("a whole array cannot be substituted; take an entry, or the call that it is passed to", e);
  }
  return path;
}

const typesOfValues = (program: T.Program, e: T.Expression): readonly T.ScalarType[] =>
  e.kind === "call" ? typesOf(program).ofResults(e.name) : [typesOf(program).ofExpression(e)];

/** The expressions under `parent` that may be evaluated before its child is, or between two evaluations of it. */
function evaluatedBefore(parent: T.Node, child: T.Node): T.Node[] {
  if (parent.kind === "quantifier") return children(parent);
  const siblings = children(parent);
  return siblings
    .slice(0, parent.kind === "guardedIf" || parent.kind === "guardedLoop" ? undefined : siblings.indexOf(child))
    .flatMap((node): readonly T.Node[] => {
      if (node.kind === "guardedArm") return [node.test];
      return node.kind === "caseArm" ? node.values : isExpression(node) ? [node] : [];
    });
}

function requireNoEffects(program: T.Program, path: readonly T.Node[], next: T.Expression): void {
  const effects = effectsOf(program);
  const [statement, old] = [path[0], path[path.length - 1]];
  for (const e of [old, next]) {
    if (!effects.isPure(e)) refuse("this expression writes or prints", e);
    if (statement.kind === "pop" && effects.interference(statement, e)) refuse("the pop changes what this reads", e);
  }
  const culprit = path
    .slice(1)
    .flatMap((child, i) => evaluatedBefore(path[i], child))
    .find((e) => !effects.isPure(e));
  if (culprit) refuse("this is evaluated first, and it writes or prints", culprit);
}

/** Runs `body` where `parent` would go on to evaluate its child, or in more cases than that. */
function guarded(parent: T.Node, child: T.Node, body: T.Sequence): T.Sequence {
  if (parent.kind === "binary" && child === parent.right) {
    if (parent.operator === "and" || parent.operator === "implies") return [B.ifThen(parent.left, body)];
    if (parent.operator === "or") return [B.ifThen(B.not(parent.left), body)];
  } else if (parent.kind === "conditional" && child !== parent.test) {
    return [B.ifThen(child === parent.consequent ? parent.test : B.not(parent.test), body)];
  } else if (parent.kind === "comparison") {
    const at = parent.operands.findIndex((operand) => operand === child);
    const links = { ...parent, operands: parent.operands.slice(0, at), operators: parent.operators.slice(0, at - 1) };
    if (at >= 2) return [B.ifThen(links, body)];
  } else if (parent.kind === "quantifier" && child === parent.body) {
    return [B.forDo(parent.name, parent.low, "to", parent.high, body)];
  }
  return body;
}

/** Facts are kept by node, so no node may stand in two places. */
const copyOf = (code: T.Sequence): T.Sequence => mapNodes(freshen(code), (node) => ({ ...node }));

interface Comparing {
  readonly comparing: T.Program;
  /** The added procedures, in which nothing may fault. */
  readonly probes: readonly string[];
  readonly assertions: readonly T.Statement[];
}

function withComparisons(program: T.Program, path: readonly T.Node[], next: T.Expression, width: number): Comparing {
  const [statement, old] = [path[0] as T.Statement, path[path.length - 1] as T.Expression];
  const [olds, news] = ["old", "new"].map((name) => Array.from({ length: width }, () => freshName(name)));
  const equal = B.conjunction(olds.map((name, i) => B.compare(B.variable(name), "=", B.variable(news[i]))));
  const evaluation = B.assignAll(olds, [old]);
  const trial = B.assignAll(news, [next]);
  // Its own span tells a run that fails it from one that faults.
  const assertion = { ...B.assertion(equal), span: next.span && { ...next.span } };
  const inContext = (body: T.Sequence): T.Sequence =>
    path.slice(1).reduceRight((inner, child, i) => guarded(path[i], child, inner), body);

  // The old expression's own checks may be assumed only if the program is sure to make them. It is not where a
  // quantifier may stop early, or another arm may be taken first.
  const isSure = !path.slice(0, -1).some(({ kind }) => kind === "quantifier" || kind.endsWith("Arm"));
  const probe = B.routine(
    "procedure",
    freshName("probe"),
    [],
    copyOf(isSure ? [trial] : inContext([evaluation, trial])),
  );
  const body = isSure
    ? inContext([evaluation, B.invoke(probe.name), trial, assertion])
    : [B.invoke(probe.name), ...inContext([evaluation, trial, assertion])];
  const model = B.declaring([...[...olds, ...news].map(B.scalar), probe], body);

  const added: T.Statement[] = [];
  const check = (): T.Sequence => {
    const copy = copyOf(model);
    added.push(...copy);
    return copy;
  };
  const isTest = statement.kind === "while" || statement.kind === "repeat" || statement.kind === "guardedLoop";
  const again = isTest ? mapSequences(statement, (sequence) => [...sequence, ...check()]) : statement;
  return {
    comparing: replaceNode(program, statement, statement.kind === "repeat" ? again : [...check(), again]),
    probes: findAll(added, "routine").map(({ name }) => name),
    assertions: findAll(added, "assert"),
  };
}
