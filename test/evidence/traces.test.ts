import { expect, it } from "vitest";
import { checkTrace } from "../../src/evidence/traces.js";
import { loadProgram } from "../../src/syntax/load.js";

const HEADER = "algorithm a(symbol p[1:m], symbol t[1:n]);";
const FORWARD = `${HEADER} return (some i in 0..n - m: (all j in 1..m: p[j] = t[i + j]))`;
const traced = (next: string, name = "t", old = FORWARD) =>
  checkTrace(loadProgram(old), loadProgram(next), name, { effort: "quick" });

it("overlooks lower bounds, the order of operands and the form of the answer", () => {
  const result = traced(`algorithm b(symbol p[0:m - 1], symbol t[5:n + 4]);
    begin
      for i := 5 to n - m + 5 do if (all j in 0..m - 1: t[i + j] = p[j]) then return i;
      return -1
    end`);
  expect(result.verdict).toBe("tested");
  expect(result.inputs).toBeGreaterThan(100);
});

it("tells apart programs with the same answers, on a smallest input", () => {
  expect(
    traced(`${HEADER} return (some i in 0..n - m: (all j in 1..m: p[m + 1 - j] = t[i + m + 1 - j]))`),
  ).toMatchObject({
    verdict: "different",
    counterexample: { p: "aa", t: "aa" },
    old: { positions: [0, 1] },
    new: { positions: [1, 0] },
  });
});

it("looks at the named input only", () => {
  const preparing = FORWARD.replace("return", "return (count j in 1..m: p[j] = p[1]) ≥ 0 and");
  expect([traced(preparing, "t").verdict, traced(preparing, "p").verdict]).toEqual(["tested", "different"]);
});

it("counts a fault of the new program as a difference", () => {
  const result = traced(FORWARD.replace("return", "return 1 div m ≥ 0 and"));
  expect(result).toMatchObject({ verdict: "different", new: { fault: expect.stringContaining("zero") } });
});

it("does not call it a test when nothing was compared", () => {
  expect(traced(`${HEADER} return n`, "t", `${HEADER} return m`).verdict).toBe("unknown");
});

it("refuses a name that is no array of symbols", () => {
  expect(() => traced(FORWARD, "n")).toThrow("`n` is not an input array of symbols");
});
