/** What every command works through: its files, its output, its messages and its exit status. */
import { resolve } from "node:path";
import { decodeText } from "../syntax/decode.js";
import { formatMessage, InputError } from "../syntax/errors.js";
import { MAX_SOURCE_BYTES, sourceTooLarge } from "../syntax/limits.js";
import { loadProgram } from "../syntax/load.js";
import type { Program, Span } from "../syntax/tree.js";
import { readFile, writeFile } from "./files.js";
import type { Io, Output } from "./io.js";

/** 0 is yes; 1 is no (a fault, a refusal, a difference); 2 says that the call or a file cannot be read. */
export type Status = 0 | 1 | 2;

/** A JavaScript string holds little more than this. */
const MAX_DATA_BYTES = 500 * 1024 * 1024;
/** The limit on a source is on its size in UTF-8, and UTF-32 takes up to four times that. */
const MAX_ENCODED_SOURCE = 4 * MAX_SOURCE_BYTES + 4;
const PROGRESS_INTERVAL_MS = 100;

export class Context {
  status: Status = 0;
  private stdinIsRead = false;
  private progressIsShown = false;
  /** Work that ends quickly shows no progress. */
  private nextProgress = Date.now() + 3 * PROGRESS_INTERVAL_MS;

  constructor(readonly io: Io) {}

  /** May standard output be coloured? */
  get colour(): boolean {
    return this.allowsColour(this.io.stdout);
  }

  private allowsColour(output: Output): boolean {
    return output.isTerminal && !this.io.env.NO_COLOR && this.io.env.TERM !== "dumb";
  }

  /** Writes a result to standard output, as it is. */
  print(text: string): void {
    this.clearProgress();
    this.io.stdout.write(text);
  }

  /** Writes a message to standard error, with its place and its way out. */
  tell(message: string, span?: Span, hint?: string): void {
    this.clearProgress();
    const text = formatMessage(message, span, hint);
    const shown = this.allowsColour(this.io.stderr)
      ? text.replace(/^.*/, "\x1b[1m$&\x1b[22m").replace(/(?<=^ +\| +)\^+$/m, "\x1b[31m$&\x1b[39m")
      : text;
    this.io.stderr.write(`${shown}\n`);
  }

  /** The command will end with this status or a worse one. */
  raiseStatus(status: Status): void {
    if (status > this.status) this.status = status;
  }

  /** Tells of bad input, for a command that goes on after it. Others just throw the error. */
  reject(error: InputError): void {
    this.tell(error.span ? error.message : `derivant: ${error.message}`, error.span, error.hint);
    this.raiseStatus(2);
  }

  /** Shows what is going on in a line that the next output replaces. Only a terminal gets it; call it freely. */
  progress(activity: string): void {
    const { stderr, env } = this.io;
    if (!stderr.isTerminal || env.TERM === "dumb" || Date.now() < this.nextProgress) return;
    this.nextProgress = Date.now() + PROGRESS_INTERVAL_MS;
    this.progressIsShown = true;
    stderr.write(`\r\x1b[K${activity.replace(/\s+/g, " ").slice(0, (stderr.columns || 80) - 1)}`);
  }

  clearProgress(): void {
    if (this.progressIsShown) this.io.stderr.write("\r\x1b[K");
    this.progressIsShown = false;
  }

  /** What messages call a file. */
  nameOf(file: string): string {
    return file === "-" ? "<stdin>" : file;
  }

  pathOf(file: string): string {
    return resolve(this.io.cwd, file);
  }

  private read(file: string, limit: number): Uint8Array {
    if (file !== "-") return readFile(this.pathOf(file), file, limit);
    if (this.stdinIsRead)
      throw new InputError("standard input can be read only once", undefined, "give `-` for one file only");
    this.stdinIsRead = true;
    return this.io.readStdin(limit);
  }

  /** The bytes of a file of data. `-` is standard input. */
  readBytes(file: string): Uint8Array {
    const bytes = this.read(file, MAX_DATA_BYTES + 1);
    if (bytes.length <= MAX_DATA_BYTES) return bytes;
    throw new InputError(`${this.nameOf(file)} is larger than the limit of ${MAX_DATA_BYTES / 2 ** 20} MB for a file`);
  }

  /** Decodes what was read from a file, and tells the user if the encoding is a guess. */
  decode(bytes: Uint8Array, file: string): string {
    const { text, notice } = decodeText(bytes, this.nameOf(file));
    if (notice) this.tell(`derivant: ${notice}`);
    return text;
  }

  /** A file of data, decoded and otherwise as it is. */
  readText(file: string): string {
    return this.decode(this.readBytes(file), file);
  }

  /** The text of a program or a script. */
  readSource(file: string): string {
    const bytes = this.read(file, MAX_ENCODED_SOURCE + 1);
    if (bytes.length > MAX_ENCODED_SOURCE) throw sourceTooLarge(this.nameOf(file));
    return this.decode(bytes, file);
  }

  readProgram(file: string): Program {
    return loadProgram(this.readSource(file), this.nameOf(file));
  }

  /** Writes a file whole or not at all. With no file, or with `-`, the text goes to standard output. */
  write(file: string | undefined, text: string): void {
    if (file === undefined || file === "-") this.print(text);
    else writeFile(this.pathOf(file), file, text);
  }
}
