import { describe, expect, it } from "vitest";
import { memoRemoval } from "../../src/rules/memo-removal.js";
import { choosing, firingsOn, onNumbers, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(memoRemoval);
const ofN = (body: string) => `algorithm a(n); requires 0 ≤ n ≤ 12; begin ${body} end`;
const memoized = (computation: string, main = "return f(n)") =>
  ofN(`array F[0:n] := 0; function f(x); begin if F[x] = 0 then begin ${computation} end; return F[x] end; ${main}`);
const PLAIN = ofN("function f(x); if x = 0 then return 1 else return x * f(x - 1); return f(n)");
const FACTORIAL = "if x = 0 then F[x] := 1 else F[x] := x * f(x - 1)";

describe("memo-removal", () => {
  it("removes a table with a value for the unknown", () => becomes(memoized(FACTORIAL), "f", PLAIN));

  it("removes a table and its flags", () => {
    const source = ofN(`array F[0:n]; boolean array known[0:n] := false;
      function f(x); begin if not known[x] then begin ${FACTORIAL}; known[x] := true end; return F[x] end;
      return f(n)`);
    becomes(source, "f", PLAIN);
  });

  it.each([
    [memoized("print x; F[x] := 1"), /other effects/],
    [memoized("F[x] := c", "c := 1; print f(n); c := 2; return f(n)"), /reads c, which may change/],
    [memoized(FACTORIAL, "F[n] := 7; return f(n)"), /F is also used/],
    [memoized("F[x] := F[0] + 1"), /F is also used/],
    [memoized("if x > 3 then F[x] := 1"), /does not end each computation/],
    [memoized("x := 0; F[x] := 1"), /changes x/],
    [PLAIN, /does not just look up/],
  ])("refuses %s", (source, reason) => refuses(source, "f", reason));

  it("keeps the answers of generated functions", () => {
    const bodies = choosing`begin array F[0:n] := ${[0, 1]};
      function f(x); begin if F[x] = ${[0, 0, 1]} then
        if x < 2 then F[x] := ${["x", "v[x]", "c"]}
        else begin ${["", "", "", "c := c + 1;", "print x;"]} F[x] := f(x - 1) + ${["f(x - 2)", "v[x]", "F[x - 2]"]} end;
        return F[x] end;
      ${["", "c := 1;"]} print f(n); ${["", "", "c := 5;", "F[0] := 3;"]} return f(n) + f(0) end`;
    const { fired, refused } = firingsOn(memoRemoval, onNumbers(bodies), { runs: 150 });
    expect(fired).toBeGreaterThan(8);
    expect(refused).toBeGreaterThan(8);
  });
});
