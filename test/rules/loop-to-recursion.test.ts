import { describe, expect, it } from "vitest";
import { loopToRecursion } from "../../src/rules/loop-to-recursion.js";
import { choosing, firingsOn, onNumbers, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(loopToRecursion);
const withF = (body: string) => `algorithm a(n); requires 0 ≤ n ≤ 40; begin function f(x); ${body}; return f(n) end`;

describe("loop-to-recursion", () => {
  it("turns a while loop into a call", () => {
    becomes(
      withF("begin while x > 3 do x := x - 4; return x end"),
      "f",
      withF("if x > 3 then return f(x - 4) else return x"),
    );
  });

  it("turns a repeat loop into a call, and drops what only the first turn requires", () => {
    becomes(
      withF("requires x = n; begin repeat x := x + 1 until x mod 5 = 0; return x end"),
      "f",
      withF("if (x + 1) mod 5 = 0 then return x + 1 else return f(x + 1)"),
    );
  });

  it.each([
    ["begin x := 2 * x; while x > 3 do x := x - 4; return x end", /does not begin/],
    ["begin integer y; while x > 0 do begin y := x; x := x - 1 end; return y end", /y would start afresh/],
    ["begin while x > 0 do if x = 7 then goto L else x := x - 1; L: return x end", /has a jump/],
  ])("refuses %s", (body, reason) => refuses(withF(body), "f", reason));

  it("keeps the answers of generated routines", () => {
    const steps = ["y := v[x]", "s := s + x", "print x, s", "if v[x] = 2 then return s", "s := s + y", "skip"];
    const turn = choosing`${steps}; ${steps}; x := x - 1`;
    const bodies = turn.chain(
      (body) => choosing`begin function f(x); begin integer y;
        ${[`while x > 0 do begin ${body} end`, `repeat ${body} until x ≤ 0`]}; return ${["x", "s", "y"]} end;
        s := 0; return f(n), s end`,
    );
    const { fired, refused } = firingsOn(loopToRecursion, onNumbers(bodies), { runs: 100 });
    expect(fired).toBeGreaterThan(30);
    expect(refused).toBeGreaterThan(5);
  });
});
