/** Takes needless jumps and labels out of laid-out code, and finds the `repeat` and `for` loops in it. */
import { fallsThrough } from "../../../analysis/control.js";
import { forDo, ifThen, not, repeatUntil, returns } from "../../../syntax/build.js";
import { freeNames, freshName, namesIn, rename } from "../../../syntax/names.js";
import { type Code, contains, findAll, mapSequences, rewrite, sameTree, walk } from "../../../syntax/traverse.js";
import type * as T from "../../../syntax/tree.js";
import { isLiteral, isTruth } from "../fold.js";

/** Among the labels that follow a statement, this is the end of the routine. */
const END = "";

const destinationOf = (node: T.Statement): string | undefined =>
  node.kind === "goto" ? node.name : node.kind === "return" && node.values.length === 0 ? END : undefined;

function labelsBefore(sequence: T.Sequence, position: number): string[] {
  const names: string[] = [];
  for (let i = position - 1; sequence[i]?.kind === "label"; i--) names.push((sequence[i] as T.NodeOf<"label">).name);
  return names;
}

function withoutFallingJumps(sequence: T.Sequence, atEnd: readonly string[]): T.Sequence {
  const kept: T.Statement[] = [];
  let next = [...atEnd];
  for (let i = sequence.length - 1; i >= 0; i--) {
    const statement = sequence[i];
    const destination = destinationOf(statement);
    if (destination !== undefined && next.includes(destination)) continue;
    const following = statement.kind === "while" ? labelsBefore(sequence, i) : next;
    kept.push(mapSequences(statement, (inner) => withoutFallingJumps(inner, following)));
    next = statement.kind === "label" ? [statement.name, ...next] : destination === undefined ? [] : [destination];
  }
  return kept.toReversed();
}

/** A jump to a short `return` is that `return`. */
function withReturnsCopied(body: T.Sequence): T.Sequence {
  const returning = new Map<string, T.Statement>();
  const note = (sequence: T.Sequence): undefined => {
    sequence.forEach((statement, i) => {
      const isShort =
        statement.kind === "return" && statement.values.every((value) => isLiteral(value) || value.kind === "variable");
      if (isShort) for (const name of labelsBefore(sequence, i)) returning.set(name, statement);
    });
  };
  rewrite(body, { sequence: note });
  return rewrite(body, {
    statement: (node) =>
      node.kind === "goto" && returning.has(node.name) ? { ...returning.get(node.name)! } : undefined,
  });
}

function jumpCounts(code: Code): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { name } of findAll(code, "goto")) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

function withoutIdleLabels(body: T.Sequence): T.Sequence {
  const jumps = jumpCounts(body);
  return rewrite(body, {
    sequence(sequence) {
      const kept = sequence.filter((statement) => statement.kind !== "label" || jumps.has(statement.name));
      return kept.filter((statement, i) => statement.kind !== "return" || i === 0 || fallsThrough([kept[i - 1]]));
    },
  });
}

function returnedTruth(sequence: T.Sequence): boolean | undefined {
  const [only] = sequence;
  if (sequence.length !== 1 || only.kind !== "return" || only.values.length !== 1) return undefined;
  return [true, false].find((truth) => isTruth(only.values[0], truth));
}

function plainIf(node: T.If): T.Statement {
  const { test, consequent, alternative } = node;
  const [yes, no] = [consequent, alternative].map(returnedTruth);
  if (yes !== undefined && no === !yes) return returns([yes ? test : not(test)]);
  return consequent.length === 0 && alternative.length > 0 ? ifThen(not(test), alternative) : node;
}

/** `L: body; if c then goto L`, where nothing else jumps to L or into the body. */
function withRepeats(sequence: T.Sequence, jumps: ReadonlyMap<string, number>): T.Sequence {
  const done: T.Statement[] = [];
  for (const statement of sequence) {
    const jump = statement.kind === "if" && statement.alternative.length === 0 ? statement.consequent[0] : undefined;
    const name = jump?.kind === "goto" && jumps.get(jump.name) === 1 ? jump.name : undefined;
    const start = name ? done.findLastIndex(({ kind }) => kind === "label") : -1;
    if (start >= 0 && (done[start] as T.NodeOf<"label">).name === name) {
      done.push(repeatUntil(done.splice(start).slice(1), not((statement as T.If).test)));
    } else done.push(statement);
  }
  return done;
}

export function polish(laidOut: T.Sequence): T.Sequence {
  let body = withoutIdleLabels(withoutFallingJumps(laidOut, [END]));
  body = withoutIdleLabels(withoutFallingJumps(withReturnsCopied(body), [END]));
  const jumps = jumpCounts(body);
  return rewrite(body, {
    statement: (node) => (node.kind === "if" ? plainIf(node) : undefined),
    sequence: (sequence) => withRepeats(sequence, jumps),
  });
}

const assigned = (node: T.Node | undefined, name: string): T.Expression | undefined =>
  node?.kind === "assign" &&
  node.targets.length === 1 &&
  node.targets[0].kind === "variable" &&
  node.targets[0].name === name
    ? node.values[0]
    : undefined;

/** `i := a; while i ≤ b do begin body; i := i + 1 end`, in the place of the last of `done`. */
function takeCounting(done: T.Statement[], loop: T.While, name: string, isSteady: (name: string) => boolean): boolean {
  const { test } = loop;
  if (test.kind !== "comparison" || test.operands.length > 2 || !"≤≥".includes(test.operators[0])) return false;
  const [[counter, last], isUp, body] = [test.operands, test.operators[0] === "≤", loop.body.slice(0, -1)];
  const step = { kind: "binary", operator: isUp ? "+" : "-", left: counter, right: { kind: "integer", value: 1n } };
  if (counter.kind !== "variable" || counter.name !== name || !sameTree(assigned(loop.body.at(-1), name), step))
    return false;
  const written = new Set(
    findAll(body, "assign", "pop").flatMap(({ targets }) => targets.map((target) => target.name)),
  );
  if (written.has(name) || ![...freeNames(last)].every((read) => read !== name && isSteady(read) && !written.has(read)))
    return false;
  const isConstant = (node: T.Statement): boolean =>
    node.kind === "assign" && node.values.every(isLiteral) && !namesIn(node).has(name);
  const start = done.findLastIndex((statement) => !isConstant(statement));
  const first = assigned(done[start], name);
  if (!first || namesIn(first).has(name) || (start < done.length - 1 && !isLiteral(first))) return false;
  done.splice(start, 1);
  const own = freshName(name);
  done.push(forDo(own, first, isUp ? "to" : "downto", last, rename(body, new Map([[name, own]]))));
  return true;
}

/** Gives the counters of the source's `for` loops their loops back, where nothing else uses them. */
export function withForLoops(
  body: T.Sequence,
  isCounter: (name: string) => boolean,
  isSteady: (name: string) => boolean,
): T.Sequence {
  const counters = new Set<string>();
  walk(body, (node) => {
    const counter = node.kind === "while" && node.test.kind === "comparison" ? node.test.operands[0] : undefined;
    if (counter?.kind === "variable" && isCounter(counter.name)) counters.add(counter.name);
  });
  return [...counters].reduce((current, name) => {
    const counted = rewrite(current, {
      sequence(sequence) {
        const done: T.Statement[] = [];
        for (const node of sequence)
          if (node.kind !== "while" || !takeCounting(done, node, name, isSteady)) done.push(node);
        return done;
      },
    });
    return contains(counted, (node) => node.kind === "variable" && node.name === name) ? current : counted;
  }, body);
}
