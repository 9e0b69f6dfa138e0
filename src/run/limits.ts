/** How far a run may go, and how it is ended early. */
import type { Span } from "../syntax/tree.js";
import type { RunOptions, Stopped } from "./outcome.js";

export type Limits = Required<Omit<RunOptions, "trace">>;

export const DEFAULT_LIMITS: Limits = {
  maxSteps: 10_000_000_000,
  maxDepth: 1_000_000,
  maxEntries: 100_000_000,
  maxDigits: 1_000_000,
  maxOutput: 10_000_000,
};

/** No option raises `maxEntries` past this, so that compiled code can keep sums of a few lengths in 32 bits. */
export const MOST_ENTRIES = 500_000_000;

export function limitsOf(options: RunOptions): Limits {
  return {
    maxSteps: options.maxSteps ?? DEFAULT_LIMITS.maxSteps,
    maxDepth: options.maxDepth ?? DEFAULT_LIMITS.maxDepth,
    maxEntries: Math.min(options.maxEntries ?? DEFAULT_LIMITS.maxEntries, MOST_ENTRIES),
    maxDigits: options.maxDigits ?? DEFAULT_LIMITS.maxDigits,
    maxOutput: options.maxOutput ?? DEFAULT_LIMITS.maxOutput,
  };
}

/** Thrown to end a run. It is no `Error`, because capturing a JavaScript stack costs more than a small run. */
export class Stop {
  constructor(
    readonly kind: Stopped["kind"],
    readonly message: string,
    readonly span?: Span,
  ) {}
}

const WORDING: Readonly<Record<keyof Limits, readonly [unit: string, option: string]>> = {
  maxSteps: ["steps", "--max-steps"],
  maxDepth: ["nested calls", "--max-depth"],
  maxEntries: ["entries", "--max-entries"],
  maxDigits: ["digits", "--max-digits"],
  maxOutput: ["values", "--max-output"],
};

/** Not `toLocaleString`, whose first call takes as long as loading a program. */
export const withCommas = (count: number | bigint): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export function limitPassed(limits: Limits, limit: keyof Limits, subject: string, span?: Span): Stop {
  const [unit, option] = WORDING[limit];
  const message = `${subject} passes the limit of ${withCommas(limits[limit])} ${unit}, which ${option} raises`;
  return new Stop("limit", message, span);
}
