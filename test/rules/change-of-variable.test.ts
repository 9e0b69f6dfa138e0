import { describe, expect, it } from "vitest";
import { changeOfVariable } from "../../src/rules/change-of-variable.js";
import { printedNames } from "../../src/syntax/readable.js";
import { findAll } from "../../src/syntax/traverse.js";
import { programs } from "../support/programs.js";
import { type Move, firingsOn, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(changeOfVariable);
const ofV = (body: string) => `algorithm a(v[1:n]); begin ${body} end`;

describe("change-of-variable", () => {
  it.each([
    [
      "k := 1; while k ≤ n and v[k] = 0 do k := k + 1; return k - 1",
      "k by `z + 1` as z",
      "z := 0; while z + 1 ≤ n and v[z + 1] = 0 do z := z + 1; return z",
    ],
    ["for i := 1 to n do print v[n + 1 - i]", "i by `n + 1 - i`", "for i := n downto 1 do print v[i]"],
    [
      "function f(x); if x = 1 then return 0 else return f(x - 1) + v[x - 1]; return f(n + 1)",
      "x by `x + 1`",
      "function f(x); if x = 0 then return 0 else return f(x - 1) + v[x]; return f(n)",
    ],
    [
      "r, k := 1, 0; while r + k ≤ n do if v[r + k] = 0 then k := k + 1 else r, k := r + k + 1, 0; return r",
      "r by `j - k` as j",
      "j, k := 1, 0; while j ≤ n do if v[j] = 0 then k, j := k + 1, j + 1 else j, k := j + 1, 0; return j - k",
    ],
  ])("changes %s", (before, line, after) => becomes(ofV(before), line, ofV(after)));

  it.each([
    ["x := 1; return x", "x by `2 * x`", /cannot be solved/],
    ["x := 1; return x", "x by `x + v[1]`", /not a sum/],
    ["x := 1; y := 2; return x + y", "x by `x + y`", /y may be unset/],
    ["stack S; S ⇐ 1; x ⇐ S; return x", "x by `x + 1`", /cannot be named/],
    ["y := 0; for i := 1 to n do begin y := y + 1; print i end", "i by `i + y`", /the loop changes y/],
    ["procedure P; y := y + 1; y := 0; begin integer x; x := 1; P; print x end", "x by `x + y`", /out of reach/],
    ["return n", "n by `n + 1`", /not an integer variable of the program's own/],
  ])("refuses in %s", (body, line, reason) => refuses(ofV(body), line, reason));

  it("keeps the answers of generated programs", () => {
    const moves = (program) => {
      const names = printedNames(program);
      return findAll(program, "variable")
        .filter(({ name }) => /^[uwixyd]/.test(name))
        .flatMap((node) =>
          ["# + 1", "k - #", "# + u", "w - # - 2"].map((form): Move => [
            [node],
            { by: form.replace("#", names.get(node.name)!) },
          ]),
        );
    };
    expect(firingsOn(changeOfVariable, programs(), { runs: 50, moves, movesEach: 4 }).fired).toBeGreaterThan(30);
  });
});
