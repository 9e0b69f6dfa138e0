import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeTarget, locate, locatorOf } from "../../../src/derive/script/locate.js";
import { parseScript } from "../../../src/derive/script/parse.js";
import type { Application } from "../../../src/derive/script/script.js";
import { placeOf } from "../../../src/syntax/errors.js";
import { loadProgram } from "../../../src/syntax/load.js";
import { isDeclaration, isExpression, isStatement, sequencesOf, walk } from "../../../src/syntax/traverse.js";
import type { Node, Program } from "../../../src/syntax/tree.js";
import { programs } from "../../support/programs.js";

const program = loadProgram(`algorithm f(symbol p[1:m], n);
begin
  stack S;
  array A[0:m, 0:1];
  function f(k); requires k ≥ 0; return min(k, n) + k;
  function zero; return 0;
  procedure R(k);
    begin
      integer y;
      y := k + k;
      L: if y > 0 then begin y := y - 1; goto L end else R(f(y))
    end;
  j := zero;
  S ⇐ j;
  {invariant j ≥ 0}
  while j < m do
    begin
      j := j + 1;
      while S not empty do x ⇐ S;
      A[j, 0] := A[j - 1, 0]
    end;
  do j > 1 → j := j - 2 ▯ j = 1 → j := 0 od;
  for i := 1 to n do print i;
  return j
end`);

function find(written: string, within: Program = program) {
  const { target, within: scopes } = parseScript(`from "a.alg"\nrule ${written}`, "t.steps").commands[0] as Application;
  return locate([target!, ...scopes].map(locatorOf), within);
}

function found(written: string): string {
  const located = find(written);
  if (located.kind !== "found") return located.kind;
  return located.target.map((node) => `${node.kind} ${placeOf(node.span!).line}`).join(", ");
}

describe("targets", () => {
  test.each([
    ["S", "stack 3"],
    ["f", "routine 5"],
    ["algorithm", "program 1"],
    ["j", "variable 13"],
    ["p", "input 1"],
    ["i", "for 23"],
    ["L", "label 11"],
    ["k", "ambiguous"],
    ["k in R", "parameter 7"],
    ["k #1", "parameter 5"],
    ["y in f", "missing"],
    ["`while _ do _`", "ambiguous"],
    ["`while _ do _` #2", "while 19"],
    ["`while _ do _` #3", "missing"],
    ["`while _ do _` in `while j < m do _`", "while 19"],
    ["`WHILE j < m DO begin ...; A[...] := _ end`", "while 15"],
    ["`while j < m do j := _`", "missing"],
    ["`_ ⇐ S`", "pop 19"],
    ["`S <= _`", "push 14"],
    ["`R(_)`", "invoke 11"],
    ["`f(…)`", "call 11"],
    ["`zero`", "call 13"],
    ["`min(...)`", "builtin 5"],
    ["`_a + _a`", "binary 10"],
    ["`A[_, _]`", "index 20"],
    ["`if _ then _`", "if 11"],
    ["`if _ then _ else skip`", "missing"],
    ["`L: _`", "label 11, if 11"],
    ["`do _ → _ od`", "guardedLoop 22"],
    ["`for _ := 1 to _ do _`", "for 23"],
    ["`for _ := 1 downto _ do _`", "missing"],
    ["`function f(...); _`", "routine 5"],
    ["`procedure R; begin y := _; ... end`", "routine 7"],
    ["`j := zero; _`", "assign 13, push 14"],
    ["`S ⇐ _; ...; do _ → _ od`", "push 14, while 15, guardedLoop 22"],
    ["`for _ := _ to _ do _; ...`", "for 23, return 24"],
    ["`...; S ⇐ _`", "assign 13, push 14"],
    ["`...` #1 in `while j < m do _`", "assign 18, while 19, assign 20"],
    ["`j - _` in `do _ → _ od`", "binary 22"],
  ])("%s is %s", (written, expected) => expect(found(written)).toBe(expected));

  test("an ambiguous target lists its matches", () => {
    const { reason } = find("`y := _`") as { reason: string };
    expect(reason).toContain("matches 2 places");
    expect(reason).toMatch(/#1 {2}y := k \+ k {2}\(in R\)\n +#2 {2}y := y - 1 {2}\(in R\)/);
  });

  test("a misspelt name gets the likely one", () => {
    expect(find("zerro")).toMatchObject({ kind: "missing", reason: expect.stringContaining("did you mean `zero`?") });
  });

  test("a pattern with very many readings is refused and does not hang", () => {
    const long = loadProgram(`algorithm a; begin ${"x := 1; ".repeat(200)} end`);
    expect(() => find(`\`${"...; _; ".repeat(10)} y := 2\``, long)).toThrow(/too many ways/);
  });
});

describe("describeTarget", () => {
  function targetsOf(whole: Program): Node[][] {
    const targets: Node[][] = [[whole]];
    walk(whole, (node, parent) => {
      const isWritten = parent && "targets" in parent && parent.targets.includes(node as never);
      if (isStatement(node) || isDeclaration(node) || (isExpression(node) && !isWritten)) targets.push([node]);
      for (const sequence of sequencesOf(node)) {
        if (sequence.length > 1) targets.push([...sequence], sequence.slice(1));
      }
    });
    return targets;
  }

  function expectFoundAgain(whole: Program, target: Node[]) {
    const written = describeTarget(whole, target);
    const again = find(written, whole);
    expect(again.kind === "found" && again.target.map((node, i) => node === target[i]), written).toEqual(
      target.map(() => true),
    );
  }

  test.each([
    ["S", "S"],
    ["k #2", "k in R"],
    ["`while _ do _` #1", "`while j < m do _`"],
    ["`S ⇐ _; ...; do _ → _ od`", "`S ⇐ j; ...; do j > 1 → _ ▯ j = 1 → _ od`"],
    ["`k` #2 in R", "`k` #2 in R"],
  ])("writes %s as %s", (written, expected) => {
    expect(describeTarget(program, (find(written) as { target: Node[] }).target)).toBe(expected);
  });

  test("names every part of a program so that it is found again", () => {
    const distinct = loadProgram(readFileSync("examples/distinct1.alg", "utf8"));
    for (const whole of [program, distinct]) for (const target of targetsOf(whole)) expectFoundAgain(whole, target);
  });

  test("and of generated programs", () => {
    fc.assert(
      fc.property(programs(), fc.array(fc.nat(), { minLength: 6 }), ({ source }, choices) => {
        const whole = loadProgram(source);
        const targets = targetsOf(whole);
        for (const choice of choices) expectFoundAgain(whole, targets[choice % targets.length]);
      }),
      { seed: 4, numRuns: 60 },
    );
  });
});
