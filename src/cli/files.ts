/** Reading and writing users' files, with errors in users' words. */
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../syntax/errors.js";
import { didYouMean } from "../syntax/wording.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EEXIST: "a file of that name is in the way",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ELOOP: "its links form a loop",
  ENAMETOOLONG: "the name is too long",
};

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? "";

/** Why the system refused, or nothing if the error is not the system's. */
export const systemCause = (error: unknown): string | undefined =>
  error instanceof Error && "syscall" in error ? (CAUSES[codeOf(error)] ?? error.message) : undefined;

/** A pipe that another process has made non-blocking asks to be tried again. */
export function untilReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Reads to the end, or to `limit` bytes. A plain file takes one buffer of its own size. */
export function readAll(descriptor: number, limit: number): Uint8Array {
  let buffer = Buffer.allocUnsafeSlow(Math.min(limit, Math.max(fs.fstatSync(descriptor).size + 1, 4096)));
  let length = 0;
  while (length < limit) {
    if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(limit, 2 * length));
    const count = untilReady(() => fs.readSync(descriptor, buffer, length, buffer.length - length, null));
    if (count === 0) break;
    length += count;
  }
  return buffer.subarray(0, length);
}

function similarFile(path: string): string | undefined {
  try {
    const [name, neighbours] = [basename(path), fs.readdirSync(dirname(path))];
    return neighbours.includes(`${name}.alg`) ? `did you mean \`${name}.alg\`?` : didYouMean(name, neighbours);
  } catch {
    return undefined;
  }
}

/** `name` is the path as the user gave it. */
export function readFile(path: string, name: string, limit: number): Uint8Array {
  let descriptor: number | undefined;
  try {
    return readAll((descriptor = fs.openSync(path, "r")), limit);
  } catch (error) {
    const hint = codeOf(error) === "ENOENT" ? similarFile(path) : undefined;
    throw new InputError(`cannot read ${name}: ${systemCause(error) ?? "that is no path"}`, undefined, hint);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** Replaces the file at once or not at all. A link stays a link, and the file keeps its permissions. */
export function writeFile(path: string, name: string, content: string | Uint8Array): void {
  let temporary: string | undefined;
  try {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    // Renaming would replace a device or a pipe, and not write to it.
    if (old && !old.isFile()) return fs.writeFileSync(path, content);
    if (old) fs.accessSync(path, fs.constants.W_OK);
    const target = old ? fs.realpathSync(path) : path;
    const beside = join(dirname(target), `.derivant-${process.pid}-${Date.now()}.tmp`);
    const descriptor = fs.openSync(beside, "wx");
    temporary = beside;
    try {
      if (old) fs.fchmodSync(descriptor, old.mode);
      fs.writeFileSync(descriptor, content);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary) fs.rmSync(temporary, { force: true });
    throw new InputError(`cannot write ${name}: ${systemCause(error) ?? "that is no path"}`);
  }
}
