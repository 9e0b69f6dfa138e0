import fc from "fast-check";
import { expect, test } from "vitest";
import { formatMessage, InputError } from "../../src/syntax/errors.js";
import { loadProgram } from "../../src/syntax/load.js";
import { sourceOf } from "../../src/syntax/parse.js";
import { formatSource, printCode, printProgram } from "../../src/syntax/print.js";
import { tokensOf } from "../../src/syntax/tokens.js";
import { sameTree } from "../../src/syntax/traverse.js";
import { programs } from "../support/programs.js";
import { errorOf, EXAMPLES, inProgram } from "./support.js";
import { program } from "./trees.js";

const nested = (open: string, core: string, close: string) => (depth: number) =>
  open.repeat(depth) + core + close.repeat(depth);

test.each([
  ["brackets", 100, (depth) => `x := ${nested("1 + 2 * (", "1", ")")(depth)}`],
  ["calls", 100, (depth) => `x := ${nested("max(1, 1 + ", "1", ")")(depth)}`],
  ["indices", 100, (depth) => `x := ${nested("v[", "1", "]")(depth)}`],
  [
    "brackets inside blocks",
    100,
    (depth) => nested("begin integer i; ", `x := ${nested("1 + 2 * (", "1", ")")(depth)}`, " end")(90),
  ],
  ["blocks, with the algorithm's own", 99, nested("while true do begin integer i; ", "skip", " end")],
])("%s nest up to the limit and no deeper", (_what, most, body) => {
  const text = inProgram(body(most));
  expect(sameTree(loadProgram(formatSource(text)), loadProgram(text))).toBe(true);
  expect(errorOf(inProgram(body(most + 1)))).toMatchObject({
    line: 3,
    message: expect.stringContaining("limit of 100"),
  });
});

test.each([
  ["an `else if` chain", nested("if n = 1 then x := 1 else ", "skip", "")],
  ["a sum", (length) => `x := 1${" + n".repeat(length)}`],
  ["a run of `not`", (length) => `x := ${"not ".repeat(length)}true`],
])("%s may be long, but not so long that a later pass overflows", (_what, body) => {
  const long = loadProgram(inProgram(body(990)));
  expect(sameTree(loadProgram(printProgram(long)), long)).toBe(true);
  expect(errorOf(inProgram(body(5000))).message).toContain("limit of 1000");
});

test("loops that nest with no bracket are refused too", () => {
  expect(errorOf(inProgram(nested("while true do ", "skip", "")(10_000))).message).toContain("limit of 100");
});

test("a source may take 256 KB in UTF-8 and no more", () => {
  const text = "algorithm a; skip //".padEnd(256 * 1024, "x");
  expect(loadProgram(text).name).toBe("a");
  expect(errorOf(`${text.slice(0, -1)}σ`).message).toBe("a.alg is larger than the limit of 256 KB for a source file");
});

/** Loads a text, and tells whether it is a program. Only a proper message may say that it is not. */
function loadsOrExplains(text: string): boolean {
  let loaded;
  try {
    loaded = loadProgram(text, "a.alg");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = formatMessage(error.message, error.span, error.hint);
    expect(message).toMatch(/^a\.alg:\d+:\d+: .+\n +\d+ \|.*\n +\| +\^/);
    expect(`${error.message} ${error.hint ?? ""}`).not.toMatch(
      /undefined|\[object|namePart|kw<|\w#\d|expected ,|"\w+"/,
    );
    return false;
  }
  expect(sameTree(loadProgram(printProgram(loaded)), loaded)).toBe(true);
  return true;
}

test("fuzzing: programs with tokens dropped, doubled and exchanged", () => {
  const sources = fc.oneof(
    fc.constantFrom(...EXAMPLES.map(({ text }) => text)),
    programs({ depth: 2 }).map(({ source }) => source),
  );
  const edits = fc.array(fc.tuple(fc.nat(3), fc.nat(), fc.nat()), { minLength: 1, maxLength: 2 });
  const outcomes = fc.sample(fc.tuple(sources, edits), { seed: 4, numRuns: 600 }).map(([source, changes]) => {
    const tokens = tokensOf(sourceOf(source)).filter(({ kind }) => kind !== "comment");
    for (const [action, at, from] of changes) {
      // A token of the same kind mostly keeps the syntax, and so reaches the checker.
      const donors = action === 3 ? tokens.filter(({ kind }) => kind === tokens[at % tokens.length].kind) : tokens;
      tokens.splice(at % tokens.length, action === 1 ? 0 : 1, ...(action === 0 ? [] : [donors[from % donors.length]]));
    }
    return loadsOrExplains(tokens.map(({ text }) => text).join(" "));
  });
  expect(new Set(outcomes)).toEqual(new Set([true, false]));
});

test("fuzzing: correct syntax with any names and types", () => {
  const outcomes = fc.sample(program, { seed: 5, numRuns: 200 }).map((tree) => {
    return loadsOrExplains(printCode({ ...tree, inputs: [], contracts: [] }));
  });
  expect(new Set(outcomes)).toEqual(new Set([true, false]));
});

test("fuzzing: any characters", () => {
  const noise = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(..."'\\u{}(*)/\n‘’ a:=") }));
  for (const text of fc.sample(noise, { seed: 6, numRuns: 500 })) loadsOrExplains(`algorithm a; x := ${text}`);
});
