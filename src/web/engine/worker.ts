/** The entry of a worker. The page sends it one request at a time. */
import { createApi } from "./api.js";
import { problemOf } from "./problems.js";
import type { Reply, Request } from "./protocol.js";
import { loadSolver } from "./z3.js";

const reply = (message: Reply): void => postMessage(message);
const api: Record<string, (...args: never[]) => unknown> = createApi({
  loadSolver,
  onProgress: (activity) => reply({ kind: "progress", activity }),
});

addEventListener("message", async ({ data: { method, args } }: MessageEvent<Request>) => {
  try {
    reply({ kind: "result", value: await api[method](...(args as never[])) });
  } catch (error) {
    reply({ kind: "problem", problem: problemOf(error) });
  }
});
