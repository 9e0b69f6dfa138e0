import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { resolveFragment } from "../../src/syntax/fragment.js";
import { loadProgram } from "../../src/syntax/load.js";
import { boundNames, freshName, namesIn, rename } from "../../src/syntax/names.js";
import { parseFragment } from "../../src/syntax/parse.js";
import { printCode, printProgram } from "../../src/syntax/print.js";
import { findAll, mapNodes, sameTree } from "../../src/syntax/traverse.js";
import { programs } from "../support/programs.js";
import { EXAMPLES } from "./support.js";

const flat = (program) => printProgram(program).replace(/\s+/g, " ").trim();
const renamed = (text: string, names: Record<string, string>) =>
  flat(rename(loadProgram(text), new Map(Object.entries(names))));

/** The program with its names numbered in order of appearance: equal for programs that bind alike. */
const numbered = (program) => rename(program, new Map([...namesIn(program)].map((name, i) => [name, `v${i}`])));

test.each(EXAMPLES)("$name prints as a text that loads as the same tree", ({ text }) => {
  const program = loadProgram(text);
  expect(sameTree(loadProgram(printProgram(program)), program)).toBe(true);
});

test("no choice of names makes printing capture", () => {
  const spellings = fc.infiniteStream(fc.constantFrom("x#", "x#?", "k#", "k#?", "n#", "min#", "result#", "end#?"));
  const neverCaptures = fc.property(programs(), spellings, ({ source }, choices) => {
    const program = loadProgram(source);
    const inputs = namesIn(program.inputs);
    const own = [...namesIn(program)].filter((name) => !inputs.has(name));
    const clashing = rename(program, new Map(own.map((name, i) => [name, `${choices.next().value}${i}`])));
    const text = printProgram(clashing);
    expect(sameTree(numbered(loadProgram(text)), numbered(program)), text).toBe(true);
  });
  fc.assert(neverCaptures, { seed: 3, numRuns: 100 });
});

describe("names", () => {
  test("a written name may hide another that is not needed there", () => {
    expect(renamed("algorithm a(n); for i := 1 to n do print i", { i: "n#2" })).toContain("for n := 1 to n do print n");
  });

  test("a written name gives way where it would capture", () => {
    expect(renamed("algorithm a(k); for j := 1 to 2 do print j, k", { j: "k#2" })).toContain("do print i, k");
  });

  test("a fresh name avoids all that is visible, and takes short alternatives first", () => {
    const text = "algorithm a(x); begin integer p, q, r, s, t; y := 1; print p, q, r, s, t end";
    const names = Object.fromEntries([..."pqrst"].map((name) => [name, freshName("x")]));
    expect(renamed(text, names)).toContain("print z, u, v, x1, x2");
  });

  test("a fresh name with no binder is a new undeclared variable", () => {
    expect(renamed("algorithm a; begin k := 1; j := k end", { j: freshName("k") })).toContain("k := 1; i := k");
  });

  test("a routine does not capture a builtin", () => {
    const text = "algorithm a; begin function f(x); return x; print f(1), abs(2) end";
    expect(renamed(text, { f: "abs#2" })).toContain("print abs1(1), abs(2)");
  });

  test("a variable is not taken for `result`", () => {
    const text = "algorithm a; begin function f(x); ensures result = x; return x; print f(1) end";
    expect(renamed(text, { x: "result#2" })).toContain("ensures result = result1;");
  });
});

test("printing supplies the types that a rule left out", () => {
  const program = loadProgram("algorithm a; begin symbol c; boolean array b[1:2]; c := 'a'; b[1] := true end");
  const untyped = mapNodes(program, (node) => ("type" in node ? { ...node, type: undefined, span: undefined } : node));
  expect(flat(untyped)).toContain("symbol c; boolean array b[1:2];");
});

test("a fragment prints with its names as written", () => {
  const [, second] = loadProgram("algorithm a; begin k := 0; for k := 1 to 2 do begin x := k; print x end end").body;
  expect(printCode(second.body)).toBe("x := k; print x");
});

test("a fragment resolves in the scope of its place", () => {
  const program = loadProgram("algorithm a; begin stack S; k := 0; for k := 1 to 2 do print k end");
  const [[loop], [inside]] = [findAll(program, "for"), findAll(program, "print")];
  const at = (place) =>
    resolveFragment(parseFragment("Sequence", "x ⇐ S; x := k; for k := 1 to 2 do skip"), program, place);
  expect(at(inside)[0].kind).toBe("pop");
  expect(at(inside)[1].values[0].name).toBe(loop.name);
  expect(at(loop)[1].values[0].name).toBe("k");
  expect([...boundNames(at(inside))].filter((name) => namesIn(program).has(name))).toEqual([]);
});
