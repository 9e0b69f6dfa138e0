import { describe, expect, test } from "vitest";
import { z3 } from "../../src/cli/z3-host.js";
import { check, proveEquivalent } from "../../src/evidence/check.js";
import { NO_SOLVER } from "../../src/evidence/solver.js";
import { edited, example, program } from "./support.js";

const N = "(n); requires n ≥ 0;";
const A = "(a[1:n]);";
const TOTAL = "s := 0; for i := 1 to n do s := s + a[i]; return s";
const FIB = "function f(x); if x < 2 then return x else return f(x - 1) + f(x - 2);";
const SEARCH = "(symbol p[1:m], symbol t[1:n]); requires m ≥ 1;";
const TABLE = `for x := 2 to m do
    if x = 2 then F[x] := 1
    else begin
      y := F[x - 1];
      while p[y] ≠ p[x - 1] and y ≠ 1 do y := F[y];
      if p[y] = p[x - 1] then F[x] := y + 1 else F[x] := 1
    end;
  j, k := 1, 1;`;
const KMP = `array F[2:m]; ${TABLE}
  while k ≤ n and j ≤ m do if p[j] = t[k] then j, k := j + 1, k + 1 else if j = 1 then k := k + 1 else j := F[j];
  return j > m`;

type Case = [header: string, old: string, next: string, nextHeader?: string];

const SAME: Record<string, Case> = {
  "arithmetic with no loop": ["(a, b);", "return max(a, b)", "return (a + b + abs(a - b)) div 2"],
  "a new program that answers more often": ["(a, b);", "return (a div b) * b + a mod b", "return a"],
  "the old program's assertion": ["(n);", "assert n > 0; return abs(n)", "return n"],
  "a weaker requires": ["(n); requires n ≥ 5;", "return n", "return abs(n)", N],
  "other bounds on an input": [
    `${A} requires n ≥ 1;`,
    "return a[n]",
    "return a[m - 1]",
    "(a[0:m - 1]); requires m ≥ 1;",
  ],
  "a for loop and a while loop": [
    A,
    TOTAL,
    "t, k := 0, 0; while k < n do begin k := k + 1; t := a[k] + t end; return t",
  ],
  "a loop and a jump": [A, TOTAL, "s, i := 0, 1; L: if i ≤ n then begin s, i := s + a[i], i + 1; goto L end; return s"],
  "a counter that runs down": [A, TOTAL, "s := 0; for r := n - 1 downto 0 do s := s + a[n - r]; return s"],
  "an early return": [A, TOTAL, `if n = 0 then return 0; ${TOTAL}`],
  "a loop that is dropped": [A, `for i := 1 to n do y := i; ${TOTAL}`, TOTAL],
  "a loop that is added": [A, TOTAL, `y := n; while y > 0 do y := y - 2; ${TOTAL}`],
  "a loop that may never end": [
    N,
    "x := n; while x > 1 do if x mod 2 = 0 then x := x div 2 else x := 3 * x + 1; return x",
    "x := n; while x ≥ 2 do if x mod 2 = 1 then x := x + x + x + 1 else x := x div 2; return x",
  ],
  "what is printed": [N, "for i := 1 to n do print i, 2 * i", "for i := 0 to n - 1 do print i + 1, i + i + 2"],
  "a returned array": [
    A,
    "array b[1:n]; for i := 1 to n do b[i] := 2 * a[i]; return b",
    "array c[1:n]; for i := 1 to n do c[i] := a[i] + a[i]; return c",
  ],
  "strength reduction under a stated invariant": [
    N,
    "s := 0; for i := 1 to n do s := s + 7 * i; return s",
    "s, d := 0, 0; {invariant d = 7 * (i - 1)} for i := 1 to n do begin d := d + 7; s := s + d end; return s",
  ],
  "a table that is added": [
    A,
    "s := 0; for i := 1 to n do s := s + 2 * a[i]; return s",
    "array D[1:n]; {invariant (all i in 1..k - 1: D[i] = 2 * a[i])} for k := 1 to n do D[k] := 2 * a[k]; s := 0; for i := 1 to n do s := s + D[i]; return s",
  ],
  "a table with a sentinel": [
    SEARCH,
    KMP,
    `array F[1:m]; F[1] := 0; ${TABLE}
     while k ≤ n and j ≤ m do if p[j] = t[k] then j, k := j + 1, k + 1 else begin j := F[j]; if j = 0 then j, k := 1, k + 1 end;
     return j > m`,
  ],
  "a recursion with its terms swapped": [
    N,
    `${FIB} return f(n)`,
    "function g(y); if y ≥ 2 then return g(y - 2) + g(y - 1) else return y; return g(n)",
  ],
  "a recursive procedure with effects": [
    N,
    "procedure P(k); if k > 0 then begin P(k - 1); s := 2 * s + k; print s; P(k - 1) end; s := 0; P(n); return s",
    "procedure Q(k); if k ≥ 1 then begin Q(k - 1); t := t + t + k; print t; Q(k - 1) end; t := 0; Q(n); return t",
  ],
  "a call that is unfolded": [N, `${FIB} return f(n)`, `${FIB} if n < 2 then return n else return f(n - 1) + f(n - 2)`],
  "a recursion and a loop with its invariant": [
    N,
    `${FIB} return f(n)`,
    `${FIB} a, b := 0, 1; {invariant a = f(i) and b = f(i + 1)} for i := 0 to n - 1 do a, b := b, a + b; return a`,
  ],
  "a closed form by a lemma": [
    N,
    "function f(k); if k ≤ 0 then return 0 else return f(k - 1) + 3; return f(n)",
    "function f(k); if k ≤ 0 then return 0 else return f(k - 1) + 3; lemma closed(k); requires k ≥ 0; ensures f(k) = 3 * k; skip; closed(n); return 3 * n",
  ],
  "overlapping guards with themselves": [
    "(n);",
    "if n ≥ 0 → return 1 ▯ n ≤ 0 → return 2 fi",
    "if n ≥ 0 → return 1 ▯ n ≤ 0 → return 2 fi",
  ],
};

/** With the input that `check` must find, where only one is smallest. */
const DIFFERENT: Record<string, [...Case: [string, string, string], input?: object]> = {
  "one large integer": ["(n);", "return 0", "if 3 * n + 1 = 370370368 then return 1 else return 0", { n: 123456789n }],
  "one large entry, inside a loop": [
    A,
    TOTAL,
    "s := 0; for i := 1 to n do if i < 3 or 7 * a[i] ≠ 6913580247 then s := s + a[i]; return s",
    { a: [0n, 0n, 987654321n] },
  ],
  "one late iteration": [
    N,
    "s := 0; for i := 1 to n do s := s + 1; return s",
    "s := 0; for i := 1 to n do if 7 * i ≠ 86415 then s := s + 1; return s",
    { n: 12345n },
  ],
  "one large argument, inside a recursion": [
    "(n, x); requires n ≥ 0;",
    "function f(k, y); if k = 0 then return y else return f(k - 1, y + 1); return f(n, x)",
    "function f(k, y); if k = 0 then return y else if k = 2 and 2 * y = 1999998 then return 0 else return f(k - 1, y + 1); return f(n, x)",
  ],
  "one symbol": ["(symbol c);", "return 0", "if c > 'Ω' and c < 'Ϋ' then return 1 else return 0"],
  "a fault": ["(n);", "return 0", "return 0 * (1 div (2 * n - 19753086))", { n: 9876543n }],
  "a loop that never ends on one integer": [
    "(n);",
    "return 0",
    "while 2 * n = 19753086 do skip; return 0",
    { n: 9876543n },
  ],
  "the order of printing": ["(a, b);", "print a; print b", "print b; print a"],
  "how printed values are grouped": ["(a);", "print a, a", "print a; print a"],
  "the type of the result": [";", "return 97", "return 'a'", {}],
  "the order of overlapping guards": [
    "(n);",
    "if n ≥ 0 → return 1 ▯ n ≤ 0 → return 2 fi",
    "if n ≤ 0 → return 2 ▯ n ≥ 0 → return 1 fi",
    { n: 0n },
  ],
  "a false invariant": [N, "return 0", "x := n; {invariant x = 0} while false do skip; return x", { n: 1n }],
  "a false invariant in the old program": [
    N,
    "x := n; {invariant x = 0} while false do skip; return x",
    "return 0",
    { n: 1n },
  ],
  "a false lemma": [N, "return 0", "lemma L(x); ensures x = 0; skip; L(n); return n", { n: 1n }],
  "a false lemma in the old program": [N, "lemma L(x); ensures x = 0; skip; L(n); return n", "return 0", { n: 1n }],
  "a lemma used outside its requires": [
    N,
    "lemma L(x); requires x = 0; ensures x = 0; skip; L(n); return n",
    "return 0",
    { n: 1n },
  ],
  "a false ensures": [
    N,
    "return 0",
    "function f(x); ensures result = 0; if x = 0 then return 0 else return f(x - 1) + 1; return f(n)",
    { n: 1n },
  ],
  "an ensures that leaves the result open": [`${N} ensures result ≥ 0;`, "return n", "return n + n", { n: 1n }],
  "a quantifier that stops before it faults": [
    `${A} requires n ≥ 1;`,
    "return (all i in 1..n + 1: a[i] > 0)",
    "return a[n + 1] > 0",
  ],
  "a recursion that the old program never makes": [
    N,
    "function f(x); if x = 0 then return 0 else return f(x - 1); return f(n)",
    "function f(x); if x = 0 then return 0 else return f(x); return f(n)",
    { n: 1n },
  ],
  "a table that is shorter": [
    N,
    "array b[0:n] := 0; for i := 0 to n do b[i] := i; return b[n]",
    "array b[0:min(n, 40)] := 0; for i := 0 to n do b[i] := i; return b[n]",
    { n: 41n },
  ],
  "functions that read different variables": [
    "(a, b);",
    "function f(k); if k ≤ 0 then return a else return f(k - 1); return f(3)",
    "function f(k); if k ≤ 0 then return b else return f(k - 1); return f(3)",
  ],
};

describe("check proves", () => {
  test.each(Object.entries(SAME))("%s", (_, [header, old, next, nextHeader = header]) => {
    const result = check(program(header, old), program(nextHeader, next), { solver: z3, effort: "quick" });
    expect("reason" in result ? result.reason : result.verdict).toBe("proved");
  });

  test.each(["algorithm1", "distinct1", "hanoi", "right-to-left", "edit-distance"])(
    "that %s.alg equals itself",
    (name) => {
      expect(proveEquivalent(example(name), example(name), z3).kind).toBe("proved");
    },
  );

  test("KMP against the naive count, by their common ensures", () => {
    const result = check(example("count-naive"), example("kmp-verified"), { solver: z3, effort: "quick" });
    expect(result.conditions).toEqual([{ claim: expect.stringContaining("ensures"), evidence: "proved", by: "z3" }]);
  });
});

describe.each(Object.entries(DIFFERENT))("a difference in %s", (_, [header, old, next, input]) => {
  test("is never proved", () => {
    expect(proveEquivalent(program(header, old), program(header, next), z3).kind).toBe("open");
  });

  test("is found", () => {
    const result = check(program(header, old), program(header, next), { solver: z3, effort: "quick" });
    expect(result).toMatchObject({ verdict: "different", ...(input && { counterexample: input }) });
  });
});

test("a stronger requires or a narrower header is a difference", () => {
  const options = { solver: z3, effort: "quick" } as const;
  expect(check(program(N, "return 0"), program("(n); requires 3 * n ≠ 2962962;", "return 0"), options)).toMatchObject({
    counterexample: { n: 987654n },
  });
  const [free, tied] = ["(a[1:m], b[1:n]);", "(a[1:n], b[1:n]);"].map((header) => program(header, "return 0"));
  expect(proveEquivalent(free, tied, z3).kind).toBe("open");
  expect(check(free, tied, options).verdict).toBe("different");
});

test("programs that agree for a deep reason are only tested", () => {
  const result = check(program(A, TOTAL), program(A, TOTAL.replace("1 to n", "n downto 1")), { solver: z3 });
  expect(result.verdict).toBe("tested");
  expect(result.inputs).toBeGreaterThan(4000);
});

test("with no proof and no input, the verdict is not tested", () => {
  const endless = program(N, "while true do skip; return 0");
  expect(check(endless, program(N, "return 1"), { solver: NO_SOLVER, effort: "quick" })).toMatchObject({
    verdict: "unknown",
    inputs: 0,
  });
});

test("programs with different inputs are refused at the input", () => {
  expect(() => check(example("algorithm1"), edited("threshold", "p[1:m]", "p[1:m]"))).toThrow(
    /p is an array of integers here and an array of symbols/,
  );
});
