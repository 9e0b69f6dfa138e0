/** The four scripts that start from Bird's stack algorithms, against the papers and against independent matchers. */
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { z3 } from "../../src/cli/z3-host.js";
import { runner } from "../../src/compile/runner.js";
import { type Derivation, lastStep } from "../../src/derive/derivation.js";
import { runScript } from "../../src/derive/script/run.js";
import { NO_SOLVER } from "../../src/evidence/solver.js";
import type { Answer, Inputs } from "../../src/run/outcome.js";
import { loadProgram } from "../../src/syntax/load.js";
import { findAll } from "../../src/syntax/traverse.js";
import type { Program } from "../../src/syntax/tree.js";
import { ROOT } from "../support/cli.js";
import { borders, knuthPositions, knuthTable, morrisPratt, wordsUpTo } from "../support/matchers.js";
import { itFitsInReports } from "../support/reports.js";
import { patternsAndTexts, tracing } from "../support/roads.js";

const read = (path: string) => readFileSync(path, "utf8");

/** A solver only strengthens evidence, and its attempts at the inventive steps take long; so most runs do without. */
function derivationBy(name: string, solver = NO_SOLVER) {
  const fileName = `${ROOT}examples/${name}.steps`;
  let derivation: Derivation;
  beforeAll(() => {
    derivation = runScript(read(fileName), { fileName, read, solver });
  }, 300_000);
  it("runs to its end, through every listing that it expects", () => {
    expect(derivation.refused).toBeUndefined();
  });
  itFitsInReports(name, () => derivation.steps);
  return {
    steps: () => derivation.steps,
    last: () => lastStep(derivation).program,
    unproved: () => derivation.steps.filter(({ evidence }) => evidence !== "proved").map(({ rule }) => rule),
    /** The last program, returning something else. */
    returning: (values: string) =>
      loadProgram(lastStep(derivation).text.replace(/return .*\nend\n$/, `return ${values} end`)),
    listings: () =>
      [...read(fileName).matchAll(/^expect "listings\/(.*)\.alg"/gm)].map(([, file]) => file.slice(name.length + 1)),
  };
}

function answer(program: Program, inputs: Inputs): Answer {
  const outcome = runner(program)(inputs, { maxSteps: 50_000_000 });
  if (outcome.kind !== "answer") throw new Error(`${JSON.stringify(inputs)}: ${outcome.message}`);
  return outcome;
}

const numbers = (program: Program, inputs: Inputs) => (answer(program, inputs).result as bigint[]).map(Number);

function expectPositions(program: Program, expected: (p: string, t: string) => number[]) {
  const run = tracing(program, "t");
  for (const [p, t] of patternsAndTexts().filter(([, text]) => text !== "")) {
    expect(
      run({ p, t }).positions.map((k) => k - 1),
      `${p} in ${t}`,
    ).toEqual(expected(p, t));
  }
}

function expectFixture(steps: Derivation["steps"], name: string) {
  const cases = read(`${ROOT}test/fixtures/${name}.jsonl`)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  for (const { program, rule } of steps) {
    for (const { result, printed: _, ...inputs } of cases) expect(answer(program, inputs).result, rule).toBe(result);
  }
}

const fibonacciWord = (length: number) => {
  let [before, word] = ["a", "ab"];
  while (word.length < length) [before, word] = [word, word + before];
  return word.slice(0, length);
};

const HARD_MATCHES = [
  (size: number) => ({ p: `${"a".repeat(size - 1)}b`, t: "a".repeat(2 * size) }),
  (size: number) => ({ p: "a".repeat(size), t: `${"a".repeat(size - 1)}b`.repeat(2) }),
  (size: number) => ({ p: `${fibonacciWord(size - 1)}c`, t: fibonacciWord(2 * size) }),
  (size: number) => ({ p: `${"ab".repeat(size / 2)}c`, t: `${"ab".repeat(size / 2)}d`.repeat(2) }),
];

/** Steps include the filling of every table. */
const growth = (program: Program, family: (size: number) => Inputs) =>
  answer(program, family(1000)).steps / answer(program, family(100)).steps;

const PATTERNS = [...wordsUpTo(5), ...wordsUpTo(3, "abc"), "abcabcacab"];

function itMatchesInLinearTime({ steps, last }: ReturnType<typeof derivationBy>) {
  it("gives the known answers at every step", () => expectFixture(steps(), "algorithm1"));

  it("ends linear, tables included, from a quadratic start", () => {
    expect(growth(steps()[0].program, HARD_MATCHES[0])).toBeGreaterThan(80);
    for (const family of HARD_MATCHES) expect(growth(last(), family)).toBeLessThan(12);
  });
}

describe("bird-kmp.steps", () => {
  const derived = derivationBy("bird-kmp");
  itMatchesInLinearTime(derived);

  it("pins Bird's listings in his order", () => {
    expect(derived.listings()).toEqual(["algorithm-2", "jump", "algorithm-3", "t", "f", "memo", "table", "sentinel"]);
  });

  it("proves every step but the sentinel", () => expect(derived.unproved()).toEqual(["replacement"]));

  it("compares exactly the text positions that Morris-Pratt does", () => {
    expectPositions(derived.last(), (p, t) => morrisPratt(p, t).positions);
  });

  it("has Bird's table", () => {
    const table = derived.returning("F");
    expect(numbers(table, { p: "abcabcacab", t: "x" })).toEqual([0, 1, 1, 1, 2, 3, 4, 5, 1, 2]);
    for (const p of PATTERNS.filter(({ length }) => length >= 2)) {
      expect(numbers(table, { p, t: "x" })).toEqual([
        0,
        ...borders(p)
          .slice(1, -1)
          .map((border) => border + 1),
      ]);
    }
  });
});

describe("knuth-kmp.steps", () => {
  const derived = derivationBy("knuth-kmp", z3);
  itMatchesInLinearTime(derived);

  it("is wholly proved, with one replacement", () => {
    expect(derived.unproved()).toEqual([]);
    expect(derived.steps().filter(({ rule }) => rule === "replacement")).toHaveLength(1);
  });

  it("compares exactly the text positions that Knuth's version does", () => {
    expect(knuthPositions("aaab", "aacb")).toEqual([0, 1, 2, 3]);
    expect(morrisPratt("aaab", "aacb").positions).toEqual([0, 1, 2, 2, 2, 3]);
    expectPositions(derived.last(), knuthPositions);
  });

  it("has Knuth's table", () => {
    const table = derived.returning("G");
    expect(numbers(table, { p: "abcabcacab", t: "x" })).toEqual([0, 1, 1, 0, 1, 1, 0, 5, 0, 1]);
    for (const p of PATTERNS) expect(numbers(table, { p, t: "x" })).toEqual(knuthTable(p));
  });
});

describe("cook-automaton.steps", () => {
  const derived = derivationBy("cook-automaton");
  itMatchesInLinearTime(derived);

  it("is wholly proved", () => expect(derived.unproved()).toEqual([]));

  it("has the transitions of the string-matching automaton", () => {
    const transition = derived.returning("f(t[n], n)");
    for (const p of PATTERNS) {
      for (let matched = 0; matched < p.length; matched++) {
        for (const symbol of "abc") {
          const seen = p.slice(0, matched) + symbol;
          let longest = seen.length;
          while (!seen.endsWith(p.slice(0, longest))) longest--;
          expect(answer(transition, { p, t: "x".repeat(matched) + symbol }).result).toBe(BigInt(longest + 1));
        }
      }
    }
  });
});

describe("bird-distinct.steps", () => {
  const derived = derivationBy("bird-distinct");
  const INPUTS = wordsUpTo(7, "ab#").map((middle) => `#${middle}#`);
  const wordsOf = (a: string) => a.slice(1, -1).split("#");

  it("gives the known answers at every step", () => expectFixture(derived.steps(), "distinct1"));

  it("pins Bird's listings in his order, with three replacements", () => {
    expect(derived.listings()).toEqual([
      "algorithm-2",
      "t",
      "algorithm-3",
      "algorithm-4",
      "g",
      "shifted",
      "sigma",
      "cycles",
    ]);
    expect(derived.steps().filter(({ rule }) => rule === "replacement")).toHaveLength(3);
    expect(findAll(derived.last(), "routine", "stack")).toEqual([]);
  });

  it("finds equal words, and fills G with a permutation", () => {
    const table = derived.returning("G");
    expect(numbers(table, { a: "#ab#b#ab#" })).toEqual([6, 7, 8, 4, 5, 1, 2, 3, 0]);
    expect(INPUTS).toHaveLength(3280);
    for (const a of INPUTS) {
      expect(answer(derived.last(), { a }).result, a).toBe(new Set(wordsOf(a)).size < wordsOf(a).length);
      expect(numbers(table, { a }).toSorted((x, y) => x - y)).toEqual(Array.from(a, (_, i) => i));
    }
  });

  const binaryWords = (count: number) => Array.from({ length: count }, (_, i) => i.toString(2).padStart(10, "0"));
  const HARD_WORDS = [
    (size: number) => ({ a: `#${binaryWords(size).join("#")}#` }),
    (size: number) => ({ a: `#${"a".repeat(size)}b#${"a".repeat(size)}c#` }),
    (size: number) => ({ a: `#${"a".repeat(size)}${"#a".repeat(size)}#` }),
  ];

  it("ends linear, σ and G included, from a quadratic start", () => {
    expect(growth(derived.steps()[0].program, HARD_WORDS[0])).toBeGreaterThan(50);
    for (const family of HARD_WORDS) expect(growth(derived.last(), family)).toBeLessThan(12);
  });

  /** The steps that go into G: those of the program up to its last loop, less those that go into σ. */
  function workForG(): (a: string) => number {
    const { text } = derived.steps().at(-1)!;
    const untilG = text.slice(0, text.lastIndexOf("j := σ[0]"));
    const untilSigma = untilG.slice(0, untilG.indexOf("begin\n    integer x")).replace(", G[1:N+1] := 0", "");
    const [withG, withoutG] = [untilG, untilSigma].map((part) => loadProgram(`${part} end`));
    return (a) => answer(withG, { a }).steps - answer(withoutG, { a }).steps;
  }

  it("fills G within Bird's bound of 9N + 3 + 2sN, with the work that the words' prefixes predict", () => {
    const work = workForG();
    for (const a of [...INPUTS, ...HARD_WORDS.map((family) => family(100).a)]) {
      // Each distinct prefix is a cycle of G. Its search passes every word that has the prefix one shorter.
      const words = wordsOf(a).map((word) => `${word}#`);
      const prefixes = [...new Set(words.flatMap((word) => Array.from(word, (_, i) => word.slice(0, i + 1))))];
      const passed = prefixes.flatMap((prefix) => words.filter((word) => word.startsWith(prefix.slice(0, -1))));
      const [N, s] = [a.length - 1, new Set(a).size];
      expect(work(a), a).toBe(7 * N + 3 + 2 * prefixes.length + 2 * passed.length);
      expect(work(a), a).toBeLessThanOrEqual(9 * N + 3 + 2 * s * N);
    }
  });

  it("meets his sharper figure of 9N + 3 + 2ns on some inputs only", () => {
    const work = workForG();
    const figure = (a: string) => 9 * (a.length - 1) + 3 + 2 * wordsOf(a).length * new Set(a).size;
    expect(work("#ab#b#ab#")).toBeLessThanOrEqual(figure("#ab#b#ab#"));
    expect([work("#aaaaaaa#"), figure("#aaaaaaa#")]).toEqual([91, 79]);
  });
});
