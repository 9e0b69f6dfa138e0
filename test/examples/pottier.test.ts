import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { z3 } from "../../src/cli/z3-host.js";
import { derive } from "../../src/derive/derive.js";
import { measureGrowth } from "../../src/evidence/cost/measure.js";
import { checkTrace } from "../../src/evidence/traces.js";
import { interpreter } from "../../src/run/interpreter.js";
import { loadProgram } from "../../src/syntax/load.js";
import { ROOT } from "../support/cli.js";
import { morrisPratt } from "../support/matchers.js";
import { itFitsInReports } from "../support/reports.js";
import { deriveExample, patternsAndTexts, tracing } from "../support/roads.js";

let road: ReturnType<typeof deriveExample>;
beforeAll(() => void (road = deriveExample("pottier-kmp")));
itFitsInReports("pottier-kmp", () => road.steps);

it("proves every step, and few are replacements", () => {
  expect(road.steps.filter(({ evidence }) => evidence !== "proved").map(({ number }) => number)).toEqual([]);
  const changes = road.steps.slice(1).filter(({ rule }) => rule !== "annotation");
  expect(changes.filter(({ rule }) => rule === "replacement").length).toBeLessThan(changes.length / 2);
});

it("ends in a program that answers as Morris–Pratt does, and compares the same positions", () => {
  const run = tracing(road.last, "t");
  for (const [p, t] of patternsAndTexts()) {
    const { found, state, positions } = morrisPratt(p, t);
    const result = found < 0 ? [false, BigInt(state)] : [true, BigInt(found)];
    expect(run({ p, t }), `${p} in ${t}`).toEqual({ result, positions });
  }
});

it("builds Bird's table, counted from 0", () => {
  const printing = road.steps.at(-1)!.text.replace("if j = m then", "print F; $&");
  const { printed } = interpreter(loadProgram(printing))({ p: "abcabcacab", t: "" });
  expect(printed).toEqual([[1n, 1n, 1n, 2n, 3n, 4n, 5n, 1n, 2n].map((entry) => entry - 1n)]);
});

it("goes from quadratic to linear, table included", () => {
  const [before, after] = measureGrowth([road.steps[0].program, road.last], { effort: "quick" });
  expect([before.growth, after.growth]).toEqual(["n²", "n"]);
  expect(after.exponent).toBeLessThan(1.2);
});

it("ends in the same algorithm as Bird's road", () => {
  const bird = derive(readFileSync(`${ROOT}examples/algorithm1.alg`, "utf8"), { solver: z3 });
  const result = checkTrace(bird.steps.at(-1)!.program, road.last, "t");
  expect(result.verdict).toBe("tested");
  expect(result.inputs).toBeGreaterThan(1000);
  expect(checkTrace(road.steps[0].program, road.last, "t").verdict).toBe("different");
});
