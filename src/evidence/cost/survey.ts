/**
 * The search for one program's worst inputs. Recipes race up a ladder of sizes. Each size has a budget, spent on the
 * recipes that promise most, so all are tried while runs are short and only the worst few when they are long.
 */
import { type Random, seeded } from "../draft.js";
import type { Effort } from "../samples.js";
import { Cookbook, type Recipe } from "./recipes.js";
import type { Laboratory, Trial } from "./trials.js";

export interface Plan {
  /** Steps in one run. */
  readonly run: number;
  /** Effort at one size, and in one climb. */
  readonly level: number;
  /** Recipes that are run at each size, whatever that takes. */
  readonly finalists: number;
  readonly randomRecipes: number;
  /** The sizes at which to climb, and from how many of the leading recipes. */
  readonly climbAt: readonly number[];
  readonly climbers: number;
  readonly longest: number;
}

export const PLANS: Readonly<Record<Effort, Plan>> = {
  quick: { run: 300_000, level: 40_000, finalists: 2, randomRecipes: 16, climbAt: [24], climbers: 1, longest: 1024 },
  thorough: {
    run: 8_000_000,
    level: 500_000,
    finalists: 3,
    randomRecipes: 120,
    climbAt: [16, 48],
    climbers: 3,
    longest: 4096,
  },
};

const LARGEST_INTEGER = 2 ** 24;
const MOST_CLIMBING_MOVES = 250;
/** A recipe that has given no answer at this many sizes goes to the back. */
const CHANCES = 6;
/** An exponent beyond which growth may be exponential. */
const STEEP = 3.5;
const MOST_RUNAWAYS = 16;

export type Run = Exclude<Trial, { kind: "unfit" }>;

/** One recipe's trials, by the size asked for. */
interface Track {
  readonly recipe: Recipe;
  readonly trials: Map<number, Trial>;
  /** Its answers, by rising size. */
  answers: readonly Run[];
  isRunaway: boolean;
}

/** 1, 2, 3, 4, 6, 8, 12, … 48, 64, and then by doubling. */
function nextRung(size: number): number {
  const power = 2 ** Math.floor(Math.log2(size));
  return size < 64 && size < 1.5 * power ? Math.ceil(1.5 * power) : 2 * power;
}

/** The exponent of growth between the last run and one of about half its size. */
function steepness(runs: readonly Run[], span = 2): number {
  const last = runs.at(-1);
  const earlier = last && runs.findLast(({ size }) => size * span <= last.size);
  if (!last || !earlier) return 1;
  return Math.max(0, Math.log((last.steps + 1) / (earlier.steps + 1)) / Math.log(last.size / earlier.size));
}

const projected = (last: Run, exponent: number, size: number): number => last.steps * (size / last.size) ** exponent;

/** Did the growth so far lead up to this run's passing a limit? If not, it may be one that never ends. */
function isForeseeable(run: Run, before: readonly Run[]): boolean {
  const last = before.at(-1);
  if (!last) return false;
  const exponent = steepness(before, 1.2);
  return (exponent > STEEP && last.steps >= 500) || run.steps <= 100 * projected(last, exponent, run.size);
}

export class Survey {
  /** The first run that passed a limit where the growth so far made that credible. No larger size counts. */
  private ceiling?: { readonly size: number; readonly run: Run };
  private sizes: number[] = [];
  private tracks = new Map<string, Track>();

  constructor(
    readonly laboratory: Laboratory,
    private readonly plan: Plan,
  ) {}

  search(): this {
    const { laboratory, plan } = this;
    const [cookbook, random] = [new Cookbook(laboratory.program), seeded(1)];
    for (const recipe of cookbook.classics()) this.trackOf(recipe);
    for (let i = 0; i < plan.randomRecipes; i++) this.trackOf(cookbook.random(random));
    const largest = {
      none: 1,
      integer: LARGEST_INTEGER,
      length: Math.min(plan.longest, (plan.run / 4) ** (1 / laboratory.demandDegree)),
    }[laboratory.measure];

    const climbs = laboratory.measure === "none" ? [] : [...plan.climbAt];
    for (let size = laboratory.measure === "length" ? 2 : 1; size <= largest;) {
      this.sizes.push(size);
      this.race(size);
      if (this.ceiling || (this.runaways().length >= MOST_RUNAWAYS && this.worstRuns().length === 0)) break;
      const latest = this.leaderAt(size)?.run;
      if (latest && climbs.length > 0 && (size >= climbs[0] || latest.steps > plan.level / 40)) {
        climbs.shift();
        for (const track of this.ranking(size).slice(0, plan.climbers)) this.climb(track, size, cookbook, random);
      }
      // Steep growth gets finer steps, or it would pass the limit with too few points to tell its kind.
      const worst = this.worstRuns();
      const exponent = steepness(worst, 1.2);
      size = Math.min(nextRung(size), exponent > STEEP && size >= 4 ? size + Math.ceil(size / 8) : Infinity);
      if (latest && worst.length > 4 && projected(latest, exponent, size) > plan.run) break;
    }
    for (const recipe of this.champions()) this.follow(this.trackOf(recipe));
    return this;
  }

  /** A copy that has also tried these recipes at every size. */
  including(recipes: readonly Recipe[]): Survey {
    const copy = new Survey(this.laboratory, this.plan);
    copy.ceiling = this.ceiling;
    copy.sizes = this.sizes;
    copy.tracks = new Map([...this.tracks].map(([key, track]) => [key, { ...track, trials: new Map(track.trials) }]));
    for (const recipe of recipes) copy.follow(copy.trackOf(recipe));
    return copy;
  }

  /** The recipes that are worst at the largest sizes. */
  champions(): Recipe[] {
    const leaders = this.usableSizes().flatMap((size) => this.leaderAt(size)?.track ?? []);
    return [...new Set(leaders.slice(-2))].map((track) => track.recipe);
  }

  /** The worst run at each size, by rising size. */
  worstRuns(): Run[] {
    const bySize = new Map<number, Run>();
    for (const size of this.usableSizes()) {
      const run = this.leaderAt(size)?.run;
      if (run && run.steps > (bySize.get(run.size)?.steps ?? -1)) bySize.set(run.size, run);
    }
    return [...bySize.values()].toSorted((a, b) => a.size - b.size);
  }

  /** Runs that passed a limit out of the blue. */
  runaways(): Run[] {
    return [...this.tracks.values()].filter((track) => track.isRunaway).flatMap((track) => runsOf(track, "limit")[0]);
  }

  faults(): Run[] {
    return [...this.tracks.values()].flatMap((track) => runsOf(track, "fault"));
  }

  /** The run that ended the ladder by passing a limit, if one did. */
  overflow(): Run | undefined {
    return this.ceiling?.run;
  }

  private usableSizes(): number[] {
    return this.sizes.filter((size) => size < (this.ceiling?.size ?? Infinity));
  }

  private trackOf(recipe: Recipe): Track {
    const key = JSON.stringify(recipe);
    if (!this.tracks.has(key)) this.tracks.set(key, { recipe, trials: new Map(), answers: [], isRunaway: false });
    return this.tracks.get(key)!;
  }

  private leaderAt(size: number): { track: Track; run: Run } | undefined {
    let leader: { track: Track; run: Run } | undefined;
    for (const track of this.tracks.values()) {
      const run = track.trials.get(size);
      if (run?.kind === "answer" && (!leader || (run.steps - leader.run.steps || run.size - leader.run.size) > 0)) {
        leader = { track, run };
      }
    }
    return leader;
  }

  /** The last leader, then the untried, then the rest by the steps that they promise some way ahead. */
  private ranking(size: number): Track[] {
    const leader = this.champions().at(-1);
    const promise = ({ recipe, trials, answers }: Track): number => {
      if (recipe === leader) return Infinity;
      const last = answers.at(-1);
      if (!last) return trials.size < CHANCES && size <= 16 ? Number.MAX_VALUE : -trials.size;
      const failures = [...trials.keys()].filter((tried) => tried > 2 * last.size).length;
      // One cheap run may be luck, so the one before it counts too.
      const outlooks = [answers, answers.slice(0, -1)].map((runs) =>
        projected(runs.at(-1) ?? last, steepness(runs), 2 * size),
      );
      return Math.max(outlooks[0], outlooks[1] / 2) / 4 ** failures;
    };
    return [...this.tracks.values()]
      .filter((track) => !track.isRunaway)
      .map((track) => ({ track, promise: promise(track) }))
      .toSorted((a, b) => b.promise - a.promise)
      .map(({ track }) => track);
  }

  private race(size: number): void {
    let [effort, answers, runaways] = [0, 0, 0];
    for (const track of this.ranking(size)) {
      const budget = answers >= this.plan.finalists ? this.plan.level : this.plan.level + MOST_RUNAWAYS * this.plan.run;
      if (effort > budget || runaways >= MOST_RUNAWAYS || this.ceiling) return;
      const trial = this.trial(track, size);
      effort += trial.effort;
      if (trial.kind === "answer") answers++;
      if (trial.kind === "limit") this.follow(track);
      if (track.isRunaway) runaways++;
    }
  }

  private trial(track: Track, size: number): Trial {
    let trial = track.trials.get(size);
    if (!trial) {
      track.trials.set(size, (trial = this.laboratory.trial(track.recipe, size)));
      if (trial.kind === "answer") track.answers = [...track.answers, trial].toSorted((a, b) => a.size - b.size);
    }
    return trial;
  }

  /** Runs a recipe at every size so far, until it passes a limit. */
  private follow(track: Track): void {
    for (const size of this.usableSizes()) {
      const run = this.trial(track, size);
      if (run.kind !== "limit") continue;
      const before = track.answers.filter((answer) => answer.size < run.size);
      if (isForeseeable(run, before)) this.ceiling = { size, run };
      else track.isRunaway = true;
      return;
    }
  }

  /** Hill climbing: keeps each change to the recipe that costs the program no fewer steps. */
  private climb(start: Track, size: number, cookbook: Cookbook, random: Random): void {
    const first = this.trial(start, size);
    if (first.kind !== "answer") return;
    let best = { recipe: start.recipe, steps: first.steps };
    for (let effort = 0, moves = 0; effort < this.plan.level && moves < MOST_CLIMBING_MOVES; moves++) {
      const recipe = cookbook.neighbour(best.recipe, random);
      const trial = this.laboratory.trial(recipe, size);
      effort += trial.effort;
      if (trial.kind === "answer" && trial.steps >= best.steps) best = { recipe, steps: trial.steps };
    }
    if (best.steps > first.steps) this.follow(this.trackOf(best.recipe));
  }
}

const runsOf = (track: Track, kind: Run["kind"]): Run[] =>
  [...track.trials.values()].filter((trial): trial is Run => trial.kind === kind);
