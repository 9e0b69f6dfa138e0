import { describe, expect, it } from "vitest";
import { loopPeeling } from "../../src/rules/loop-peeling.js";
import { programs } from "../support/programs.js";
import { type Move, firingsOn, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(loopPeeling);
const ofN = (body: string) => `algorithm a(n); requires 1 ≤ n ≤ 9; begin ${body} end`;

describe("loop-peeling", () => {
  it.each([
    [
      "for i := 1 to n do if i = 1 then print 0 else print i",
      "i",
      "print 0; for i := 2 to n do if i = 1 then print 0 else print i",
    ],
    ["for i := 2 to n do print i", "i", "if 2 ≤ n then print 2; for i := 3 to n do print i"],
    ["for i := n downto 3 do print i", "i at last", "for i := n downto 4 do print i; if n ≥ 3 then print 3"],
    [
      "x := n; while x > 2 do x := x - 2; return x",
      "`while _ do _`",
      "x := n; if x > 2 then begin x := x - 2; while x > 2 do x := x - 2 end; return x",
    ],
    [
      "x := n; repeat x := x - 2 until x < 0; return x",
      "`repeat _ until _`",
      "x := n; x := x - 2; if x ≥ 0 then repeat x := x - 2 until x < 0; return x",
    ],
  ])("peels %s", (before, line, after) => becomes(ofN(before), line, ofN(after)));

  it.each([
    ["x := n; for i := 1 to x do begin x := 0; print i end", "i", /changes x/],
    ["function f; begin print 0; return 3 end; for i := 1 to f do print i", "i", /has effects/],
    ["x := n; while x > 0 do x := x - 1", "`while _ do _` at last", /only a `for` loop/],
    ["for i := 1 to n do print i", "i at middle", /`first` or `last`/],
  ])("refuses %s", (body, line, reason) => refuses(ofN(body), line, reason));

  it("keeps the answers of generated programs", () => {
    const moves = (program) =>
      loopPeeling.targets(program).flatMap((loop) => ["first", "last"].map((at): Move => [loop, { at }]));
    expect(firingsOn(loopPeeling, programs(), { runs: 50, moves }).fired).toBeGreaterThan(20);
  });
});
