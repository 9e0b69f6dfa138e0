import { describe, expect, it } from "vitest";
import { extraction } from "../../src/rules/extraction.js";
import { findAll } from "../../src/syntax/traverse.js";
import { programs } from "../support/programs.js";
import { type Move, firingsOn, runsOfStatements, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(extraction);
const ofV = (body: string) => `algorithm a(v[1:n], k); begin ${body} end`;

describe("extraction", () => {
  it("makes a procedure, and passes it the loop's variable", () => {
    becomes(
      ofV("s := 0; for i := 1 to n do begin s := s + v[i]; print s end"),
      "`s := s + _; print s` as add",
      ofV("procedure add(i); begin s := s + v[i]; print s end; s := 0; for i := 1 to n do add(i)"),
    );
  });

  it("makes a function of statements that set a local, with an expression as its parameter", () => {
    becomes(
      ofV(
        "function f(x); begin integer y; y := x - 1; while y mod 3 ≠ 0 do y := y + x - 1; return 2 * y end; return f(k)".replace(
          "y + x - 1",
          "y + (x - 1)",
        ),
      ),
      "`y := x - 1; while _ do _` as g over `x - 1`",
      ofV(`function f(x); begin integer y; y := g(x - 1); return 2 * y end;
        function g(x); begin integer y; y := x; while y mod 3 ≠ 0 do y := y + x; return y end;
        return f(k)`),
    );
  });

  it("makes a function of an expression under a quantifier", () => {
    becomes(
      ofV("return (count i in 1..n: v[i] > k)"),
      "`v[i] > k` as large",
      ofV("function large(i); return v[i] > k; return (count i in 1..n: large(i))"),
    );
  });

  it.each([
    ["for i := 1 to n do if v[i] = k then return i; return 0", "`if _ then _` as P", /a jump leaves/],
    ["if k > 0 then x := 1; return k > 0 and x = 1", "`_ and _` as f", /x would be passed to f, and may be unset/],
    ["x := k; x := x + 1; print x + 1", "`x := x + 1; print _` as P over `x + 1`", /depends on x/],
    ["if 1 ≤ k ≤ n then print v[k]", "`if _ then _` as P over `v[k]`", /without a fault/],
    ["print k", "`print _` as k", /in use/],
    ["x := k", "x as f", /written here/],
  ])("refuses in %s", (body, line, reason) => refuses(ofV(body), line, reason));

  it("keeps the answers of generated programs", () => {
    const statements = (program) => runsOfStatements(program).map((run): Move => [run, { as: "made" }]);
    const expressions = (program) =>
      findAll(program, "binary", "comparison", "call", "index", "quantifier").map((node): Move => [
        [node],
        { as: "made" },
      ]);
    for (const moves of [statements, expressions]) {
      expect(firingsOn(extraction, programs(), { runs: 25, moves }).fired).toBeGreaterThan(20);
    }
  });
});
