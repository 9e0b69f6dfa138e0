import { describe, expect, it } from "vitest";
import { routineMerging } from "../../src/rules/routine-merging.js";
import { choosing, firingsOn, onNumbers, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(routineMerging);
const ofN = (body: string) => `algorithm a(n); requires 0 ≤ n ≤ 9; begin ${body} end`;
const P = "procedure P(x, y); if x > 0 then begin print y; P(x - 1, y) end;";

describe("routine-merging", () => {
  it.each([
    "procedure Q(k, h); if k > 0 then begin print h; Q(k - 1, h) end;",
    "procedure Q(k, h); if k > 0 then begin print h; P(k - 1, h) end;",
  ])("merges %s", (twin) => becomes(ofN(`${P} ${twin} P(n, 1); Q(n, 2)`), "Q into P", ofN(`${P} P(n, 1); P(n, 2)`)));

  it.each([
    "procedure Q(k, h); if k > 0 then begin print k; Q(k - 1, h) end;",
    "procedure Q(k, h); if k > 0 then begin print n; Q(k - 1, n) end;",
    "procedure Q(k, h); requires h > 0; if k > 0 then begin print h; Q(k - 1, h) end;",
  ])("refuses %s", (other) => refuses(ofN(`${P} ${other} P(n, 1); Q(n, 2)`), "Q", /no other routine/));

  it("keeps the answers of generated pairs", () => {
    const routine = (name: string) =>
      choosing`function ${[name]}(x, y); if x ≤ 0 then return ${["y", "x"]} else return ${["f", "g"]}(x - 1, ${["y + 1", "y + n"]});`;
    const bodies = routine("f").chain((f) => routine("g").map((g) => `begin ${f} ${g} return f(n, 1), g(n, 2) end`));
    expect(firingsOn(routineMerging, onNumbers(bodies), { runs: 60 }).fired).toBeGreaterThan(10);
  });
});
