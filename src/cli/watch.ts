/** `--watch`: does a command's work again whenever a file that it read has changed. */
import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../syntax/errors.js";
import type { Context } from "./context.js";

/** Polling sees a file that an editor replaces or that does not exist yet, on any file system. */
const INTERVAL_MS = 150;

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return "missing";
  }
}

/** `work` calls `follow` before it reads a file. Bad input is told and waited out. It ends only by the signal. */
export async function watch(
  work: (follow: (file: string) => void) => Promise<void>,
  context: Context,
  signal?: AbortSignal,
): Promise<void> {
  while (!signal?.aborted) {
    const stamps = new Map<string, string>();
    if (context.colour) context.print("\x1b[2J\x1b[H");
    context.status = 0;
    try {
      await work((file) => {
        const path = context.pathOf(file);
        if (!stamps.has(path)) stamps.set(path, stampOf(path));
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.reject(error);
    }
    context.tell("derivant: watching for changes; Ctrl-C stops");
    while (!signal?.aborted && [...stamps].every(([path, stamp]) => stampOf(path) === stamp)) await sleep(INTERVAL_MS);
    // An editor may empty a file before it writes it.
    await sleep(INTERVAL_MS / 3);
  }
}
