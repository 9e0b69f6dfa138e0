/** How the steps of programs grow on the worst inputs that a search finds. Measured, not proved, and deterministic. */
import type { Program } from "../../syntax/tree.js";
import { type Sample, sampleOf } from "../draft.js";
import type { Effort } from "../samples.js";
import { curveThrough, fitGrowth, type Growth, growthOfRank, type Point } from "./fit.js";
import { PLANS, type Run, Survey } from "./survey.js";
import { Laboratory } from "./trials.js";

export interface CostPoint extends Point {
  readonly comparisons: number;
}

export interface CostlyInput extends Point {
  readonly input: Sample;
}

export interface Cost extends Growth {
  /** The worst run found at each size, by rising size. */
  readonly points: readonly CostPoint[];
  /** The input of the last point. */
  readonly worst?: CostlyInput;
  /** The smallest input whose run was stopped though smaller ones were cheap. It may never end, and is not in the fit. */
  readonly unfinished?: CostlyInput;
  /** The smallest input tried that meets `requires` and faults. Such runs are not in the fit. */
  readonly faulty?: CostlyInput;
}

export interface CostOptions {
  /** `thorough`, the default, goes to larger sizes and tries more inputs. */
  readonly effort?: Effort;
  /** Called before the search for each program. */
  readonly onProgram?: (index: number) => void;
}

const surveys: Readonly<Record<Effort, WeakMap<Program, Survey>>> = { quick: new WeakMap(), thorough: new WeakMap() };

function surveyOf(program: Program, effort: Effort): Survey {
  let survey = surveys[effort].get(program);
  if (!survey) {
    const plan = PLANS[effort];
    surveys[effort].set(program, (survey = new Survey(new Laboratory(program, plan.run), plan).search()));
  }
  return survey;
}

const headerOf = (program: Program): string =>
  program.inputs.map(({ type, range }) => `${type ?? "integer"}${range ? "[]" : ""}`).join();

/** One cost for each program. Programs that take the same kinds of input are also run on each other's worst. */
export function measureGrowth(programs: readonly Program[], options: CostOptions = {}): Cost[] {
  const own = programs.map((program, i) => {
    options.onProgram?.(i);
    return surveyOf(program, options.effort ?? "thorough");
  });
  return programs.map((program, i) => {
    const others = own.filter((_, j) => j !== i && headerOf(programs[j]) === headerOf(program));
    return costOf(own[i].including(others.flatMap((survey) => survey.champions().slice(-1))));
  });
}

function costOf(survey: Survey): Cost {
  const { program, measure } = survey.laboratory;
  const shown = (run: Run | undefined): CostlyInput | undefined => {
    const draft = run?.entries.map((list) => list.map(BigInt));
    return run && { size: run.size, steps: run.steps, input: sampleOf(program, draft!) };
  };
  const smallest = (runs: readonly Run[]): Run | undefined => runs.toSorted((a, b) => a.size - b.size)[0];
  const runs = survey.worstRuns();
  const points = runs.map(({ size, steps, comparisons }) => ({ size, steps, comparisons }));
  return {
    ...(measure === "none" && runs.length > 0 ? growthOfRank(0, 0) : fitGrowth(points, survey.overflow())),
    points,
    worst: shown(runs.at(-1)),
    unfinished: shown(smallest(survey.runaways())),
    faulty: shown(smallest(survey.faults())),
  };
}

/** The largest size that all the measurements reach, and the steps of each there. */
export function atCommonSize(costs: readonly Cost[]): { size: number; steps: number[] } | undefined {
  if (costs.length === 0 || costs.some(({ points }) => points.length === 0)) return undefined;
  const size = Math.min(...costs.map(({ points }) => points[points.length - 1].size));
  return { size, steps: costs.map(({ points }) => Math.round(curveThrough(points)(size))) };
}

/** Negative if `a` is cheaper: by growth, and then by steps at a common size. */
export function compareCosts(a: Cost, b: Cost): number {
  const [ofA, ofB] = atCommonSize([a, b])?.steps ?? [0, 0];
  return a.rank - b.rank || ofA - ofB;
}
