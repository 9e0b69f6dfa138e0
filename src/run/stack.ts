/** A stack of a run. Its lower part is packed, so that reaching the limit on entries does not exhaust the heap. */
import { sourceName } from "../syntax/names.js";
import type { NodeOf } from "../syntax/tree.js";
import { limitPassed, type Limits } from "./limits.js";
import type { Scalar } from "./values.js";

const CHUNK = 1 << 14;

type Chunk = Uint8Array | Int32Array | Float64Array | Scalar[];

function pack(values: Scalar[]): Chunk {
  let bits = 0;
  for (const value of values) {
    if (typeof value !== "number") return values;
    if (value !== (value | 0)) return values.every((v) => typeof v === "number") ? new Float64Array(values) : values;
    bits |= value;
  }
  return bits >>> 8 === 0 ? new Uint8Array(values as number[]) : new Int32Array(values as number[]);
}

function unpack(chunk: Chunk): Scalar[] {
  const values: Scalar[] = [];
  for (let i = 0; i < chunk.length; i++) values.push(chunk[i]);
  return values;
}

/** An item of several values is pushed and popped one value at a time. */
export class Stack {
  /** How many values it holds. */
  size = 0;
  private top: Scalar[] = [];
  private below: Chunk[] = [];
  private readonly capacity: number;

  constructor(
    private readonly declaration: NodeOf<"stack">,
    width: number,
    private readonly limits: Limits,
  ) {
    this.capacity = limits.maxEntries * width;
  }

  push(value: Scalar): void {
    if (++this.size > this.capacity) {
      const { name, span } = this.declaration;
      throw limitPassed(this.limits, "maxEntries", `stack ${sourceName(name)}`, span);
    }
    if (this.top.push(value) === 2 * CHUNK) this.below.push(pack(this.top.splice(0, CHUNK)));
  }

  /** It must not be empty. */
  pop(): Scalar {
    if (this.top.length === 0) this.top = unpack(this.below.pop()!);
    this.size--;
    return this.top.pop()!;
  }

  /** The values nearest the top, the topmost last. `count` is at least 1 and at most a chunk. */
  peek(count: number): Scalar[] {
    const next = this.top.length < count ? this.below.at(-1) : undefined;
    return [...(next ? unpack(next) : []), ...this.top.slice(-count)].slice(-count);
  }

  clear(): void {
    this.size = 0;
    this.top = [];
    this.below = [];
  }
}
