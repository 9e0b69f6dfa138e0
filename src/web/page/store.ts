/** The state of the page. Components read it as a value and change it through actions. */
import type { Advance, Application, InputTexts, Problem, Range } from "../engine/protocol.js";
import type { Offering } from "../offering.js";
import { NO_WORK, type Work } from "./work.js";

export const VIEWS = ["step", "run", "cost"] as const;
export type View = (typeof VIEWS)[number];

export interface Notice {
  readonly text: string;
  readonly isError?: boolean;
  readonly problems?: readonly Problem[];
}

export interface Job {
  readonly label: string;
  readonly activity?: string;
  readonly controller: AbortController;
}

/** What is kept across a reload. */
export interface Kept {
  readonly work: Work;
  /** A step from the current one that is being looked at or filled in. */
  readonly draft?: Application;
  /** The arguments last typed into each form, which it has again when it is opened again. */
  readonly typed: Readonly<Record<string, Application["args"]>>;
  /** What was typed for runs, by the id of the source. */
  readonly inputs: Readonly<Record<number, InputTexts>>;
  /** That of the command line's files when they were last opened. */
  readonly stamp?: string;
}

export interface State extends Kept {
  readonly past: readonly Work[];
  readonly future: readonly Work[];
  readonly view: View;
  readonly dialog?: "save" | "keys";
  /** In the current listing. With none, the whole program is meant. */
  readonly selection?: Range;
  /** What has come of trying rules, by `trialKey`. */
  readonly trials: ReadonlyMap<string, Advance>;
  /** A program that was rejected, to be run in the place of the current step. */
  readonly rejected?: string;
  readonly job?: Job;
  readonly notice?: Notice;
  readonly offering: Offering;
}

let state: State = {
  work: NO_WORK,
  typed: {},
  inputs: {},
  past: [],
  future: [],
  view: "step",
  trials: new Map(),
  offering: { tool: "", examples: [], files: [], stamp: "" },
};
const listeners: ((now: State, before: State) => void)[] = [];

export const getState = (): State => state;

export function setState(change: Partial<State>): void {
  const before = state;
  state = { ...state, ...change };
  for (const listener of listeners) listener(state, before);
}

export const subscribe = (listener: (now: State, before: State) => void): void => void listeners.push(listener);
