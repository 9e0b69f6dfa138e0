import { describe, expect, it } from "vitest";
import { unfolding } from "../../src/rules/unfolding.js";
import { programs } from "../support/programs.js";
import { firingsOn, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(unfolding);
const ofN = (body: string) => `algorithm a(n); requires 0 ≤ n ≤ 9; begin ${body} end`;

describe("unfolding", () => {
  it("unrolls a recursion once", () => {
    becomes(
      ofN("procedure P(x); if x > 0 then begin print x; P(x - 1) end; P(n)"),
      "`P(x - 1)`",
      ofN("procedure P(x); if x > 0 then begin print x; if x > 1 then begin print x - 1; P(x - 2) end end; P(n)"),
    );
  });

  it("drops the routine with its last call, and not before", () => {
    const twice = "function twice(x); return x + x;";
    becomes(ofN(`${twice} return twice(n), twice(3)`), "`twice(3)`", ofN(`${twice} return twice(n), 6`));
    becomes(ofN(`${twice} return twice(n), 6`), "twice", ofN("return n + n, 6"));
  });

  it("refuses a call that may be skipped, and a name with several calls", () => {
    const source = ofN("function f(x); begin print x; return true end; return f(0) and f(1)");
    refuses(source, "`f(1)`", /exactly once/);
    refuses(source, "f", /there are 2 calls/);
  });

  it("keeps the answers of generated programs", () => {
    expect(firingsOn(unfolding, programs(), { runs: 60 }).fired).toBeGreaterThan(20);
  });
});
