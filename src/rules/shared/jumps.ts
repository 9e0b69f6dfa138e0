/** Turns returns into jumps, and jumps into loops and branches. */
import { fallsThrough, isBranching, jumpsTo } from "../../analysis/control.js";
import * as build from "../../syntax/build.js";
import { freshName, freshen, sourceName } from "../../syntax/names.js";
import { findOwn, mapSequences, rewrite } from "../../syntax/traverse.js";
import type { Expression, For, Sequence, Statement } from "../../syntax/tree.js";
import { refuse } from "../rule.js";
import { hasCall, plus, simplifyExpression } from "./algebra.js";
import { fallingInto, withRestInside } from "./structure.js";

const { assign, binary, boolean, conjunction, declaring, disjunction, ifThen, not, scalar, variable } = build;

function replacing(body: Sequence, old: readonly Statement[], by: (old: Statement) => Sequence): Sequence {
  return rewrite(body, { statement: (node, original) => (old.includes(original) ? by(node) : undefined) });
}

/** Each of the jumps does `instead` and goes to the end of the body. */
export function leavingAtEnd(
  body: Sequence,
  jumps: readonly Statement[],
  instead: (jump: Statement) => Sequence,
): Sequence {
  const end = freshName("M");
  const changed = fallingInto(
    replacing(body, jumps, (jump) => [...instead(jump), build.goto(end)]),
    end,
  );
  return jumpsTo(changed, end).length > 0 ? [...changed, build.label(end)] : changed;
}

/** A routine's body, with `finish` for each `return`. */
export function withoutReturns(body: Sequence, finish: (values: readonly Expression[]) => Sequence): Sequence {
  return leavingAtEnd(body, findOwn(body, "return"), (jump) => finish(jump.kind === "return" ? jump.values : []));
}

/** A `for` loop as the start of its counter and a `while` loop, whose body is for the caller to complete. */
export function countingWhile(
  loop: For,
  isLimitStable: boolean,
  body: (step: Statement) => Sequence,
  guard?: Expression,
): Sequence {
  const [counter, limit] = [loop.name, freshName("last")];
  const rises = loop.direction === "to";
  const test = build.compare(variable(counter), rises ? "≤" : "≥", isLimitStable ? loop.to : variable(limit));
  const start = isLimitStable ? assign(counter, loop.from) : build.assignAll([counter, limit], [loop.from, loop.to]);
  const step = assign(counter, plus(variable(counter), rises ? 1 : -1));
  const locals = start.targets.map(({ name }) => scalar(name));
  return freshen(declaring(locals, [start, build.whileDo(guard ? binary(test, "and", guard) : test, body(step))]));
}

/** May the test be evaluated once more, with no effect and at little cost? */
export type IsCheap = (test: Expression) => boolean;

/** The same code with no label. Refuses a jump into the middle of a loop. */
export function withoutLabels(body: Sequence, isCheap: IsCheap = (test) => !hasCall(test)): Sequence {
  return rewrite(body, { sequence: (sequence) => structured(sequence, isCheap) });
}

function structured(sequence: Sequence, isCheap: IsCheap): Sequence {
  const labels = sequence.filter((statement) => statement.kind === "label");
  for (const label of labels.toReversed()) {
    const position = sequence.indexOf(label);
    const jumpers = sequence.flatMap((statement, i) => (jumpsTo(statement, label.name).length > 0 ? [i] : []));
    const [first, last] = [jumpers[0] ?? position, jumpers.at(-1) ?? position];
    const [from, to] = last > position ? [position + 1, last + 1] : [first, position];
    const span = sequence.slice(from, to);
    if (span.some((statement) => statement.kind === "label")) continue;
    // The label of a loop stays for the jumps forward to it.
    const changed =
      last > position
        ? [
            ...sequence.slice(0, first < position ? from : position),
            ...asLoop(span, label.name, isCheap),
            ...sequence.slice(to),
          ]
        : [
            ...sequence.slice(0, from),
            ...skipping(span, label.name, sequence[position + 1]),
            ...sequence.slice(position + 1),
          ];
    return structured(changed, isCheap);
  }
  if (labels.length > 0) refuse(`a jump enters the loop at ${sourceName(labels[0].name)} in its middle`, labels[0]);
  return sequence;
}

function asLoop(region: Sequence, label: string, isCheap: IsCheap): Sequence {
  const last = region.at(-1)!;
  const jumps = jumpsTo(region, label);
  const endsInTest = last.kind === "if" && last.consequent[0] === jumps[0] && last.alternative.length === 0;
  if (endsInTest && jumps.length === 1 && region.length > 1)
    return [build.repeatUntil(region.slice(0, -1), not(last.test))];
  const turn = (body: Sequence, onJump: Sequence = []): Sequence =>
    structured(
      leavingAtEnd(body, jumpsTo(body, label), () => onJump),
      isCheap,
    );
  const tree = decisionTree(region, label, isCheap);
  if (tree?.again) return [build.whileDo(simplifyExpression(tree.test), turn(tree.again)), ...(tree.done ?? [])];
  const done = freshName("done");
  const body = [assign(done, boolean(true)), ...turn(region, [assign(done, boolean(false))])];
  return declaring([scalar(done)], [build.repeatUntil(body, variable(done))]);
}

/** Code that only tests before it either surely jumps back (`again`, when `test` holds) or surely does not (`done`). */
interface DecisionTree {
  readonly test: Expression;
  readonly again?: Sequence;
  readonly done?: Sequence;
}

function decisionTree(sequence: Sequence, label: string, isCheap: IsCheap): DecisionTree | undefined {
  if (jumpsTo(sequence, label).length === 0) return { test: boolean(false), done: sequence };
  const nested = withRestInside(sequence, () => true);
  const [only] = nested;
  const always = fallsThrough(sequence) ? undefined : { test: boolean(true), again: sequence };
  if (nested.length > 1 || only.kind !== "if") return always;
  const [yes, no] = [only.consequent, only.alternative].map((branch) => decisionTree(branch, label, isCheap));
  if (!yes || !no) return always;
  // A test is evaluated again wherever it still has to choose.
  const isRepeated = (yes.again && no.again) || (yes.done && no.done);
  if (isRepeated && !isCheap(only.test)) return always;
  const either = (a?: Sequence, b?: Sequence): Sequence | undefined => (a && b ? [ifThen(only.test, a, b)] : (a ?? b));
  const test =
    !yes.done && no.again
      ? disjunction([only.test, no.test])
      : disjunction(
          [conjunction([only.test, yes.test]), conjunction([not(only.test), no.test])].filter(
            (_, i) => [yes, no][i].again,
          ),
        );
  return { test, again: either(yes.again, no.again), done: either(yes.done, no.done) };
}

/** Code that may jump over its own remainder, to a label at its end. */
function skipping(region: Sequence, label: string, next: Statement | undefined): Sequence {
  const direct = fallingInto(region, label);
  const jumps = jumpsTo(direct, label);
  if (jumps.length === 0) return direct;
  if (next?.kind === "return") return replacing(direct, jumps, () => freshen([next]));
  const left = freshName("done");
  const goesOn = not(variable(left));
  const guarded = (sequence: Sequence): Sequence => {
    const position = sequence.findIndex((statement) => jumpsTo(statement, label).length > 0);
    if (position < 0) return sequence;
    const [statement, rest] = [sequence[position], guarded(sequence.slice(position + 1))];
    const then = rest.length > 0 && statement.kind !== "goto" ? [ifThen(goesOn, rest)] : [];
    return [...sequence.slice(0, position), ...flagging(statement), ...then];
  };
  const flagging = (statement: Statement): Sequence => {
    if (statement.kind === "goto") return [assign(left, boolean(true))];
    const node = mapSequences(statement, guarded);
    if (isBranching(node)) return [node];
    if (node.kind === "while") return [{ ...node, test: binary(goesOn, "and", node.test) }];
    if (node.kind === "repeat") return [{ ...node, test: binary(variable(left), "or", node.test) }];
    if (node.kind === "for") return countingWhile(node, false, (step) => [...node.body, step], goesOn);
    if (node.kind !== "guardedLoop") return [node];
    return [{ ...node, arms: node.arms.map((arm) => ({ ...arm, test: binary(goesOn, "and", arm.test) })) }];
  };
  return declaring([scalar(left)], [assign(left, boolean(false)), ...guarded(direct)]);
}
