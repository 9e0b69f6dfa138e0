import { describe, expect, test } from "vitest";
import { z3 } from "../../src/cli/z3-host.js";
import { everythingOf, prove } from "../../src/evidence/prove.js";
import { NO_SOLVER } from "../../src/evidence/solver.js";
import { verify } from "../../src/evidence/verify.js";
import { placeOf } from "../../src/syntax/errors.js";
import { edited, example, program } from "./support.js";

const N = "(n); requires n ≥ 0;";
const A = "(a[1:n]);";
const SUM = "function sum(k); if k ≤ 0 then return 0 else return sum(k - 1) + k;";

const RIGHT: Record<string, [string, string]> = {
  "a maximum": [
    `${A} requires n ≥ 1; ensures (all i in 1..n: a[i] ≤ result) and (some i in 1..n: a[i] = result);`,
    `best := a[1];
     {invariant (all i in 1..k - 1: a[i] ≤ best) and (some i in 1..n: a[i] = best)}
     for k := 2 to n do if a[k] > best then best := a[k];
     return best`,
  ],
  "binary search": [
    `(a[1:n], x); requires (all i in 1..n: (all j in i..n: a[i] ≤ a[j])); ensures result = (some i in 1..n: a[i] = x);`,
    `lo, hi := 1, n;
     {invariant (all i in 1..lo - 1: a[i] < x) and (all i in hi + 1..n: a[i] > x)}
     while lo ≤ hi do
       begin mid := (lo + hi) div 2; if a[mid] = x then return true else if a[mid] < x then lo := mid + 1 else hi := mid - 1 end;
     return false`,
  ],
  "insertion sort": [
    `${A} ensures (all i in 1..n: (all j in i..n: result[i] ≤ result[j]));`,
    `array b[1:n] := 0;
     {invariant (all i in 1..k - 1: (all j in i..k - 1: b[i] ≤ b[j]))}
     for k := 1 to n do
       begin
         h := k; b[h] := a[k];
         {invariant (all i in 1..k: (all j in i..k: j ≠ h implies b[i] ≤ b[j]))}
         while h > 1 and b[h - 1] > b[h] do begin b[h - 1], b[h] := b[h], b[h - 1]; h := h - 1 end
       end;
     return b`,
  ],
  "a reversed copy": [
    `${A} ensures (all i in 1..n: result[i] = a[n + 1 - i]);`,
    `array b[1:n]; {invariant (all i in 1..k - 1: b[i] = a[n + 1 - i])} for k := 1 to n do b[k] := a[n + 1 - k]; return b`,
  ],
  "a count from the right": [
    `${A} ensures result = (count i in 1..n: a[i] > 0);`,
    `c := 0; {invariant c = (count i in k + 1..n: a[i] > 0)} for k := n downto 1 do if a[k] > 0 then c := c + 1; return c`,
  ],
  "a count of pairs": [`${A} ensures result ≤ n;`, `return (count i in 1..n: (count j in 1..n: a[i] = a[j]) > 1)`],
  "a square root": [
    `${N} ensures result * result ≤ n < (result + 1) * (result + 1);`,
    `r := 0; {invariant r * r ≤ n} {decreases n - r} while (r + 1) * (r + 1) ≤ n do r := r + 1; return r`,
  ],
  "quotient and remainder": [
    `(a, b); requires a ≥ 0 and b > 0; ensures a = result[1] * b + result[2] and 0 ≤ result[2] < b;`,
    `q, r := 0, a; {invariant a = q * b + r} while r ≥ b do q, r := q + 1, r - b; return q, r`,
  ],
  "overlapping guards": [`(a, b); ensures result = max(a, b);`, `if a ≥ b → return a ▯ b ≥ a → return b fi`],
  "Euclid's guarded loop": [
    `(a, b); requires a > 0 and b > 0; ensures result > 0;`,
    `x, y := a, b; do x > y → x := x - y ▯ y > x → y := y - x od; return x`,
  ],
  "a loop against a recursive definition": [
    N,
    `function fib(x); if x < 2 then return x else return fib(x - 1) + fib(x - 2);
     a, b := 0, 1; {invariant a = fib(i) and b = fib(i + 1)} for i := 0 to n - 1 do a, b := b, a + b;
     assert a = fib(n); return a`,
  ],
  "an invariant that needs the function to be total": [
    `(a, b); requires a ≥ 0 and b ≥ 0;`,
    `function gcd(u, v); if v = 0 then return u else return gcd(v, u mod v);
     x, y := a, b; {invariant gcd(x, y) = gcd(a, b)} while y ≠ 0 do x, y := y, x mod y; return x`,
  ],
  "a lemma by induction with no body": [
    `${N} ensures 2 * result = n * (n + 1);`,
    `${SUM} lemma gauss(k); requires k ≥ 0; ensures 2 * sum(k) = k * (k + 1); skip; gauss(n); return sum(n)`,
  ],
  "a lemma by a recursive call": [
    `(m, n); requires 0 ≤ m ≤ n; ensures result;`,
    `${SUM}
     lemma grows(i, k); requires 0 ≤ i ≤ k; ensures sum(i) ≤ sum(k); decreases k - i; if i < k then grows(i + 1, k);
     grows(m, n); return sum(m) ≤ sum(n)`,
  ],
  "McCarthy's function": [
    `(n); requires n ≤ 100; ensures result = 91;`,
    `function f(x); ensures result = (if x > 100 then x - 10 else 91); decreases 101 - x;
       if x > 100 then return x - 10 else return f(f(x + 11));
     return f(n)`,
  ],
  "Ackermann's function": [
    `(m, n); requires m ≥ 0 and n ≥ 0;`,
    `function A(x, y); if x = 0 then return y + 1 else if y = 0 then return A(x - 1, 1) else return A(x - 1, A(x, y - 1));
     return A(m, n)`,
  ],
  "mutual recursion": [
    N,
    `function even(x); if x = 0 then return true else return odd(x - 1);
     function odd(x); return not even(x);
     return odd(n)`,
  ],
  "a procedure's contract": [
    `${N} ensures result = 2 * n;`,
    `procedure add(k); requires k ≥ 0; ensures s = old(s) + k; if k > 0 then begin s := s + 1; add(k - 1) end;
     s := 0; add(n); add(n); return s`,
  ],
  "Bird's mutually recursive procedures": [
    `(symbol p[1:m], symbol t[1:n]);`,
    `procedure R(x); if j ≤ m then if p[j] = x then j := j + 1 else if j ≠ 1 then begin T; R(x) end;
     procedure T; begin integer k; j := j - 1; if j ≠ 1 then begin k := j; T; R(p[k]) end end;
     j := 1; for k := 1 to n do R(t[k]); return j > m`,
  ],
  "a table of failures with no annotation": [
    `(symbol p[1:m], symbol t[1:n]);`,
    `array F[2:m];
     for x := 2 to m do
       if x = 2 then F[x] := 1
       else begin
         y := F[x - 1];
         while p[y] ≠ p[x - 1] and y ≠ 1 do y := F[y];
         if p[y] = p[x - 1] then F[x] := y + 1 else F[x] := 1
       end;
     j, k := 1, 1;
     while k ≤ n and j ≤ m do if p[j] = t[k] then j, k := j + 1, k + 1 else if j = 1 then k := k + 1 else j := F[j];
     return j > m`,
  ],
  "a table in two dimensions": [
    `(m, n); requires m ≥ 0 and n ≥ 0;`,
    `array D[0:m, 0:n];
     for i := 0 to m do for j := 0 to n do if i = 0 or j = 0 then D[i, j] := 1 else D[i, j] := D[i - 1, j] + D[i, j - 1];
     return D[m, n]`,
  ],
  "a memo table": [
    N,
    `array F[0:n]; boolean array known[0:n] := false;
     function f(x); begin if not known[x] then begin if x < 2 then F[x] := x else F[x] := f(x - 1) + f(x - 2); known[x] := true end; return F[x] end;
     return f(n)`,
  ],
  "a recursion inside a quantifier": [
    `${A}`,
    `function reaches(k); return k = 0 or (some i in 0..k - 1: a[k] = k - i and reaches(i)); return reaches(n)`,
  ],
  "a loop of jumps": [`${N} ensures result = n;`, `i := 0; L: if i < n then begin i := i + 1; goto L end; return i`],
  "a jump into a loop": [
    `${N} ensures result ≥ n;`,
    `i := 0; if n > 5 then goto M; L: i := i + 1; M: if i < n then goto L; return i`,
  ],
  "a stack that is filled and emptied": [
    A,
    `stack S; for i := 1 to n do S ⇐ a[i]; s := 0; while S not empty do begin x ⇐ S; s := s + x end; return s`,
  ],
  "a stack's order": [`(a, b); ensures result = b;`, `stack S; S ⇐ a; S ⇐ b; x ⇐ S; return x`],
  "effects from left to right": [
    `; ensures result = 12;`,
    `function bump; begin x := x + 1; return x end; x := 1; return 10 * x + bump`,
  ],
  "a case on a remainder": [`(n); ensures result ≥ 0;`, `case n mod 3 of 0 → return 0 ▯ 1, 2 → return n * n end`],
  "a table for every symbol": [
    `(symbol p[0:m - 1], symbol c); ensures result ≤ m;`,
    `array shift[symbol] := m; return shift[c]`,
  ],
  "an array as an argument": [
    `(symbol p[1:m], symbol t[1:n]); requires m ≥ 1 and n ≥ 1; ensures result = (p[1] = t[1]);`,
    `function first(symbol s[]); return s[1]; return first(p) = first(t)`,
  ],
};

/** Each is wrong, and tempts the prover in its own way. */
const WRONG: Record<string, [string, string]> = {
  "a definition with no solution": [
    `(n); ensures false;`,
    `function f(x); return f(x) + 1; {invariant f(n) = f(n)} while false do skip; return 0`,
  ],
  "a lemma about a function that never ends": [
    `(n); ensures false;`,
    `function f(x); return f(x) + 1; lemma L(x); ensures f(x) = f(x) + 1; skip; L(n); return 0`,
  ],
  "a lemma that calls a function that never ends": [
    `(n); ensures false;`,
    `function f(x); ensures false; return f(x); lemma L(x); ensures false; begin integer y; y := f(x) end; L(n); return 0`,
  ],
  "a circular lemma": [`(n); ensures false;`, `lemma L(x); ensures false; L(x); L(n); return 0`],
  "a lemma that descends for ever": [
    `(n); ensures false;`,
    `lemma L(x); ensures false; decreases x; L(x - 1); L(n); return 0`,
  ],
  "induction with no base": [`(n); ensures false;`, `lemma L(x); ensures false; skip; L(n); return 0`],
  "lemmas that lean on each other": [
    `(n); ensures false;`,
    `lemma L(x); ensures false; M(x); lemma M(x); ensures false; L(x); L(n); return 0`,
  ],
  "a lemma that loops": [`(n); ensures false;`, `lemma L(x); ensures false; while true do skip; L(n); return 0`],
  "a function that proves itself through a lemma": [
    `(n); ensures result = 1;`,
    `function f(x); ensures result = 1; begin L(x); return 0 end; lemma L(x); ensures f(x) = 1; skip; return f(n)`,
  ],
  "a lemma used outside its requires": [
    `(n); ensures n > 0;`,
    `lemma L(x); requires x > 0; ensures x > 0; skip; L(n); return 0`,
  ],
  "a contract that holds only for this call": [`;`, `function f(x); ensures result > 0; return x; return f(5)`],
  "a variable set on one path": [`(n);`, `if n ≠ 123456 then x := 1; return x`],
  "a variable set in a loop that may not run": [N, `for i := 1 to n do x := i; return x`],
  "a local that starts unset each time": [
    N,
    `for i := 1 to n do begin integer x; if i = 1 then x := 0 else x := x + 1 end; return 0`,
  ],
  "a local of another call": [
    N,
    `procedure P(k); begin integer x; if k > 0 then begin P(k - 1); print x end else x := 1 end; P(n)`,
  ],
  "an entry that is never set": [N, `array b[0:n]; for i := 1 to n do b[i] := i; return b`],
  "an effect that `and` skips": [
    `(n); ensures result = 1;`,
    `function bump; begin x := 1; return true end; x := 0; if n > 0 and bump then skip; return x`,
  ],
  "two calls that differ": [
    `; ensures result;`,
    `function next; begin x := x + 1; return x end; x := 0; return next = next`,
  ],
  "a function of a variable that changes": [
    N,
    `function f(k); if k ≤ 0 then return x else return f(k - 1); x := 0; y := f(n); x := 1; assert y = f(n); return 0`,
  ],
  "effects inside a quantifier": [
    `${N} ensures result = 0;`,
    `function bump(i); begin x := x + 1; return true end; x := 0; b := (all i in 1..n: bump(i)); return x`,
  ],
  "a fault inside a quantifier": [A, `function at(i); return a[i]; return (all i in 0..n: at(i) > 0)`],
  "an endless recursion inside a quantifier": [N, `function f(k); return (some i in 0..k: f(i)); return f(n)`],
  "the second of two true guards": [
    `(n); ensures result = 1;`,
    `if n ≥ 0 → return 1 ▯ n ≤ 0 → return if n = 0 then 2 else 1 fi`,
  ],
  "a choice made twice": [
    `(n);`,
    `function f(x); ensures result ≥ 0; if true → return 0 ▯ true → return 1 fi; assert f(n) = f(n); return 0`,
  ],
  "a guarded loop that can dither": [N, `i := n; do i > 0 → i := i - 1 ▯ i > 0 → skip od; return i`],
  "a measure with no floor": [`(n);`, `i := n; {decreases i} while i ≠ 0 do i := i - 1; return 0`],
  "two measures that take turns": [
    N,
    `x, y := n, 0; while x + y > 0 do if x > 0 then x, y := x - 1, y + 1 else x, y := x + 1, y - 1; return 0`,
  ],
  "a recursion that turns upward at 700": [
    N,
    `function f(x); if x = 0 then return 0 else if x ≥ 700 then return f(x + 1) else return f(x - 1); return f(n)`,
  ],
  "two procedures that pass a number back and forth": [
    N,
    `procedure P(x); if x > 0 then Q(x - 1); procedure Q(y); P(y + 1); P(n)`,
  ],
  "a jump past an invariant": [
    `${N} ensures result ≥ 0;`,
    `i := 0; if n = 77777 then begin i := -5; goto M end; L: i := i + 1; M: if i ≥ 0 and i < n then goto L; return i`,
  ],
  "a pop too many": [N, `stack S; for i := 1 to n do S ⇐ i; x ⇐ S; return x`],
  "a case with a gap": [`(n);`, `case n mod 4 of 0, 1 → skip ▯ 2 → skip end`],
  "a function that falls off its end": [`(n);`, `function f(x); if x ≠ 987654 then return x; return f(n)`],
  "division rounded the other way": [`(n); ensures result = -(n div 2);`, `return (-n) div 2`],
  "a bound that changes after the array is made": [N, `k := n; begin array b[0:k] := 0; k := k + 1; return b[k] end`],
  "an assigned parameter in ensures": [
    `(n);`,
    `function f(x); ensures result = x; begin x := x + 1; return x end; return f(n)`,
  ],
  "a count that is one too few": [
    `${A} ensures result = (count i in 1..n: a[i] > 0);`,
    `return (count i in 2..n: a[i] > 0)`,
  ],
};

describe("verify proves", () => {
  test.each(["count-naive", "kmp-verified", "edit-distance", "trap-partial", "trap-swap"])(
    "examples/%s.alg",
    (name) => {
      expect(verify(example(name), { solver: z3 }).verdict).toBe("proved");
    },
  );

  test.each(Object.entries(RIGHT))("%s", (_, [header, body]) => {
    const { conditions, verdict } = verify(program(header, body), { solver: z3 });
    expect(
      conditions.filter(({ evidence }) => evidence !== "proved").map(({ claim, by }) => `${claim}: ${by}`),
    ).toEqual([]);
    expect(verdict).toBe("proved");
  });
});

// Runs would hide a fault in the prover, so it stands alone here.
test.each(Object.entries(WRONG))("the prover is not fooled by %s", (_, [header, body]) => {
  const wrong = program(header, body);
  const proof = prove(wrong, everythingOf(wrong), z3, true);
  expect(proof instanceof Error || proof.findings.some(({ open }) => open)).toBe(true);
});

describe("a false claim", () => {
  const refuted = (wrong: ReturnType<typeof program>) => {
    const { verdict, conditions, counterexample } = verify(wrong, { solver: z3 });
    const culprit = conditions.find(({ evidence }) => evidence === "false");
    return { verdict, counterexample, claim: culprit?.claim, line: culprit?.span && placeOf(culprit.span).line };
  };

  test("is shown at its line with the smallest input", () => {
    expect(refuted(edited("count-naive", "0 ≤ k ≤ N", "0 ≤ k < N"))).toEqual({
      verdict: "false",
      counterexample: { p: "a", x: "a" },
      claim: "invariant 0 ≤ k < N is kept",
      line: 13,
    });
  });

  test.each([
    ["ensures", `(n); ensures result ≠ 41 * 1000003;`, "return n + 7", { n: 41000116n }],
    ["a fault", `(n);`, "return 1 div (n * 3 - 37037034)", { n: 12345678n }],
    ["a measure", N, "i := n; {decreases n - i} while i > 0 do i := i - 1; return 0", { n: 1n }],
    ["a lemma", N, "lemma L(x); ensures x < 3; skip; L(n); return 0", { n: 3n }],
    ["old", N, "procedure P; ensures s = old(s); s := s + n; s := 0; P", { n: 1n }],
    ["a returned array", `${A} ensures (all i in 1..n: result[i] = 0);`, "return a", { a: [1n] }],
  ])("is found in %s", (_, header, body, counterexample) => {
    expect(refuted(program(header, body))).toMatchObject({ verdict: "false", counterexample });
  });

  test("that needs another choice of guard is unknown, with the input", () => {
    const result = verify(program(...WRONG["the second of two true guards"]), { solver: z3 });
    expect(result).toMatchObject({ verdict: "unknown", underOtherChoice: { n: 0n } });
  });
});

test("a true claim with too weak an invariant is unknown, not false", () => {
  const weak = program(`${N} ensures 2 * result = n * (n + 1);`, "s := 0; for i := 1 to n do s := s + i; return s");
  expect(verify(weak, { solver: z3 }).verdict).toBe("unknown");
});

test("a solver that gives up proves nothing", () => {
  expect(verify(example("count-naive"), { solver: NO_SOLVER }).verdict).toBe("unknown");
});
