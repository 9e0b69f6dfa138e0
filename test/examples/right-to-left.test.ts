/** The scripts that start from Danvy and Rohde's matcher, against their paper, Levitin's book and independent matchers. */
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { verify } from "../../src/cli/proving.js";
import { runner } from "../../src/compile/runner.js";
import { runScript } from "../../src/derive/script/run.js";
import { NO_SOLVER } from "../../src/evidence/solver.js";
import { interpreter } from "../../src/run/interpreter.js";
import { loadProgram } from "../../src/syntax/load.js";
import { findAll } from "../../src/syntax/traverse.js";
import { specialized } from "../rules/specialization/support.js";
import { ROOT } from "../support/cli.js";
import { wordsUpTo } from "../support/matchers.js";
import { itFitsInReports } from "../support/reports.js";
import { boyerMoore, horspool, searchBy, suffixShift } from "../support/right-to-left.js";
import { patternsAndTexts } from "../support/roads.js";

const read = (path) => readFileSync(path, "utf8");
const TIMEOUT = 900_000;

/** A solver changes the evidence and not the programs. */
function withoutProofs(name) {
  const fileName = `${ROOT}examples/${name}.steps`;
  const { steps, refused } = runScript(read(fileName), { fileName, read, solver: NO_SOLVER });
  expect(refused).toBeUndefined();
  return steps;
}

const derived = {};
beforeAll(() => {
  for (const name of ["horspool", "boyer-moore", "danvy-horspool", "danvy-boyer-moore"])
    derived[name] = withoutProofs(name);
}, TIMEOUT);

for (const name of ["boyer-moore", "danvy-boyer-moore"]) itFitsInReports(name, () => derived[name]);

const last = (name) => derived[name].at(-1);

/** The program, with this in the place of its search. */
const ending = (text, search, statement) =>
  runner(loadProgram(text.replace(/^ensures[^;]*;/gm, "").replace(search, `\n${statement} end`)));

const tablesOf = (name, statement) => ending(last(name).text, /\n {2}(\w+, )?[ik] := [^]*/, statement);

function shiftsOf(name, p, symbols) {
  const { printed } = tablesOf(name, "for x := 0 to n - 1 do print Table[t[x]]")({ p, t: symbols });
  return printed.map(Number);
}

const d2Of = (p) => tablesOf("boyer-moore", "return D2")({ p, t: "" }).result.map(Number);

function countsOf(name, p, t) {
  const { found, positions } = searchBy(interpreter(last(name).program), { p, t });
  return [found, positions.length];
}

test("fewer than half of each script's steps are replacements, even without its annotations", () => {
  for (const steps of Object.values(derived)) {
    const rules = steps.slice(1).flatMap(({ rule }) => (rule === "annotation" ? [] : rule));
    expect(rules.filter((rule) => rule === "replacement").length).toBeLessThan(rules.length / 2);
  }
});

test(
  "the matcher with both shifts is verified against the ensures that it shares with the naive one",
  () => {
    const { program } = derived["boyer-moore"].find(({ title }) => title === "Both shifts");
    expect(verify(program).verdict).toBe("proved");
  },
  TIMEOUT,
);

test.each([
  ["horspool", horspool],
  ["boyer-moore", boyerMoore],
])("%s compares the text where an independent matcher does", (name, reference) => {
  const run = interpreter(last(name).program);
  const overThree = wordsUpTo(3, "abc").flatMap((p) => wordsUpTo(5, "abc").map((t) => [p, t]));
  for (const [p, t] of [...patternsAndTexts(), ...overThree].filter(([pattern]) => pattern !== "")) {
    expect({ p, t, ...searchBy(run, { p, t }) }).toEqual({ p, t, ...reference(p, t), found: t.indexOf(p) });
  }
});

describe("Levitin's tables and counts", () => {
  test("BARBER", () => {
    expect(shiftsOf("horspool", "BARBER", "ABERJ_")).toEqual([4, 2, 1, 3, 6, 6]);
    expect(countsOf("horspool", "BARBER", "JIM_SAW_ME_IN_A_BARBERSHOP")).toEqual([16, 12]);
  });

  test("BAOBAB and ABCBAB", () => {
    expect(shiftsOf("boyer-moore", "BAOBAB", "ABOK_")).toEqual([1, 2, 3, 6, 6]);
    expect(d2Of("BAOBAB")).toEqual([2, 5, 5, 5, 5]);
    expect(countsOf("boyer-moore", "BAOBAB", "BESS_KNEW_ABOUT_BAOBABS")).toEqual([16, 12]);
    expect(d2Of("ABCBAB")).toEqual([2, 4, 4, 4, 4]);
  });

  test("the gene segment", () => {
    expect(shiftsOf("horspool", "TCCTATTCTT", "ACGT")).toEqual([5, 2, 10, 1]);
    expect(countsOf("horspool", "TCCTATTCTT", "TTATAGATCTCGTATTCTTTATAGATCTCCTATTCTT")).toEqual([27, 35]);
  });

  test.each([
    ["horspool", [996, 4980, 996]],
    ["boyer-moore", [996, 1000, 498]],
  ])("%s in a thousand zeros", (name, counts) => {
    expect(["00001", "10000", "01010"].map((p) => countsOf(name, p, "0".repeat(1000))[1])).toEqual(counts);
  });
});

describe("Danvy and Rohde's results", () => {
  /** The matcher with both shifts, for any pattern. */
  const general = () => derived["danvy-boyer-moore"].at(-2).text;

  test.each([
    ["danvy-horspool", horspool],
    ["danvy-boyer-moore", boyerMoore],
  ])("%s has a match for each j and the shifts 2, 1, 3", (name, reference) => {
    const { program, text } = last(name);
    const matches = findAll(program, "routine").filter((routine) => routine.name.startsWith("match"));
    expect(matches.map((routine) => routine.name)).toEqual(["match_2", "match_1", "match_0", "match_minus1"]);
    expect(text).toMatch(/'a' → return 2\s+▯ 'b' → return 1\s+▯ 'c' → return 3/);
    const run = interpreter(program);
    for (const t of wordsUpTo(7, "abc")) expect(searchBy(run, { t })).toEqual(reference("aba", t));
  });

  test("Boyer-Moore's residual program has a test and a shift for each symbol of the pattern, and one table", () => {
    for (const p of ["abcbab", "abacabcbbacabacab"]) {
      const { program } = specialized(general(), { p }, { alphabet: "abcd" });
      const calls = findAll(program.body, "builtin");
      expect(calls.map(({ args }) => Number(args[0].value)).slice(1)).toEqual(
        Array.from(p.slice(1), (_, i) => suffixShift(p, i + 1)),
      );
      expect(findAll(program.body, "symbol")).toHaveLength(p.length + 4);
      const run = interpreter(program);
      for (const t of wordsUpTo(3, "abd").map((word) => p.slice(2) + word + p)) {
        expect(searchBy(run, { t })).toEqual(boyerMoore(p, t));
      }
    }
  });

  test("their good-suffix shift is Levitin's d2 and the strong rule, on all 3,279 patterns", () => {
    const run = ending(
      general(),
      /\n {2}return match[^]*/,
      "for j := m - 2 downto 0 do print rematchSuffix(j, m - 1, m - 2)",
    );
    const strong = (p, j) => {
      const fits = (d) => [...p].every((c, i) => i < Math.max(j, d) || (p[i - d] === c) === i > j);
      return [...p].findIndex((_, i) => fits(i + 1)) + 1;
    };
    const patterns = wordsUpTo(7, "abc").slice(1);
    expect(patterns).toHaveLength(3279);
    for (const p of patterns) {
      const [shifts, ks] = [run({ p, t: "" }).printed.map(Number), Array.from(p.slice(1), (_, i) => i + 1)];
      expect(shifts).toEqual(ks.map((k) => suffixShift(p, k)));
      expect(shifts).toEqual(ks.map((k) => strong(p, p.length - 1 - k)));
    }
  });
});
