/** What one pass over a program saw. Those of the pass that changes nothing hold for every run. */
import type { Expression, Node, NodeOf, Statement } from "../../syntax/tree.js";
import type { SlotValues } from "./envelope.js";
import type { Linear } from "./linear.js";
import type { State } from "./state.js";

/** One way round a loop, or from a routine's entry to a call of itself. */
export interface Transition {
  readonly state: State;
  readonly before: SlotValues;
  readonly after: SlotValues;
}

export interface CallSeen {
  readonly call: NodeOf<"call" | "invoke">;
  readonly state: State;
  readonly args: readonly Linear[];
}

class Lists<Key, Item> extends Map<Key, Item[]> {
  add(key: Key, item: Item): void {
    const list = this.get(key);
    if (list) list.push(item);
    else this.set(key, [item]);
  }
}

export class Findings {
  readonly before = new Lists<Statement, State>();
  readonly canBeTrue = new Set<Expression>();
  readonly canBeFalse = new Set<Expression>();
  readonly values = new Lists<Expression, { readonly state: State; readonly value: Linear }>();
  /** Checks that may fail, each with what would be wrong. Reads of something unset are kept apart. */
  readonly mayFault = new Map<Node, string>();
  readonly mayBeUnset = new Map<Node, string>();
  /** By loop, label or routine. */
  readonly transitions = new Lists<Node, Transition>();
  readonly calls = new Lists<string, CallSeen>();
}
