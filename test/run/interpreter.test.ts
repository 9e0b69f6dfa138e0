/** The meaning of the language. The compiled runner must pass the same tests. */
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runner } from "../../src/compile/runner.js";
import { interpreter } from "../../src/run/interpreter.js";
import { parseJson } from "../../src/run/json.js";
import type { Inputs, RunOptions, Stopped } from "../../src/run/outcome.js";
import { placeOf } from "../../src/syntax/errors.js";
import { loadProgram } from "../../src/syntax/load.js";
import { ROOT } from "../support/cli.js";

const FIXTURES = readdirSync(`${ROOT}test/fixtures`).flatMap((file) => /^(.*)\.jsonl$/.exec(file)?.[1] ?? []);

describe.each([
  ["the interpreter", interpreter],
  ["compiled code", runner],
])("%s", (_, prepare) => {
  const run = (source: string, inputs: Inputs = {}, options?: RunOptions) =>
    prepare(loadProgram(source))(inputs, options);
  const body = (statements: string, options?: RunOptions) => run(`algorithm f; begin ${statements} end`, {}, options);

  test.each(FIXTURES)("gives the recorded answers of %s", (name) => {
    const ready = prepare(loadProgram(readFileSync(`${ROOT}examples/${name}.alg`, "utf8")));
    for (const line of readFileSync(`${ROOT}test/fixtures/${name}.jsonl`, "utf8").trim().split("\n")) {
      const given = parseJson(line) as Inputs;
      expect(ready(given)).toMatchObject({ result: given.result, printed: given.printed });
    }
  });

  test.each([
    ["return 9007199254740991 + 2, -9007199254740991 - 2", [2n ** 53n + 1n, -(2n ** 53n) - 1n]],
    ["x := 1; for i := 1 to 200 do x := 2 * x; return x, x div (x - 1), x - x = 0", [2n ** 200n, 1n, true]],
    ["return 7 div 2, -7 div 2, 7 div -2, -7 div -2, -7 mod 2, -7 mod -2, 7 mod -2", [3n, -4n, -3n, 4n, 1n, 1n, 1n]],
    ["array A[1:2] := 0; A[1] := 2147483647; A[1] := A[1] + 1; return A", [2n ** 31n, 0n]],
    ["for i := 9007199254740991 to 9007199254740993 do x := i; return x", 2n ** 53n + 1n],
    ["array A[9007199254740992:9007199254740993] := 0; A[9007199254740993] := 1; return A", [0n, 1n]],
    ["array A[1:2] := 0; i := 1; i, A[i] := 2, 5; return i, A", [2n, [5n, 0n]]],
    ["a, b := 1, 2; a, b := b, a; c := d := a; return a, b, c, d", [2n, 1n, 2n, 2n]],
    ["function g; begin x := x + 1; return x end; x := 0; return x + g * 10 + g * 100, 0 < g < 4, x", [210n, true, 3n]],
    ["n := 2; s := 0; for i := 1 to n do begin n := 9; s := s + i end; return s", 3n],
    [
      "return false and 1 div 0 = 0, true or 1 div 0 = 0, false implies 1 div 0 = 0, 2 < 1 < 1 div 0",
      [false, true, true, false],
    ],
    [
      "return (some i in 0..3: 6 div (2 - i) = 6), (all i in 1..0: false), (count i in 1..9: i mod 2 = 0)",
      [true, true, 4n],
    ],
    ["function g(x); return x, x + 1; function h(x); return g(x); return h(1)", [1n, 2n]],
    ["symbol array A[1:2, 0:1] := 'a'; array E[3:2]; A[2, 1] := '😀'; return A, E", [["aa", "a😀"], []]],
    ["array T[1:2, symbol] := 7; T[2, '😀'] := 1; return T[1, '😀'], T[2, '😀'], T[2, 'a']", [7n, 1n, 7n]],
    [
      "case 2 of else → x := 0 ▯ 1, 2 → x := 1 ▯ 2 → x := 2 end; if true → y := 1 ▯ true → y := 2 fi; return x, y",
      [1n, 1n],
    ],
    ["i := 0; goto B; A: i := i + 10; B: i := i + 1; if i < 20 then goto A; return i", 23n],
    ["lemma L(x); requires false; skip; L(1 div 0); {invariant false} while false do skip; return 1", 1n],
    [
      "stack S; for i := 1 to 70000 do S ⇐ (i, i mod 2 = 0, -i * i); s := 0; while S not empty do begin (a, e, q) ⇐ S; if e then s := s + a * a + q + 1 end; return s",
      35_000n,
    ],
    [
      "stack S; for i := 1 to 70000 do S ⇐ i * i; s := 0; while S not empty do begin a ⇐ S; s := s + a end; return s",
      (70_000n * 70_001n * 140_001n) / 6n,
    ],
    ["skip", null],
  ])("%s", (statements, result) => {
    expect(body(statements)).toMatchObject({ kind: "answer", result });
  });

  test.each([
    ["array A[1:0]; x := A[0]", "A[0] is outside A[1:0]", "A[0]"],
    ["array A[1:2, 1:2] := 0; A[1, 3] := 1", "A[1, 3] is outside A[1:2, 1:2]", "A[1, 3]"],
    ["array A[1:2]; A[1] := 1; return A", "A[2] is read while it is unset", "A end"],
    ["array T[symbol]; x := T['a']", "T['a'] is read while it is unset", "T['a']"],
    ["for i := 1 to 2 do begin integer x; if i = 1 then x := 1; y := x end", "x is read while it is unset", "x end"],
    ["stack S; S ⇐ 1; S := empty; x ⇐ S", "S is popped while it is empty", "x ⇐"],
    ["x := 0; y := 60 mod x", "division by zero in 60 mod 0", "60"],
    ["x := 3; assert x < 2", "assert x < 2 fails, with x = 3", "assert"],
    ["procedure P(c); requires c ≠ 'a'; skip; P('a')", "requires c ≠ 'a' fails, with c = 'a'", "requires"],
    ["x := 1; if x = 0 → skip fi", "no guard of if … fi holds, with x = 1", "if"],
    ["case 'z' of 'a' → skip end", "no arm of the case fits 'z'", "case"],
    ["function g; skip; x := g", "function g ends without return", "function"],
    ["function g; return B[1]; array A[1:g], B[1:1] := 1; skip", "B is read while it is unset", "B[1];"],
  ])("%s faults", (statements, message, at) => {
    const outcome = body(statements) as Stopped;
    expect(outcome).toMatchObject({ kind: "fault", message });
    expect(placeOf(outcome.span!).column).toBe(`algorithm f; begin ${statements} end`.indexOf(at) + 1);
  });

  test.each([
    ["a, b := 1, 2; print a; skip; goto L; L: return a", 1],
    ["stack S; S ⇐ (1, 2); (a, b) ⇐ S; S := empty", 3],
    ["procedure P; skip; P; P", 2],
    ["i := 0; while i < 3 do i := i + 1", 1 + 4 + 3],
    ["for i := 1 to 3 do skip", 4],
    ["if false → skip ▯ true → skip ▯ true → skip fi; case 3 of 1, 2 → skip ▯ 3 → skip end", 2 + 1],
    ["array A[1:2, 1:3] := 0, B[1:9], T[1:4, symbol] := 0, U[symbol] := 0; skip", 6 + 4 + 1],
    ["return (some i in 1..9: i = 3), (if true then 1 else 2)", 3 + 1],
  ])("%s takes %i steps", (statements, steps) => {
    expect(body(statements).steps).toBe(steps);
  });

  test("counts and traces comparisons of symbols, with the cells that they came from", () => {
    const source = `algorithm f(symbol p[1:m], symbol t[0:n - 1]);
      requires (all i in 1..m: p[i] ≠ '#');
      begin
        stack S; array T[symbol] := 0; symbol array A[1:1];
        function last(symbol s[]); return s[n - 1];
        S ⇐ p[2]; A[1] ⇐ S;
        case A[1] of 'b' → T[A[1]] := 1 end;
        return A[1] ≠ last(t), 'a' ≤ t[0] < p[1], T['b'] = 1, A
      end`;
    const expected = { result: [false, false, true, "b"], comparisons: 3 };
    expect(run(source, { p: "ab", t: "ccb" })).toMatchObject(expected);
    expect(run(source, { p: "ab", t: "ccb" }, { trace: true })).toMatchObject({
      ...expected,
      trace: [
        {
          cells: [
            ["p", 2],
            ["t", 2],
          ],
          equal: true,
        },
        { cells: [["t", 0]], equal: false },
        {
          cells: [
            ["t", 0],
            ["p", 1],
          ],
          equal: false,
        },
      ],
    });
  });

  test("tells inputs that fail `requires` from faults, and ignores `ensures`", () => {
    const source = "algorithm f(v[1:n]); requires v[1] > 0; ensures false; return 1";
    expect([[1], [0], []].map((v) => run(source, { v }).kind)).toEqual(["answer", "unmet", "unmet"]);
  });

  test("recurses a million deep, and no deeper", () => {
    const down = prepare(
      loadProgram(
        "algorithm f(n); begin function g(x); if x = 0 then return 0 else return g(x - 1) + 1; return g(n) end",
      ),
    );
    expect(down({ n: 1_000_000 })).toMatchObject({ result: 1_000_000n });
    expect(down({ n: 1_000_001 })).toMatchObject({ kind: "limit", message: expect.stringContaining("--max-depth") });
  });

  test.each([
    ["L: goto L", { maxSteps: 1000 }, "--max-steps"],
    ["while true do skip", { maxSteps: 1000 }, "--max-steps"],
    ["for i := 1 to 100000000000000000000 do skip", { maxSteps: 1000 }, "--max-steps"],
    ["return (all i in 1..100000000000000000000: true)", { maxSteps: 1000 }, "--max-steps"],
    ["a := 1; b := 2", { maxSteps: 1 }, "--max-steps"],
    ["x := 2; while true do x := x * x", { maxSteps: 100_000 }, "long integers"],
    ["x := 2; while true do x := x * x", {}, "--max-digits"],
    ["return 10000000000 * 10000000000", { maxDigits: 20 }, "--max-digits"],
    ["array A[1:100000001]; skip", {}, "100,000,000 entries"],
    ["array A[1:100000, 1:100000000000000000000] := 0; skip", {}, "--max-entries"],
    ["stack S; while true do S ⇐ (1, 2)", { maxEntries: 100_000 }, "stack S"],
    ["while true do print 1", { maxOutput: 100 }, "--max-output"],
    ["while 'a' = 'a' do skip", { maxOutput: 100, trace: true }, "the trace"],
  ])("%s is cut short under %o", (statements, options, message) => {
    expect(body(statements, options)).toMatchObject({ kind: "limit", message: expect.stringContaining(message) });
  });
});
