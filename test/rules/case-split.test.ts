import { describe, expect, it } from "vitest";
import { caseSplit } from "../../src/rules/case-split.js";
import { programs } from "../support/programs.js";
import { type Move, firingsOn, runsOfStatements, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(caseSplit);
const ofV = (body: string) => `algorithm a(v[1:n], k); begin ${body} end`;

describe("case-split", () => {
  it("copies statements, with labels of their own", () => {
    const count = "L: x := x + 1; if x < 3 then goto L";
    becomes(
      ofV(`x := 0; ${count}; return x`),
      "`L: x := _; if _ then _` on `k > 0`",
      ofV(`x := 0; if k > 0 then begin ${count} end else begin ${count} end; return x`),
    );
  });

  it("splits on an entry that is known to exist", () => {
    becomes(
      ofV("for i := 1 to n do print i"),
      "`print _` on `v[i] = k`",
      ofV("for i := 1 to n do if v[i] = k then print i else print i"),
    );
  });

  it.each([
    ["print k", "v[k] = 0", /without a fault/],
    ["print k", "1 div k = 0", /without a fault/],
    ["if k > 0 then x := 1; print k", "x = 1", /without a fault/],
    ["function f; begin print 0; return true end; print k", "f", /has effects/],
    ["function f(x); return f(x) or true; print k", "f(k)", /cannot show/],
    ["function f(x); return x; print k", "x > 0", /nothing is called `x` here/],
    ["print k", "k + 1", /boolean/],
  ])("refuses to split %s on %s", (body, test, reason) => refuses(ofV(body), `\`print k\` on \`${test}\``, reason));

  it("refuses statements that a jump enters", () => {
    refuses(ofV("if k > 0 then goto L; print 1; L: print 2"), "`print 1; L: print 2` on `k = 3`", /from outside/);
  });

  it("keeps the answers of generated programs", () => {
    const tests = ["u > w", "ok", "p[1] = z", "v[k] > 0", "7 div u = 1"];
    const moves = (program) => runsOfStatements(program).flatMap((run) => tests.map((on): Move => [run, { on }]));
    const { fired, refused } = firingsOn(caseSplit, programs({ depth: 1 }), { runs: 40, moves });
    expect(fired).toBeGreaterThan(20);
    expect(refused).toBeGreaterThan(20);
  });
});
