/** The engine's workers. It is synchronous, so work is cancelled by ending its worker; the next request starts another. */
import type { Api } from "../engine/api.js";
import type { Problem, Reply, Request } from "../engine/protocol.js";

export type Method = keyof Api;
export type Result<Name extends Method> = Awaited<ReturnType<Api[Name]>>;

export class Failure extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function problemIn(error: unknown): Problem {
  if (error instanceof Failure) return error.problem;
  const message = error instanceof Error ? error.message : String(error);
  return { message, printed: message };
}

export interface CallOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (activity: string) => void;
}

interface Call extends CallOptions {
  readonly request: Request;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

/** One worker and the requests that wait for it. */
export class Lane {
  private worker?: Worker;
  private running?: Call;
  private readonly waiting: Call[] = [];

  /** Work that is no longer wanted gets `patience` milliseconds to end by itself, which saves a fresh start. */
  constructor(private readonly patience: number) {}

  call<Name extends Method>(
    method: Name,
    args: Parameters<Api[Name]>,
    options: CallOptions = {},
  ): Promise<Result<Name>> {
    return new Promise((resolve, reject) => {
      const call: Call = { ...options, request: { method, args }, resolve, reject };
      options.signal?.throwIfAborted();
      options.signal?.addEventListener("abort", () => this.abandon(call));
      this.waiting.push(call);
      this.next();
    });
  }

  private abandon(call: Call): void {
    call.reject(call.signal!.reason);
    if (this.running === call) setTimeout(() => this.running === call && this.restart(), this.patience);
  }

  private restart(): void {
    this.worker?.terminate();
    this.worker = this.running = undefined;
    this.next();
  }

  private next(): void {
    while (this.waiting[0]?.signal?.aborted) this.waiting.shift();
    if (this.running || this.waiting.length === 0) return;
    this.running = this.waiting.shift()!;
    (this.worker ??= this.start()).postMessage(this.running.request);
  }

  private start(): Worker {
    const worker = new Worker("worker.js");
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => worker === this.worker && this.hear(data));
    worker.addEventListener("error", ({ message }) => {
      if (worker !== this.worker) return;
      const cause = message ? `has stopped: ${message}` : "cannot be loaded; is `derivant explore` still running?";
      this.running?.reject(new Error(`the engine ${cause}`));
      this.restart();
    });
    return worker;
  }

  private hear(reply: Reply): void {
    const call = this.running!;
    if (reply.kind === "progress") return call.signal?.aborted ? undefined : call.onProgress?.(reply.activity);
    if (reply.kind === "result") call.resolve(reply.value);
    else call.reject(new Failure(reply.problem));
    this.running = undefined;
    this.next();
  }
}

/** Nothing quick ever waits behind something slow. */
export const lanes = {
  quick: new Lane(5000),
  /** What the user has asked for and waits for. */
  jobs: new Lane(0),
  previews: new Lane(4000),
  runs: new Lane(1500),
};
