/**
 * Z3 for Node. Its module loads asynchronously and the engine is synchronous, so it lives in a worker thread that the
 * engine waits for. No signal handler is installed, so Ctrl-C ends the process even during a wait.
 */
import { createRequire } from "node:module";
import { MessageChannel, type MessagePort, Worker, receiveMessageOnPort } from "node:worker_threads";
import type { Solver } from "../evidence/solver.js";
import { type Z3Reply, type Z3Request, evaluateInZ3, z3Solver } from "../evidence/z3.js";

/** Queries are bounded by `rlimit`. This only rescues a command from a solver that has stopped counting. */
const WATCHDOG_MS = 120_000;

/** Source text, so that one worker serves the TypeScript sources, the tests and the bundle. */
const WORKER = `
  const { port, signal, modulePath } = require("node:worker_threads").workerData;
  const evaluate = ${evaluateInZ3.toString()};
  const loading = (async () => require(modulePath)({ print() {}, printErr() {} }))();
  loading.catch(() => {});
  port.on("message", async (request) => {
    try {
      port.postMessage({ reply: evaluate(await loading, request) });
    } catch (error) {
      port.postMessage({ failure: String(error?.message ?? error).split("\\n")[0] });
    }
    Atomics.store(signal, 0, 1);
    Atomics.notify(signal, 0);
  });
`;

interface Host {
  readonly worker: Worker;
  readonly port: MessagePort;
  readonly signal: Int32Array;
}

function startHost(): Host {
  const modulePath = createRequire(import.meta.url).resolve("z3-solver/build/z3-built.js");
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(WORKER, {
    eval: true,
    execArgv: [],
    workerData: { port: port2, signal, modulePath },
    transferList: [port2],
    resourceLimits: { stackSizeMb: 64 },
  });
  // A worker that dies has already been reported as a failed query.
  worker.on("error", () => {}).unref();
  return { worker, port: port1, signal };
}

/** A solver that loads Z3 at its first query, and again after a failure. It never keeps the process alive. */
export function createSolver(watchdogMs = WATCHDOG_MS): Solver {
  let host: Host | undefined;
  return z3Solver((request: Z3Request): Z3Reply => {
    const { worker, port, signal } = (host ??= startHost());
    Atomics.store(signal, 0, 0);
    // oxlint-disable-next-line unicorn/require-post-message-target-origin -- a port, not a window
    port.postMessage(request);
    Atomics.wait(signal, 0, 0, watchdogMs);
    const message = receiveMessageOnPort(port)?.message as { reply?: Z3Reply; failure?: string } | undefined;
    if (message?.reply) return message.reply;
    host = undefined;
    void worker.terminate();
    throw new Error(message?.failure ?? `no answer in ${watchdogMs / 1000} s`);
  });
}

/** The one Z3 of this process. */
export const z3: Solver = createSolver();
