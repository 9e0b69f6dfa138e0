/** Emitted matchers beside hand-written ones, and beside the libraries' own search. */
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Bench, derivant, figure, measureCalls, printTable, ratio, ROOT, runNode } from "../bench.js";
import { derivedSource, type Matcher, MATCHERS } from "../matchers/derived.js";

const LENGTHS = [6, 8, 12, 16, 32, 64];
/** Where a hot loop happens to fall in memory changes its time by more than the differences that are measured. */
const C_FLAGS = ["-O2", "-falign-functions=64", "-falign-loops=32", "-falign-jumps=32"];

type Search = (p: Uint8Array, t: Uint8Array) => boolean | number;
type Times = [emitted: number, byHand: number, library: number];

const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("latin1");

async function raceInJavaScript(
  bench: Bench,
  matcher: Matcher,
  program: string,
  patterns: Uint8Array[],
): Promise<Times> {
  const module = bench.file(`${matcher.name}.mjs`, runNode(derivant("emit", program, "--to", "js")).stdout);
  const emitted: Search = (await import(pathToFileURL(module).href)).default;
  const byHand: Search = (await import("../matchers/by-hand.mjs"))[matcher.name];
  const { text } = bench;
  const string = latin1(text);
  const totals: Times = [0, 0, 0];
  for (const pattern of patterns) {
    for (const p of [pattern, text.slice(-pattern.length)]) {
      const position = string.indexOf(latin1(p));
      const agree = [emitted(p, text), byHand(p, text)].every(
        (answer) => answer === position || answer === position >= 0,
      );
      if (!agree) throw new Error(`${matcher.title} gives a wrong answer for ${latin1(p)}`);
    }
    const needle = latin1(pattern);
    const times = measureCalls([
      () => emitted(pattern, text),
      () => byHand(pattern, text),
      () => string.indexOf(needle),
    ]);
    times.forEach((time, i) => (totals[i] += time));
  }
  return totals;
}

function raceInC(bench: Bench, { name }: Matcher, program: string, patterns: Uint8Array[]): Times {
  const code = runNode(derivant("emit", program, "--to", "c")).stdout;
  const names = [
    `-DBY_HAND=${name}`,
    `-DEMITTED=${/\w+_algorithm/.exec(code)}`,
    `-DEMITTED_FILE="${bench.file(`${name}.c`, code)}"`,
  ];
  const executable = join(bench.folder, name);
  execFileSync("cc", [...C_FLAGS, ...names, join(ROOT, "test/bench/matchers/by-hand.c"), "-o", executable]);
  const files = [bench.file("text", bench.text), ...patterns.map((pattern, i) => bench.file(`pattern${i}`, pattern))];
  return JSON.parse(execFileSync(executable, files, { encoding: "utf8" }));
}

export default async function matchers(bench: Bench): Promise<void> {
  const patterns = LENGTHS.map((length) => bench.absentPattern(length));
  const hasCompiler = spawnSync("cc", ["--version"]).status === 0;
  const row = (title: string, times: Times, target: number): string[] => [
    title,
    ...times.map((time) => figure(time / patterns.length)),
    ratio(times[0], times[1], target),
  ];
  const [inJavaScript, inC]: string[][][] = [[], []];
  for (const matcher of MATCHERS) {
    const program = bench.file(`${matcher.name}.alg`, derivedSource(matcher));
    inJavaScript.push(row(matcher.title, await raceInJavaScript(bench, matcher, program, patterns), 1.15));
    if (hasCompiler) inC.push(row(matcher.title, raceInC(bench, matcher, program, patterns), 1.1));
  }
  const head = (library: string): string[] => [
    "algorithm",
    "emitted, ms",
    "by hand, ms",
    `${library}, ms`,
    "emitted / by hand",
  ];
  printTable(`JavaScript, one search of ${bench.textName}`, head("indexOf"), inJavaScript);
  if (hasCompiler) printTable(`C, one search of ${bench.textName}`, head("memmem"), inC);
  else console.log("\nThere is no `cc`, so C is not measured.");
}
