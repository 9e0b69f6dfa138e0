import { describe, expect, test } from "vitest";
import { loadProgram } from "../../src/syntax/load.js";
import { findAll } from "../../src/syntax/traverse.js";
import { typesOf } from "../../src/syntax/types.js";
import { errorOf, inProgram } from "./support.js";

const load = (body: string) => loadProgram(inProgram(body));

describe("resolving", () => {
  test("each binding gets a name of its own, and undeclared variables keep theirs", () => {
    const program = load("for k := 1 to k do print k; for n := 1 to n do print n; k := 1; k: goto k");
    const names = findAll(program.body, "for", "variable", "label", "goto").map(({ name }) => name);
    const [loop, , , second, , , , label] = names;
    expect(names).toEqual([loop, "k", loop, second, "n", second, "k", label, label]);
    expect(new Set([loop, second, label, "k", "n"]).size).toBe(5);
  });

  test("tells a pop from a push, a call from a variable, and a routine from a builtin", () => {
    const { body } = load(
      "stack S; function max(a, b); return a; function f; return 1; x ⇐ S; S ⇐ x; print f, max(1, 2), min(1, 2)",
    ).body[0];
    expect(body.map(({ kind }) => kind)).toEqual(["pop", "push", "print"]);
    expect(body[2].values.map(({ kind }) => kind)).toEqual(["call", "call", "builtin"]);
  });

  test("`result` is special in `ensures` only", () => {
    const program = loadProgram("algorithm a; ensures result = 1; begin result := 1; return result end");
    expect(findAll(program, "result", "variable").map(({ kind }) => kind)).toEqual(["result", "variable", "variable"]);
  });

  test("the algorithm's contracts do not see into its block", () => {
    const { message } = errorOf("algorithm a; requires f(1); begin function f(x); return true; skip end");
    expect(message).toContain("stand outside its block");
  });

  test("a variable that nothing assigns is left to the run, unless it looks misspelt", () => {
    expect(findAll(load("return unheard"), "return")[0].values[0].name).toBe("unheard");
    expect(errorOf(inProgram("total := 0; return totl"))).toMatchObject({ column: 20, hint: "did you mean `total`?" });
  });
});

describe("inference", () => {
  test("finds the types of variables, parameters, results and items", () => {
    const types = typesOf(
      load(`stack S;
        function first(s[]); return s[1];
        function pair(c); if c < 'a' then return again(c) else return c, c = 'b';
        function again(d); return pair(d);
        function idle(u); return u;
        x, y := pair(first(p)); S ⇐ (x, n, y); return y, v`),
    );
    expect(["s", "c", "d", "x", "y", "u", "m"].map(types.ofName).join(" ")).toBe(
      "symbol symbol symbol symbol boolean integer integer",
    );
    expect(types.ofResults("again")).toEqual(["symbol", "boolean"]);
    expect(types.ofItems("S")).toEqual(["symbol", "integer", "boolean"]);
    expect(types.ofResults()).toEqual(["boolean", "integer"]);
  });

  test.each([
    "algorithm a(n); ensures result[1] ≥ 0 and result[2]; return 0, true",
    "algorithm a(symbol p[1:m]); ensures (all i in 1..m: result[i] = p[i]); return p",
    "algorithm a(n); if n > 0 then return n else return",
    "algorithm a(p[1:m], q[0:m-1]); print p, q",
    "algorithm a(n); begin procedure P; ensures x = old(x) + 1; x := x + 1; x := 0; P end",
    "algorithm a(n); begin function f(x); begin integer y; y := x; return y end; {invariant f(n) = n} repeat f(1) until true end",
    "algorithm a(n); begin lemma L(i); requires i ≥ 0; decreases i; if i > 0 then L(i - 1); L(n) end",
    "algorithm a(symbol c); begin boolean array seen[symbol, 1:2] := false; return seen[c, 1] end",
  ])("accepts %s", (text) => {
    expect(loadProgram(text).kind).toBe("program");
  });
});

test.each([
  ["x := n + true", 10, "this is a boolean, but an integer is needed here"],
  ["x := 1; x := 'a'", 14, "this is a symbol, but `x` holds an integer"],
  ["if n then skip", 4, "`n` is an integer, but a boolean is needed here"],
  ["return p[1] = v[0]", 15, "an entry of `v` is an integer, but it is compared with a symbol"],
  ["x := y < z; y := true", 6, "booleans have no order"],
  ["array a[1:n]; a[1] := true", 23, "`a` holds an integer"],
  ["array a[symbol]; a[1] := 1", 20, "a symbol is needed"],
  ["array a[symbol] := 0; return a", 30, "cannot be given whole"],
  ["array a[1:n, 1:n]; a[1] := 1", 20, "`a` takes 2 indices, not 1"],
  ["array a[1:b[1]], b[1:1]; skip", 11, "`b` is not made yet"],
  ["stack S; S ⇐ (1, 2); x ⇐ S", 22, "has 2 parts, not 1"],
  ["stack S; x := S", 15, "`S` is a stack, not a value"],
  ["x ⇐ S", 1, "neither `x` nor `S` is a stack"],
  ["a, b := 1", 1, "assigns 1 value to 2 variables"],
  ["case n of 'a' → skip end", 11, "the `case` is on an integer"],
  ["case n of else → skip ▯ else → skip end", 25, "only one `else`"],
  ["n := 1", 1, "`n` is an input"],
  ["p[1] := 'a'", 1, "`p` is an input"],
  ["m := 1", 1, "`m` is a bound of an input"],
  ["for i := 1 to n do i := 2", 20, "`i` is the variable of a `for` loop"],
  ["procedure P(s[]); s[1] := 1; P(v)", 19, "`s` is an input array"],
  ["array a[1:n]; procedure P(s[]); skip; P(a)", 41, "needs an input array"],
  ["procedure P(s); skip; P(v)", 25, "`v` is an array, not a single value"],
  ["function f; return v; print f", 20, "`v` is an array, not a single value"],
  ["if n > 0 then return v else return 1", 36, "an array of the same shape"],
  ["procedure P(x); skip; P(1, 2)", 23, "takes 1 argument, not 2"],
  ["procedure P; skip; x := P", 25, "`P` is a procedure, not a function"],
  ["procedure P; return 1; P", 14, "cannot return a value"],
  ["function f; return; print f", 13, "must return a value"],
  ["function f; f := 1; skip", 13, "`f` cannot be assigned"],
  ["function f; return 1, 2; print f + 1", 32, "`f` returns 2 values"],
  ["if n > 0 then return 1 else return 1, 2", 29, "elsewhere the algorithm returns 1"],
  ["print abs(1, 2)", 7, "`abs` takes 1 argument"],
  ["print old(n)", 7, "only in `ensures`"],
  ["function size; return 1; print sise(1)", 32, "did you mean `size`?"],
  ["integer i, i; skip", 12, "declared twice"],
  ["L: L: skip", 4, "declared twice"],
  ["goto L; begin L: skip end", 1, "no label `L`"],
  ["procedure P; goto L; L: P", 14, "no label `L`"],
  ["procedure P; ensures result; skip; procedure Q; x := y; result := 1", 67, "`result` holds a boolean"],
  ["procedure P; x := 1; function f; begin P; return true end; {invariant f} repeat until true", 71, "changes `x`"],
  ["function f; begin print 1; return true end; procedure P; requires f; skip; P", 67, "which prints"],
  ["lemma L; x := 1; L", 10, "the lemma `L` changes `x`"],
  ["procedure P; skip; lemma L; P; L", 29, "a lemma cannot call the procedure `P`"],
])("refuses %s", (body, column, words) => {
  const error = errorOf(inProgram(body));
  expect(error.text).toContain(words);
  expect([error.line, error.column]).toEqual([3, column]);
});
