import { describe, expect, test } from "vitest";
import { specialize } from "../../../src/derive/specialize.js";
import { fixInputs } from "../../../src/rules/specialization/fixed.js";
import { residualProgram } from "../../../src/rules/specialization/specialize.js";
import { interpreter } from "../../../src/run/interpreter.js";
import { loadProgram } from "../../../src/syntax/load.js";
import { formatSource, printProgram } from "../../../src/syntax/print.js";
import { findAll } from "../../../src/syntax/traverse.js";
import { example, expectSameOutcomes, specialized } from "./support.js";

const each = (name, values) => values.map((value) => ({ [name]: value }));
const SMALL = [-2, -1, 0, 1, 2, 3, 4, 7];
const X = { inputs: each("x", SMALL) };

function expectResidual(text, fixed, options, residual) {
  expect(specialized(text, fixed, options).text).toBe(formatSource(residual));
}

const LOOP = "algorithm power(x, n); begin r := 1; for i := 1 to n do r := r * x; return r end";

describe("powers", () => {
  test("a fixed exponent leaves only multiplications", () => {
    expectResidual(LOOP, { n: 3 }, X, "algorithm power(x); return x * x * x");
    const { program } = specialized(example("power.alg"), { n: 100 }, X);
    expect(findAll(program, "routine", "if", "while")).toEqual([]);
    expect(interpreter(program)({ x: 3 }).result).toBe(3n ** 100n);
  });

  test("a fixed base keeps the loop or the recursion", () => {
    const N = { inputs: each("n", [0, 1, 2, 9, 40]) };
    const residual = "algorithm power(n); begin integer r; r := 1; for i := 1 to n do r := r * 2; return r end";
    expectResidual(LOOP, { x: 2 }, N, residual);
    expect(findAll(specialized(example("power.alg"), { x: 2 }, N).program, "routine")).toHaveLength(1);
  });

  test("deep recursion is unrolled into statements that load again", () => {
    const text =
      "algorithm power(x, n); begin function f(e); return if e = 0 then 1 else x * f(e - 1); return f(n) end";
    expect(specialized(text, { n: 1200 }, X).text).not.toMatch(/function/);
  });
});

describe("interpreters", () => {
  test("the dispatch goes, and the loop of the interpreted program stays", () => {
    expectResidual(
      example("interpreter.alg"),
      { code: [4, 8, 2, 0, 1, -1, 5, 0] },
      X,
      `algorithm interpret(x);
       begin integer a, b; a := x; b := 0; while a > 0 do begin b := b + a; a := a - 1 end; return b end`,
    );
  });

  test("a recursive evaluator of a tree leaves the expression", () => {
    const text = `algorithm evaluate(e[0:size - 1], x);
      begin
        function value(at);
          case e[at] of
            0 → return e[at + 1]
          ▯ 1 → return x
          ▯ 2 → return value(e[at + 1]) + value(e[at + 2])
          ▯ 3 → return value(e[at + 1]) * value(e[at + 2])
          end;
        return value(0)
      end`;
    expectResidual(text, { e: [3, 3, 6, 2, 6, 7, 1, 0, 5] }, X, "algorithm evaluate(x); return (x + 5) * x");
  });

  test("a stack of return addresses goes, and one of unknown values stays", () => {
    const text = `algorithm machine(code[0:size - 1], x);
      begin
        stack calls, values;
        values ⇐ x;
        pc := 0;
        next: op := code[pc];
        pc := pc + 1;
        if op ≥ 10 then begin calls ⇐ pc; pc := op - 10 end
        else if op = 0 then pc ⇐ calls
        else if op = 1 then begin v ⇐ values; if v < 0 then values ⇐ -v else values ⇐ v - 3 end
        else begin v ⇐ values; return v end;
        goto next
      end`;
    const residual = specialized(text, { code: [13, 13, 2, 1, 0] }, X).text;
    expect(residual).not.toMatch(/\b(pc|op|code|calls|goto)\b/);
    expect(residual).toMatch(/stack values/);
  });
});

describe("effects and faults", () => {
  test.each([
    ["a known fault after output", "begin print x; if x > 0 then print 1 div k; print 2 end"],
    ["an entry outside a fixed array", "begin print 1; if x > 2 then print v[5]; return x > 1 and v[9] = 0 end"],
    ["an unknown index of a fixed array", "begin print 0; return v[x] end"],
    ["a value that nothing uses", "begin y := 1 div x; print 1; return 0 * (1 div (x - 1)) end"],
    ["an argument that nothing uses", "begin function f(a); return if x > 1 then 1 else 2; return f(1 div x) end"],
    ["a variable that is set on some paths", "begin if x > 0 then y := 1; print 0; return y end"],
    ["a block that is entered again", "for i := 1 to x do begin integer y; if i = 1 then y := 5; print y end"],
    [
      "an index that is checked before its value prints",
      `begin array a[1:2]; function f; begin print 1; return 1 end; a[x] := f end`,
    ],
    ["a routine's requires", "begin function f(a); requires a > k; return a; print 1; return f(x) end"],
    ["a function that ends without return", "begin function f(a); if a > k then return a; return f(x) + f(1) end"],
    ["an empty stack", "begin stack S; if x > 0 then S ⇐ 1; y ⇐ S; return y end"],
    ["a case with no arm", "case x of k → print 0 ▯ 1, 2 → print 1 end"],
    [
      "a function of two values that never returns",
      `begin function f(a); if k = 1 then return 1, 2 else if a > 5 then print a; if x > 0 then y, z := f(x) end`,
    ],
  ])("%s", (_, body) => {
    const [text, fixed] = [`algorithm sample(v[0:n], k, x); ${body}`, { v: [4, 5], k: 0 }];
    const kinds = expectSameOutcomes(loadProgram(text), specialized(text, fixed).program, fixed, X.inputs);
    expect(new Set(kinds)).toEqual(new Set(["answer", "fault"]));
  });

  test("operands are evaluated from left to right around calls that change them", () => {
    const text = `algorithm order(k, x);
      begin
        function next; begin c := c + 1; if x > c then print c; return c end;
        c := k;
        return c * 100 + next * 10 + c, next
      end`;
    specialized(text, { k: 1 }, X);
  });
});

describe("it always ends", () => {
  const LIMITS = { work: 20_000, size: 2000, depth: 100 };

  test.each([
    ["a known loop with no end", "begin i := k; if x > 5 then while true do i := i + 1; return i end"],
    ["endless output", "if x > 5 then while true do print k"],
    ["a known recursion with no end", "begin function f(a); return 1 + f(a + 1); if x > 5 then return f(k) end"],
    [
      "a counter under an unknown test",
      "begin i := k; while i < x do begin if i mod 2 = 0 then print i; i := i + 1 end end",
    ],
    ["a number that squares itself", "begin y := k; for i := 1 to x do if y > 0 then y := y * y; return y end"],
    ["a growing stack", "begin stack S; for i := 1 to x do S ⇐ k; while S not empty do begin y ⇐ S; print y end end"],
    [
      "a growing chain of calls",
      `begin procedure P(a); if a > 0 then begin P(a - 1); j := 1 - j; if j = 0 then print a end; j := k; P(x) end`,
    ],
    ["a number that doubles for ever", "begin y := k; while x > 5 do y := y + y; return y end"],
    ["too much to unroll", "begin r := 0; for i := 1 to 3000 do r := r + x * k; return r end"],
  ])("%s", (_, body) => {
    const source = loadProgram(`algorithm sample(k, x); ${body}`);
    const text = printProgram(residualProgram(source, fixInputs(source, { k: 2 }), undefined, LIMITS).residual);
    expect(text.length).toBeLessThan(500);
    expect(expectSameOutcomes(source, loadProgram(text), { k: 2 }, X.inputs)).toContain("answer");
  });

  test("the step names what grew without bound", () => {
    const text =
      "algorithm odd(k, x); begin i := k; while i < x do begin if i mod 2 = 1 then print i; i := i + 1 end end";
    expect(specialized(text, { k: 0 }, X).summary).toBe("The program is specialized to k=0, with i left to the run.");
  });

  test("a table that no source file can hold is refused", () => {
    const v = Array.from({ length: 20_000 }, (_, i) => i);
    const { refused } = specialize("algorithm at(v[1:n], x); return v[x]", { v });
    expect(refused.reason).toMatch(/limits on a source file \(256 KB/);
  });
});

describe("the header", () => {
  test("sizes and contracts follow the fixed inputs", () => {
    expectResidual(
      `algorithm dot(a[1:n], b[1:n]); requires n ≥ 1 and b[1] > a[1]; ensures result ≥ a[n];
       begin s := 0; for i := 1 to n do s := s + a[i] * b[i]; return s end`,
      { a: [1, 3] },
      {
        inputs: each("b", [
          [2, 5],
          [1, 1],
        ]),
      },
      "algorithm dot(b[1:2]); requires b[1] > 1; ensures result ≥ 3; return b[1] + 3 * b[2]",
    );
  });

  test("with every input fixed, the answer is left", () => {
    expectResidual(example("algorithm1.alg"), { p: "ab", t: "aab" }, { inputs: [{}] }, "algorithm match; return true");
  });

  test("a known call is run only once", () => {
    const source = loadProgram(example("fibonacci.alg"));
    const { residual } = residualProgram(source, fixInputs(source, { n: 90 }));
    expect(printProgram(residual)).toContain("return 2880067194370816120");
  });

  test("a table that is built from the fixed inputs is filled ahead", () => {
    expectResidual(
      `algorithm last(symbol p[1:m], symbol c);
       begin array T[symbol] := 0; for i := 1 to m do T[p[i]] := i; return T[c] end`,
      { p: "ab" },
      { inputs: each("c", [..."abc"]) },
      "algorithm last(symbol c); begin array T[symbol] := 0; T['a'] := 1; T['b'] := 2; return T[c] end",
    );
  });

  test("a symbol of the program's own is varied with the alphabet", () => {
    const text = `algorithm rank(symbol p[1:m], symbol c, x);
      begin
        function at(i, symbol d); return if i > m or p[i] = d then i else at(i + 1, d);
        for i := 0 to x do begin print at(1, if i = 0 then c else '#') end
      end`;
    specialized(
      text,
      { p: "a#" },
      {
        alphabet: "ab",
        inputs: [
          { c: "a", x: 2 },
          { c: "b", x: 1 },
        ],
      },
    );
  });
});
