/** All that a command knows of its process. Tests give their own. */
import { fstatSync, writeSync } from "node:fs";
import { readAll, untilReady } from "./files.js";

export interface Output {
  write(text: string): void;
  readonly isTerminal: boolean;
  /** The width of the terminal. */
  readonly columns?: number;
}

export interface Io {
  readonly stdout: Output;
  readonly stderr: Output;
  /** Standard input, of which it need not read more than `limit` bytes. */
  readStdin(limit: number): Uint8Array;
  /** The folder in which relative paths start. */
  readonly cwd: string;
  readonly env: Readonly<Record<string, string | undefined>>;
}

/** The reader of the output has gone, as `head` does. That is no error, but there is no point in going on. */
export class OutputClosed extends Error {}

/** The engine is synchronous, so Node's streams would hold all output to a pipe until a command ends. */
function outputTo(descriptor: 1 | 2): Output {
  // Asking a stream loads much of Node, so only what may be a terminal is asked.
  const stream = fstatSync(descriptor).isCharacterDevice()
    ? process[descriptor === 1 ? "stdout" : "stderr"]
    : undefined;
  if (stream?.isTTY) {
    return { write: (text) => void stream.write(text), isTerminal: true, columns: stream.columns };
  }
  return {
    isTerminal: false,
    write(text) {
      const bytes = Buffer.from(text);
      try {
        for (let done = 0; done < bytes.length;) done += untilReady(() => writeSync(descriptor, bytes, done));
      } catch (error) {
        // A message that cannot be shown must not hide the result or the status.
        if (descriptor === 2) return;
        throw (error as NodeJS.ErrnoException).code === "EPIPE" ? new OutputClosed() : error;
      }
    },
  };
}

export function processIo(): Io {
  const readStdin = (limit: number): Uint8Array => readAll(0, limit);
  return { stdout: outputTo(1), stderr: outputTo(2), readStdin, cwd: process.cwd(), env: process.env };
}
