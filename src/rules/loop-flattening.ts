/**
 *   for k := a to b do begin L: if G then …; goto L … end   ⟹   k := a; while k ≤ b and G do …
 *
 * The jump becomes another turn of the outer loop, in which k stays as it is. A G that does not read k ends the loop:
 * once it fails, no later turn does anything.
 */
import { fallsThrough, isBranching, jumpsTo, positionsOf } from "../analysis/control.js";
import { type EffectAnalysis, effectsOf } from "../analysis/effects.js";
import { assignAll, binary, declaring, goto, ifThen, whileDo } from "../syntax/build.js";
import { freshName } from "../syntax/names.js";
import { findAll, mapSequences, replaceNode, rewrite } from "../syntax/traverse.js";
import type { Declaration, Node, Sequence, Statement, While } from "../syntax/tree.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { hasCall } from "./shared/algebra.js";
import { countingWhile, leavingAtEnd } from "./shared/jumps.js";
import { tidy } from "./shared/tidy.js";

interface InnerLoop {
  readonly label: string;
  readonly body: Sequence;
  readonly scalars: readonly Declaration[];
}

export const loopFlattening: Rule = {
  name: "loop-flattening",
  summary: "Merges a loop with the loop at the start of its body, and stops early once the body can do nothing more.",
  schema: "for k := a to b do begin L: if G then (… goto L …) end   ⟹   k := a; while k ≤ b and G do …",
  conditions: [
    "The body starts with a label that it jumps back to, or with a `while` loop.",
    "The outer loop's test still holds at each jump back.",
  ],
  example: {
    program: `algorithm widest(v[1:n]);
begin
  w := 0;
  for k := 1 to n do while w < v[k] do w := w + 1;
  return w
end`,
  },

  targets: (program) =>
    findAll(program, "for", "while")
      .filter((loop) => innerLoop(loop.body))
      .map((loop) => [loop]),

  apply(program, [loop]) {
    if (loop.kind !== "for" && loop.kind !== "while") refuse("this is neither a `for` nor a `while` loop", loop);
    const effects = effectsOf(program);
    const inner = innerLoop(loop.body) ?? refuse("the body does not start with a loop", loop);
    const [only] = inner.body;
    const counts = (test: Node): boolean => loop.kind === "for" && effects.of(test).reads.has(loop.name);
    const isIdleWithout = inner.body.length === 1 && only.kind === "if" && only.alternative.length === 0;
    const guard =
      isIdleWithout &&
      effects.isPure(only.test) &&
      !counts(only.test) &&
      effects.isPure(loop.kind === "while" ? loop.test : [])
        ? only
        : undefined;
    const turn = (step: Sequence): Sequence => {
      const stepping = withStep(guard?.consequent ?? inner.body, step, inner.label, effects);
      return leavingAtEnd(stepping, jumpsTo(stepping, inner.label), () => []);
    };
    let flat: Sequence;
    if (loop.kind === "for") {
      const isLimitStable = !hasCall(loop.to) && !effects.interference(loop.body, loop.to);
      flat = countingWhile(loop, isLimitStable, (step) => turn([step]), guard?.test);
    } else {
      checkTestSurvives(loop, inner, effects);
      flat = [whileDo(guard ? binary(loop.test, "and", guard.test) : loop.test, turn([]))];
    }
    const flattened = tidy(replaceNode(program, loop, declaring(inner.scalars, flat)));
    return {
      program: rewrite(flattened, { sequence: (sequence) => withStartsJoined(sequence, effectsOf(flattened)) }),
      summary: `The loop and the one inside it become a single loop${guard ? ", which stops once its body can do nothing more" : ""}.`,
      conditions: analysed(
        "the outer loop's test still holds at each jump back",
        ...(guard ? ["once the body's first test fails, nothing changes it"] : []),
      ),
    };
  },
};

function innerLoop(body: Sequence): InnerLoop | undefined {
  const [first, ...rest] = body;
  if (first?.kind === "block" && rest.length === 0 && first.declarations.every(({ kind }) => kind === "scalar")) {
    const inner = innerLoop(first.body);
    return inner && { ...inner, scalars: [...first.declarations, ...inner.scalars] };
  }
  if (first?.kind === "label" && jumpsTo(rest, first.name).length > 0)
    return { label: first.name, body: rest, scalars: [] };
  if (first?.kind !== "while" || rest.some(({ kind }) => kind === "label")) return undefined;
  const label = freshName("L");
  return { label, body: [ifThen(first.test, [...first.body, goto(label)], rest)], scalars: [] };
}

/** The step goes on every path that does not jump back, as few times as may be. */
function withStep(body: Sequence, step: Sequence, label: string, effects: EffectAnalysis): Sequence {
  const last = body.at(-1);
  if (!last || !isBranching(last) || jumpsTo(last, label).length === 0)
    return fallsThrough(body) ? joined(body, step, effects) : body;
  return [...body.slice(0, -1), mapSequences(last, (branch) => withStep(branch, step, label, effects))];
}

/** Nothing on the way to a jump may change what the outer loop tests. */
function checkTestSurvives(loop: While, { label, body }: InnerLoop, effects: EffectAnalysis): void {
  if (!effects.isPure(loop.test))
    refuse("the outer loop's test has an effect, and would be evaluated more often", loop.test);
  const root = whileDo(loop.test, body);
  for (const jump of jumpsTo(body, label)) {
    for (const { sequence, index } of positionsOf(root, jump)) {
      const holder = sequence[index];
      const mayRunFirst: Node[] = sequence.some(({ kind }) => kind === "label")
        ? [...sequence]
        : sequence.slice(0, index);
      mayRunFirst.push(holder.kind === "if" ? holder.test : holder);
      const name = effects.interference(mayRunFirst, loop.test);
      if (name)
        refuse(
          `the inner loop may change ${name}, which the outer loop tests`,
          effects.of(mayRunFirst).writes.get(name),
        );
    }
  }
}

/** `j := j + 1; k := k + 1` as one assignment, where the second does not depend on the first. */
function joined(before: Sequence, after: Sequence, effects: EffectAnalysis): Sequence {
  const [first, second] = [before.at(-1), after[0]];
  const isPlain = (node: Statement | undefined): boolean =>
    node?.kind === "assign" && node.targets.length === node.values.length && !hasCall(node);
  if (
    first?.kind !== "assign" ||
    second?.kind !== "assign" ||
    !isPlain(first) ||
    !isPlain(second) ||
    !effects.commute(first, second)
  ) {
    return [...before, ...after];
  }
  const both = assignAll([...first.targets, ...second.targets], [...first.values, ...second.values]);
  return [...before.slice(0, -1), both, ...after.slice(1)];
}

/** The start of the new counter joins an assignment just before it. */
function withStartsJoined(sequence: Sequence, effects: EffectAnalysis): Sequence {
  const position = sequence.findIndex(
    (node, i) => node.kind === "assign" && !node.span && sequence[i + 1]?.kind === "while",
  );
  return position > 0 ? joined(sequence.slice(0, position), sequence.slice(position), effects) : sequence;
}
