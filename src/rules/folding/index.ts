/**
 *   procedure P(x); B(x);  … B(e) …   ⟹   procedure P(x); B(x);  … P(e) …
 *
 * A fold outside P leaves P's definition as it is, so unfolding the new call gives the old program back, and no run
 * can lose its end. A fold inside P could make it `procedure P(x); P(x)`, and is refused.
 */
import { effectsOf } from "../../analysis/effects.js";
import { factsOf } from "../../analysis/facts.js";
import { livenessOf } from "../../analysis/liveness.js";
import type { Condition } from "../../evidence/obligation.js";
import { bindingsOf, routineNamed } from "../../syntax/bindings.js";
import { call, compare, variable } from "../../syntax/build.js";
import { boundNames, freeNames, rename, sourceName, substitute } from "../../syntax/names.js";
import { printCode } from "../../syntax/print.js";
import { printedNames } from "../../syntax/readable.js";
import {
  findAll,
  isExpression,
  pathTo,
  replaceNode,
  replaceStatements,
  sequencesOf,
  walk,
} from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import {
  Refusal,
  type Rewrite,
  type Rule,
  type RuleContext,
  type Target,
  analysed,
  attempt,
  establish,
  refuse,
} from "../rule.js";
import { checked, nameFrom } from "../shared/arguments.js";
import { harmlessBefore, holdsAt } from "../shared/harmless.js";
import { type Match, matchCode } from "../shared/matching.js";
import { evaluatingStatement, selectedStatements } from "../shared/selection.js";
import { tidy } from "../shared/tidy.js";
import { type Shape, shapesOf } from "./shapes.js";

interface Instance {
  readonly routine: T.Routine;
  readonly shape: Shape;
  readonly match: Match;
}

function instancesOf(routine: T.Routine, shapes: readonly Shape[], target: Target): Instance[] {
  return shapes.flatMap((shape) => {
    const arrays = routine.parameters.filter(({ isArray }) => isArray).map(({ name }) => name);
    const names = new Set([...shape.variables, ...shape.results, ...arrays]);
    const values = new Set(routine.parameters.map(({ name }) => name).filter((name) => !names.has(name)));
    const match = matchCode(shape.pattern, target, { names, values });
    return match ? [{ routine, shape, match }] : [];
  });
}

/** The caller's variables that become the routine's own must be distinct, private to the code, and not needed later. */
function checkVariables(program: T.Program, target: Target, { routine, shape, match }: Instance): string[] {
  const { reads, writes } = effectsOf(program).of(routine);
  const results = shape.results.map((name) => match.names.get(name));
  const taken = shape.variables.flatMap((name) => match.names.get(name) ?? []);
  const last = target.at(-1)!;
  const live = isExpression(last) ? new Set<string>() : liveAfter(program, target as T.Sequence);
  for (const [i, name] of taken.entries()) {
    const shown = sourceName(name);
    if (taken.indexOf(name) !== i || reads.has(name) || writes.has(name)) {
      refuse(`${shown} would stand for two variables of ${sourceName(routine.name)}`, target[0]);
    }
    if (live.has(name) && !results.includes(name))
      refuse(`${shown} is read later, and the call would not set it`, last);
  }
  return taken;
}

/** Code that returns from a routine hands its variables on to the routine's callers. */
function liveAfter(program: T.Program, statements: T.Sequence): ReadonlySet<string> {
  const liveness = livenessOf(program);
  const holder = pathTo(program, statements[0]).findLast((node) => node.kind === "routine");
  const onReturn = holder && findAll(statements, "return").length > 0 ? liveness.afterCalls(holder) : [];
  const outer = [...onReturn].filter((name) => !holder || !boundNames(holder).has(name));
  return new Set([...liveness.after(statements.at(-1)!), ...outer]);
}

function fold(program: T.Program, target: Target, instance: Instance, context: RuleContext): Rewrite {
  const { routine, shape, match } = instance;
  const [first] = target;
  const name = sourceName(routine.name);
  const effects = effectsOf(program);
  const statement = isExpression(first) ? evaluatingStatement(program, first) : selectedStatements(program, target)[0];
  const written = new Set([...checkVariables(program, target, instance), ...effects.of(routine).writes.keys()]);

  const conditions: Condition[] = analysed(`the code is outside ${name}, whose definition stays as it is`);
  const args = routine.parameters.map((parameter) => {
    const own = match.names.get(parameter.name);
    const value = own === undefined ? match.values.get(parameter.name) : variable(own);
    if (!value) return refuse(`the code does not tell what to pass for ${sourceName(parameter.name)}`, first);
    if (!effects.isPure(value)) refuse(`${printCode(value)} has effects, and would be evaluated just once`, value);
    const changed = own === undefined && [...effects.of(value).reads.keys()].find((read) => written.has(read));
    if (changed) refuse(`${printCode(value)} depends on ${sourceName(changed)}, which the code changes`, value);
    return value;
  });
  for (const [local, opening] of shape.given) {
    const own = match.names.get(local);
    const value = substitute(rename(opening, match.names), match.values);
    conditions.push(...harmlessBefore(program, statement, value, context));
    if (own === undefined) continue;
    const claim = compare(variable(own), "=", value);
    conditions.push(
      ...establish(context, holdsAt(program, "before", statement, claim, `${printCode(claim)} holds here`)),
    );
  }

  const results = shape.results.map((result) => match.names.get(result) ?? refuse("the code sets no result", first));
  const use = shape.use(call(routine.name, args), results);
  const folded = checked(
    isExpression(use) ? replaceNode(program, first, use) : replaceStatements(program, target as T.Sequence, [use]),
  );
  conditions.push(...args.flatMap((argument) => evaluable(program, folded, statement, first, argument, context)));
  const requirement = routineNamed(folded, routine.name).contracts.find(
    (contract) =>
      contract.role === "requires" && (!factsOf(folded).isSafe(contract) || factsOf(folded).firstFault(contract)),
  );
  if (requirement) refuse(`what ${name} requires is not known to hold here`, requirement);
  return { program: tidy(folded), summary: `A call of ${routine.name} stands for a copy of its body.`, conditions };
}

/** The call evaluates every argument, though the code might have skipped one. */
function evaluable(
  program: T.Program,
  folded: T.Program,
  statement: T.Statement,
  first: T.Node,
  argument: T.Expression,
  context: RuleContext,
): readonly Condition[] {
  if (findAll(argument, "call").length === 0 && !factsOf(folded).firstFault(argument)) return [];
  const isAtStart = !isExpression(first) || isEvaluatedOnEntry(program, statement, argument);
  if (!isAtStart) refuse(`${printCode(argument)} may fault where the old code did not evaluate it`, argument);
  return harmlessBefore(program, statement, argument, context);
}

/** Does the expression have, throughout the statement, the value that it has before? */
function isEvaluatedOnEntry(program: T.Program, statement: T.Statement, expression: T.Expression): boolean {
  const parts = statement.kind === "assign" ? [...statement.targets, ...statement.values] : statement;
  const inner = boundNames(statement);
  return (
    !effectsOf(program).interference(parts, expression) && ![...freeNames(expression)].some((name) => inner.has(name))
  );
}

/** The routines that code at this place can call, innermost first. */
const visibleRoutines = (program: T.Program, place: T.Node): T.Routine[] =>
  pathTo(program, place)
    .slice(0, -1)
    .flatMap((node) => (node.kind === "block" ? node.declarations : []))
    .filter((declaration) => declaration.kind === "routine")
    .filter(({ role }) => role !== "lemma")
    .reverse();

function copiesOf(program: T.Program, routine: T.Routine): Target[] {
  const shapes = shapesOf(program, routine);
  const lengths = new Set(shapes.map(({ pattern }) => pattern.length));
  const candidates: Target[] = [];
  walk(bindingsOf(program).get(routine.name)!.block!, (node) => {
    if (node === routine || node.kind === "note" || node.kind === "contract") return false;
    if (isExpression(node)) candidates.push([node]);
    for (const sequence of "arms" in node ? [] : sequencesOf(node)) {
      for (const length of lengths) {
        for (let start = 0; start + length <= sequence.length; start++)
          candidates.push(sequence.slice(start, start + length));
      }
    }
    return true;
  });
  return candidates.filter((candidate) => instancesOf(routine, shapes, candidate).length > 0);
}

export const folding: Rule = {
  name: "folding",
  summary: "Puts a call in the place of a copy of a routine's body.",
  schema: "procedure P(x); B(x);  … B(e) …  ⟹  procedure P(x); B(x);  … P(e) …",
  conditions: [
    "The code is outside P, so that no run loses its end.",
    "e has no effects, cannot fault, and is not changed by B.",
    "The variables that stand for P's own are not read afterwards, unless they take its result.",
    "Where the code lacks an opening assignment of B, the variable has that value already.",
    "What P requires holds.",
  ],
  parameters: [{ keyword: "into", takes: "name", required: false, meaning: "the routine; otherwise any that fits" }],
  example: {
    program: `algorithm hypotenuse(a, b);
begin
  function square(x);
    return x * x;
  return square(a) + (b + 1) * (b + 1)
end`,
    step: "folding `_ * _` #2 into square",
  },

  targets: (program) =>
    findAll(program, "routine")
      .filter(({ role }) => role !== "lemma")
      .flatMap((routine) => copiesOf(program, routine)),

  apply(program, target, context, args) {
    const [first] = target;
    const wanted = args.into && nameFrom(args.into);
    const visible = visibleRoutines(program, first);
    const routines = wanted
      ? visible.filter(({ name }) => printedNames(program).get(name) === wanted).slice(0, 1)
      : visible;
    if (routines.length === 0) refuse(`no routine ${wanted ? `called ${wanted} ` : ""}is visible here`, first);

    let refusal: Refusal | undefined;
    for (const instance of routines.flatMap((routine) => instancesOf(routine, shapesOf(program, routine), target))) {
      const result = attempt(() =>
        pathTo(program, first).includes(instance.routine)
          ? refuse(`folding ${sourceName(instance.routine.name)} into itself could make it run for ever`, first)
          : fold(program, target, instance, context),
      );
      if (!(result instanceof Refusal)) return result;
      refusal ??= result;
    }
    if (refusal) throw refusal;
    return refuse(`the target is not a copy of the body of ${wanted ?? "any routine"}`, first);
  },
};
