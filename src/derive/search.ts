/**
 * Finds steps unaided. It follows a few routes of proved steps, measures where each ends, and keeps the one with the
 * best growth; among equals, one with no recursion, and then the one with less memory.
 */
import { effectsOf } from "../analysis/effects.js";
import { outcomeOf } from "../evidence/compare.js";
import { type Cost, measureGrowth } from "../evidence/cost/measure.js";
import { gotoElimination } from "../rules/goto-elimination.js";
import type { Target } from "../rules/rule.js";
import { asSum } from "../rules/shared/algebra.js";
import { stackToRecursion } from "../rules/stack-to-recursion/index.js";
import { tableShrinking } from "../rules/table-shrinking/index.js";
import { memoization } from "../rules/tables/memoization.js";
import { tabulation } from "../rules/tables/tabulation.js";
import { tailCallElimination } from "../rules/tail-call-elimination.js";
import type { Value } from "../run/outcome.js";
import { binary } from "../syntax/build.js";
import { placeOf } from "../syntax/errors.js";
import { findAll } from "../syntax/traverse.js";
import type { Bound, Program } from "../syntax/tree.js";
import type { Refused, Step } from "./derivation.js";
import { type Progress, Route } from "./route.js";
import type { Session } from "./step.js";
import { asFunctions, recursiveRoutinesOf, withLoops } from "./tactics.js";

export interface Found extends Progress {
  /** What kept the search from going further. */
  readonly obstacles: readonly Refused[];
}

interface Candidate {
  readonly route: Route;
  readonly obstacles: readonly Refused[];
}

/** Measured ranks closer than this count as equal: a logarithm is within the error of a quick measurement. */
const RANK_TOLERANCE = 0.5;
const LINEAR = 1;
const WORTHWHILE_SAVING = 4;

export function search(start: Step, session: Session): Found {
  const here = new Route({ ...session, accepts: "proved" }, start);
  let best: Candidate = { route: here, obstacles: [] };
  const obstacles: Refused[] = [];
  const tried = new Set([start.text]);
  for (const candidate of candidates(here)) {
    const { route } = candidate;
    obstacles.push(...candidate.obstacles);
    if (tried.has(route.last.text)) continue;
    tried.add(route.last.text);
    session.onProgress?.(`measuring the route to step ${route.last.number}`);
    const [old, next] = growthOf(best.route, route);
    if (!isBetter(route, best.route, next.rank - old.rank) && !savesMuch(route, best.route, old, next)) {
      const rule = route.steps.findLast((step) => step.rule !== "simplification")?.rule ?? route.last.rule;
      obstacles.push({
        rule,
        reason: `it fits, but the result is no better: its measured growth is ${next.growth}, against ${old.growth}`,
      });
      continue;
    }
    best = candidate;
    // No other table could do better than one pass over the input.
    if (next.rank <= LINEAR && next.rank < old.rank && recursiveRoutinesOf(route.program).length === 0) break;
  }
  if (best.route.steps.length > 0) return { ...best.route.confirmed(), obstacles: distinct(best.obstacles) };
  const nothing: Refused = {
    rule: "search",
    reason: "the program has no stack to remove and no recursion to tabulate",
  };
  return { steps: [], obstacles: obstacles.length > 0 ? distinct(obstacles) : [nothing] };
}

/** A table costs the same on most inputs, but a recursion may be slow on few: before it wins, they are sought harder. */
function growthOf(rival: Route, route: Route): Cost[] {
  const programs = [rival.program, route.program];
  const [old, next] = measureGrowth(programs, { effort: "quick" });
  const isSuspect =
    rival.steps.length === 0 &&
    next.rank - old.rank >= RANK_TOLERANCE &&
    rival.program.inputs.some(({ range }) => range);
  return isSuspect ? [...measureGrowth([rival.program], { effort: "thorough" }), next] : [old, next];
}

/**
 * A tail call that becomes a loop no longer shares its work through a table, so recursions are tabulated both with
 * their tail calls and without. The likelier way comes first, and wins a tie.
 */
function* candidates(here: Route): Generator<Candidate> {
  const recursive = here.by(stackToRecursion);
  const jumping = recursive.by(tailCallElimination);
  const ways = jumping.steps.length > recursive.steps.length ? [jumping, recursive] : [recursive];
  const keepsOwnRecursion = recursive.steps.length === 0 && recursiveRoutinesOf(jumping.program).length > 0;
  for (const way of keepsOwnRecursion ? ways.toReversed() : ways) yield withTables(withLoops(way), recursive.refusals);
}

function withTables(route: Route, earlier: readonly Refused[]): Candidate {
  const obstacles = [...earlier];
  const tabulated = asFunctions(route, obstacles).by(tabulation);
  obstacles.push(...tabulated.refusals);
  let memoized = tabulated;
  for (const { reason, span } of tabulated.refusals) {
    const isPure = ([routine]: Target): boolean => effectsOf(memoized.program).isPure(routine);
    const next = memoized.by(memoization, { once: true, where: isPure });
    obstacles.push(...next.refusals);
    if (next.steps.length === memoized.steps.length) break;
    const place = span ? ` at line ${placeOf(span).line} of step ${tabulated.last.number}` : "";
    memoized = next.withLast((step) => ({
      ...step,
      summary: `${step.summary} Tabulation was refused${place}: ${reason}.`,
    }));
  }
  return { route: memoized.by(gotoElimination).by(tableShrinking), obstacles };
}

function isBetter(route: Route, rival: Route, extraGrowth: number): boolean {
  if (Math.abs(extraGrowth) >= RANK_TOLERANCE) return extraGrowth < 0;
  const [recurses, rivalRecurses] = [route, rival].map(({ program }) => recursiveRoutinesOf(program).length > 0);
  if (recurses || rivalRecurses) return !recurses;
  const extraMemory = memoryDegree(route.program) - memoryDegree(rival.program);
  // A table in place of a stack may well be better on inputs that the measurement did not find.
  return (
    extraMemory < 0 ||
    (extraMemory === 0 && rival.steps.length === 0 && route.steps.some(({ rule }) => rule === "tabulation"))
  );
}

/**
 * Remembering values may leave the worst case as it is, as where negative weights lead outside the table, and still
 * save nearly all the work on the source's worst input with its signs dropped.
 */
function savesMuch(route: Route, rival: Route, old: Cost, next: Cost): boolean {
  if (
    rival.steps.length > 0 ||
    next.rank > old.rank ||
    !old.worst ||
    !route.steps.some(({ rule }) => rule === memoization.name)
  )
    return false;
  const unsigned = (value: Value): Value =>
    typeof value === "bigint" && value < 0n ? -value : Array.isArray(value) ? value.map(unsigned) : value;
  const input = Object.fromEntries(Object.entries(old.worst.input).map(([name, value]) => [name, unsigned(value)]));
  const [before, after] = [rival, route].map(({ program }) => outcomeOf(program, input, 2 * old.worst!.steps));
  return after.kind === "answer" && before.steps >= WORTHWHILE_SAVING * after.steps;
}

/** The most dimensions in which a table or a stack can grow with the input. */
function memoryDegree(program: Program): number {
  const grows = (bound: Bound): boolean =>
    bound.kind === "alphabet" || asSum(binary(bound.high, "-", bound.low)).terms.length > 0;
  const degrees = findAll(program, "array", "stack").map((store) =>
    store.kind === "stack" ? 1 : store.bounds.filter(grows).length,
  );
  return Math.max(0, ...degrees);
}

function distinct(obstacles: readonly Refused[]): Refused[] {
  return obstacles.filter(({ reason }, i) => obstacles.findIndex((other) => other.reason === reason) === i);
}
