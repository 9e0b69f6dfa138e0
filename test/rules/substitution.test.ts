import { describe, expect, it } from "vitest";
import { z3 } from "../../src/cli/z3-host.js";
import { runScript } from "../../src/derive/script/run.js";
import { substitution } from "../../src/rules/substitution.js";
import { printCode } from "../../src/syntax/print.js";
import { findAll } from "../../src/syntax/traverse.js";
import { programs } from "../support/programs.js";
import { choosing, firingsOn, type Move, onNumbers, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(substitution);
const HEADER = "algorithm a(n, v[1:m]); requires n ≥ 0;";
const changes = (body: string, old: string, next: string) =>
  becomes(`${HEADER} ${body.replace("@", old)}`, `\`${old}\` by \`${next}\``, `${HEADER} ${body.replace("@", next)}`);
const keeps = (body: string, old: string, next: string, reason: RegExp) =>
  refuses(`${HEADER} ${body.replace("@", old)}`, `\`${old}\` by \`${next}\``, reason);

describe("substitution", () => {
  it.each([
    ["a branch", "if n = 3 then return @ else return 0", "n + 1", "4"],
    ["`and`", "return n = 3 and @ > m", "n + 1", "4"],
    ["`or`", "return n ≠ 3 or @ > m", "n + 1", "4"],
    ["a conditional", "return if n ≠ 3 then 0 else @", "n + 1", "4"],
    ["a chain", "return 3 = n < @", "n + m", "m + 3"],
    ["a quantifier", "return (count i in n..n: @ > m)", "i - m", "n - m"],
    ["a loop's invariant", "begin i := 0; while i < n do i := i + 1; return @ end", "i - m", "n - m"],
  ])("uses what is known from %s", (_, body, old, next) => changes(body, old, next));

  it.each([
    ["while", "begin i := 0; while @ < n and i < 5 do i := i + 1; return i end"],
    ["repeat", "begin i := -1; repeat i := i + 1 until @ > n or i > 5; return i end"],
    ["do", "begin i := 0; do i = 9 → i := 10 ▯ @ < n and i < 5 → i := i + 1 od; return i end"],
  ])("asks for equality at every test of a %s loop", (_, body) => {
    changes(body, "2 * i", "i + i");
    keeps(body, "2 * i", "0", /equals/);
  });

  it("refuses an equal expression that may fault", () =>
    keeps("return @", "n + 1", "n + 1 + 0 * v[1]", /does not fault/));

  it("does not lean on a check that a quantifier may never reach", () =>
    keeps("return (some i in 1..m + 1: i = 1 or @ > 0)", "v[i]", "v[i + 0]", /does not fault/));

  it("refuses a call that may not end", () =>
    keeps(
      "begin function f(x); begin while x = 77 do skip; return x end; return @ end",
      "n + 0",
      "f(n) * 0 + n",
      /cannot show/,
    ));

  it("refuses effects, in the expressions and before them", () => {
    const body = (use: string) => `begin function f; begin x := x + 1; return 0 end; x := 0; return ${use} end`;
    keeps(body("@"), "n + 0", "n + f", /writes or prints/);
    keeps(body("f + @"), "x * 2", "0", /evaluated first/);
  });

  it("refuses what is no value that is read", () => {
    refuses(`${HEADER} print v`, "`v` in `print _` by `m`", /whole array/);
    keeps("begin array A[0:@] := 0; return A end", "n + 1", "1 + n", /not of a declaration/);
    keeps("print @", "n + 1", "true", /differ in type/);
  });
});

describe("with the solver", () => {
  const step = (source: string, line: string) => {
    const { steps, refused } = runScript(`from "a.alg"\n${line}`, { read: () => source, solver: z3 });
    return refused?.reason ?? steps[1].evidence;
  };

  it("proves an equality of entries from a stated invariant", () => {
    const source = `algorithm a(symbol p[1:n], symbol t[1:n]); begin j := 1;
      {invariant (all i in 1..j - 1: p[i] = t[i])} while j ≤ n and p[j] = t[j] do j := j + 1;
      for k := 1 to j - 1 do print t[k] end`;
    expect(step(source, "substitution `t[k]` by `p[k]`")).toBe("proved");
    expect(step(source, "substitution `t[k]` by `p[1]`")).toMatch(/cannot show/);
  });

  it("compares every value of a call that has several", () => {
    const source = "algorithm a(n); begin function f(x, y); return x, y; return f(n + n, n) end";
    expect(step(source, "substitution `f(_, _)` by `f(2 * n, n)`")).toBe("proved");
    expect(step(source, "substitution `f(_, _)` by `f(2 * n, 0)`")).toMatch(/cannot show/);
  });
});

describe("keeps the answers", () => {
  it("of loops, for candidates that are equal only in some of them", () => {
    const bodies = choosing`begin i, j := 0, ${[0, 1, "n"]};
      while ${["i < n", "i + 1 ≤ n", "j ≠ 9 and i < n"]} do
        begin
          if ${["i = j", "i = 0", "j > 2"]} ${["and", "or"]} v[i] + j > 3 then print i + j else print j - i;
          i, j := i + 1, ${["j + 1", "j - 1", "j"]}
        end;
      return i + j end`;
    const candidates = ["i", "j", "n", "0", "1", "2 * i", "i + 1", "j + 1", "n - j", "v[j] - v[j] + i"];
    const { fired, refused } = firingsOn(substitution, onNumbers(bodies), {
      runs: 15,
      movesEach: 16,
      moves: (program) =>
        findAll(program.body, "variable", "binary").flatMap((e) => candidates.map((by): Move => [[e], { by }])),
    });
    expect(fired).toBeGreaterThan(4);
    expect(refused).toBeGreaterThan(100);
  });

  it("of generated programs", () => {
    const { fired } = firingsOn(substitution, programs(), {
      runs: 25,
      moves: (program) =>
        findAll(program.body, "binary", "integer").flatMap((e) =>
          [`(${printCode(e)}) + 0`, "1"].map((by): Move => [[e], { by }]),
        ),
    });
    expect(fired).toBeGreaterThan(6);
  });
});
