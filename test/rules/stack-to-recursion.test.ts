import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { stackToRecursion } from "../../src/rules/stack-to-recursion/index.js";
import { applied, expectRewrite, refusal, timesFired } from "../support/rules.js";
import { stackPrograms } from "../support/shapes.js";

const example = (name) => readFileSync(new URL(`../../examples/${name}.alg`, import.meta.url), "utf8");
const numbers = [0, 1, 2, 3, 5].map((n) => ({ n }));
const withStack = (body, declarations = "") => `algorithm a(n); begin stack S; ${declarations} ${body} end`;
const rewritten = (body, declarations) => applied(stackToRecursion, withStack(body, declarations), { inputs: numbers });

test("Algorithm 1 becomes Bird's R and T", () => {
  expectRewrite(
    stackToRecursion,
    example("algorithm1"),
    `algorithm match(symbol p[1:m], symbol t[1:n]); requires n ≥ 1; begin
      procedure R(x); if j ≤ m then if p[j] = x then j := j + 1 else if j ≠ 1 then begin T; R(x) end;
      procedure T; begin integer k; j := j - 1; if j ≠ 1 then begin k := j; T; R(p[k]) end end;
      j := 1; for k := 1 to n do R(t[k]); return j > m end`,
  );
});

test("a pushed variable that changes before the call is saved", () => {
  const text = rewritten(
    `c := 0; S ⇐ n; while S not empty do begin x ⇐ S; print x; if x > 0 then begin c := x - 1; S ⇐ c; c := 99 end end; return c`,
  );
  expect(text).toMatch(/c := 99/);
  expect(text).not.toMatch(/R\(c\)/);
});

test("a pushed entry of an array that changes is saved, not its index", () => {
  const text = rewritten(
    `S ⇐ n; while S not empty do begin x ⇐ S; print x; if x > 0 then begin A[0] := x - 1; S ⇐ A[0]; S ⇐ 0 end else A[0] := -5 end`,
    "array A[0:0];",
  );
  expect(text).toContain("v := A[0]");
});

test("a value that an earlier call will change is saved", () => {
  expect(rewritten(`c := n; S ⇐ c; S ⇐ c; while S not empty do begin x ⇐ S; print x; c := c + 1 end`)).toContain(
    "v := c",
  );
});

test("the popped variable stays outside R when it is read after the loop, or by the guard", () => {
  expect(rewritten(`x := 7; for i := 1 to n do S ⇐ i; while S not empty do x ⇐ S; return x`)).toMatch(
    /procedure R\(y\);\s+x := y/,
  );
  expect(
    rewritten(`x := 9; for i := 1 to n do S ⇐ i; while x ≠ 2 and S not empty do begin x ⇐ S; print x end`),
  ).toContain("if x ≠ 2 then");
});

test.each([
  "for i := n downto 1 do S ⇐ i",
  "i := n; while i > 0 do begin S ⇐ i; i := i - 1 end",
  "i := n + 1; do i > 1 → i := i - 1; S ⇐ i od",
])("the loader %s becomes a for loop", (loader) => {
  expect(rewritten(`${loader}; while S not empty do begin x ⇐ S; print x end`)).toMatch(
    /for (\w) := 1 to n do R\(\1\)/,
  );
});

test.each(["return x", "goto Out", "S := empty"])("%s inside the loop stops the calls that wait", (exit) => {
  const text = rewritten(
    `for i := 1 to n do S ⇐ i; while S not empty do begin x ⇐ S; print x; if x = 2 then ${exit} end; print 0; Out: return 0`,
  );
  expect(text).toContain("if not done then");
});

test.each(["if n > 1 then begin print 0; LOOP; print 9 end else print 7", "begin integer x; LOOP end"])(
  "the loading may stand outside %s",
  (around) => {
    const loop = "while S not empty do begin x ⇐ S; print x end";
    expect(rewritten(`for i := 1 to n do begin c := 2 * i; S ⇐ c end; ${around.replace("LOOP", loop)}`)).toContain(
      "for i := n downto 1 do R(2 * i)",
    );
  },
);

test("a stack that is local to a recursive function gets an R of its own", () => {
  const text = applied(
    stackToRecursion,
    `algorithm a(n); begin function f(k); begin stack S; integer s, x; s := 1;
       for i := 0 to k - 1 do S ⇐ i; while S not empty do begin x ⇐ S; s := 2 * s + f(x) end; return s end; return f(n) end`,
    { inputs: numbers },
  );
  expect(text).not.toContain("stack");
});

test.each([
  ["two pops", "S ⇐ n; S ⇐ n; while S not empty do begin x ⇐ S; y ⇐ S end", /more than one place/, "y ⇐ S"],
  [
    "a pop on some turns only",
    "S ⇐ n; x := 0; while S not empty do if x = 0 then x := 1 else x ⇐ S",
    /once in every turn/,
    "x ⇐ S",
  ],
  ["a loop on another test", "S ⇐ n; x := 1; while x = 1 do x ⇐ S", /does not require/, "x = 1"],
  [
    "a look at the stack",
    "S ⇐ n; while S not empty do begin x ⇐ S; if S empty then print x end",
    /tested here/,
    "S empty",
  ],
  [
    "items read later",
    "S ⇐ n; S ⇐ 1; x := 0; while x = 0 and S not empty do x ⇐ S; return S empty",
    /read later/,
    "x = 0",
  ],
  [
    "items left for the next round",
    "x := 0; for i := 1 to n do begin S ⇐ i; S ⇐ 0; while x ≠ 1 and S not empty do x ⇐ S; x := 0 end",
    /read later/,
    "x ≠ 1",
  ],
  ["a push elsewhere", "S ⇐ 1; for i := 1 to n do while S not empty do x ⇐ S", /may not be empty/, "S ⇐ 1"],
  ["a guard with an effect", "c := 0; S ⇐ n; while g() and S not empty do x ⇐ S", /has an effect/, "g()"],
])("%s is refused", (_, body, reason, code) => {
  const refused = refusal(stackToRecursion, withStack(body, "function g(); begin c := 1; return true end;"));
  expect(refused.reason).toMatch(reason);
  expect(refused.code.slice(0, code.length)).toBe(code);
});

test("generated stack programs keep their answers", () => {
  expect(timesFired(stackToRecursion, stackPrograms, { runs: 80 })).toBeGreaterThan(60);
});
