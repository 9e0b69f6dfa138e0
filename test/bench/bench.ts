/** What sections share: a text, a folder, ways to measure, and tables. */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** Times are in milliseconds, and the least of several runs. */
export interface Cost {
  readonly time: number;
  readonly cpu: number;
  readonly megabytes: number;
  readonly stdout: string;
}

/** The arguments of `node` that call the built command. */
export const derivant = (...args: string[]): string[] => [join(ROOT, "dist/cli/derivant.cjs"), ...args];

export const EMPTY_NODE = ["-e", "0"];

/** It exits outright, since a worker of Z3 sometimes outlives `terminateAllThreads`. */
export const Z3_START = [
  "-e",
  `require("z3-solver").init().then(async ({ Context }) => {
    const { Solver, Int } = Context("main");
    const solver = new Solver();
    solver.add(Int.const("x").gt(0));
    console.log(await solver.check());
    process.exit(0);
  })`,
];

/** Throws unless the process ends with status 0. */
export function runNode(args: readonly string[]): Cost {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, ["--require", join(ROOT, "test/bench/usage.cjs"), ...args], {
    cwd: ROOT,
    encoding: "utf8",
    timeout: 300_000,
    maxBuffer: 2 ** 28,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const time = performance.now() - start;
  if (status !== 0) throw new Error(`node ${args.join(" ")} ended with status ${status}:\n${output[2]}`);
  return { time, ...JSON.parse(output[3]!), stdout: output[1] };
}

/** The processes take turns, so that a change in the machine's load meets them all alike. */
export function measureProcesses(commands: readonly (readonly string[])[], rounds = 5): Cost[] {
  const all = Array.from({ length: rounds }, () => commands.map(runNode));
  return commands.map((_, i) => {
    const least = (key: "time" | "cpu" | "megabytes"): number => Math.min(...all.map((round) => round[i][key]));
    return { time: least("time"), cpu: least("cpu"), megabytes: least("megabytes"), stdout: all[0][i].stdout };
  });
}

/** The least processor time of each, in milliseconds, as they take turns. */
export function measureCalls(calls: readonly (() => unknown)[], rounds = 15): number[] {
  const least = calls.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    calls.forEach((call, i) => {
      const start = process.cpuUsage();
      call();
      const { user, system } = process.cpuUsage(start);
      least[i] = Math.min(least[i], (user + system) / 1000);
    });
  }
  return least;
}

export const figure = (value: number): string => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);

/** Marked if it is above its target. */
export const ratio = (value: number, base: number, target = Infinity): string =>
  `${(value / base).toFixed(2)}${value / base > target ? ` (over ${target})` : ""}`;

/** In Markdown. */
export function printTable(title: string, head: readonly string[], rows: readonly (readonly string[])[]): void {
  const widths = head.map((name, i) => Math.max(name.length, ...rows.map((row) => row[i].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(" | ")} |`;
  console.log(
    ["", `### ${title}`, "", line(head), line(widths.map((width) => "-".repeat(width))), ...rows.map(line)].join("\n"),
  );
}

/** Words of letters with roughly English frequencies, from a fixed seed. */
function seededText(length: number): Uint8Array {
  const letters = Buffer.from("            eeeeeeetttttaaaaooooiiiinnnnssshhhrrrddllcumwfgypbvk");
  let state = 1;
  return new Uint8Array(length).map(() => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return letters[state >>> 26];
  });
}

export class Bench {
  readonly textName: string;
  /** Each byte is taken as a symbol. */
  readonly text: Uint8Array;

  constructor(
    readonly folder: string,
    textFile?: string,
  ) {
    this.textName = textFile ? basename(textFile) : "a seeded text";
    this.text = textFile ? new Uint8Array(readFileSync(textFile)) : seededText(4_000_000);
  }

  /** Writes a temporary file, and gives its path. */
  file(name: string, content: string | Uint8Array): string {
    writeFileSync(join(this.folder, name), content);
    return join(this.folder, name);
  }

  /** The text in ASCII, repeated or cut to this length. */
  asciiText(length: number): Uint8Array {
    return Buffer.alloc(
      length,
      this.text.map((byte) => byte & 0x7f || 0x20),
    );
  }

  /** A piece of the text with a byte in its middle changed to one that makes it absent, so that all is searched. */
  absentPattern(length: number, text = this.text): Uint8Array {
    const haystack = Buffer.from(text.buffer, text.byteOffset, text.length);
    const start = Math.floor((text.length - length) * ((length * 0.618) % 1));
    for (let byte = 0x41; ; byte = byte === 0x7f ? 1 : byte + 1) {
      const pattern = Uint8Array.from(text.subarray(start, start + length)).with(length >> 1, byte);
      if (!haystack.includes(pattern)) return pattern;
      if (byte === 0x40) throw new Error("the text is too varied to have an absent pattern near one of its own");
    }
  }
}
