import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { interpreter } from "../../src/run/interpreter.js";
import { loadProgram } from "../../src/syntax/load.js";
import { record } from "../../src/web/engine/moments.js";
import { answerOf, fieldsOf, watch } from "../../src/web/engine/runs.js";
import { programs } from "../support/programs.js";

const example = (name) => readFileSync(`examples/${name}.alg`, "utf8");
/** The values in turn, without repetitions. */
const course = (moments, part) =>
  moments.map(part).filter((value, i, all) => value !== undefined && value !== all[i - 1]);

test("Algorithm 1 loads the text, and puts back what it has to read again", () => {
  const { moments, panels } = watch(example("algorithm1"), { p: "ab", t: "aab" });
  const stacks = course(moments, ({ stacks: [stack] }) => stack?.items.join("").replaceAll("'", ""));
  expect(stacks).toEqual(["", "b", "ab", "aab", "ab", "b", "ab", "b", ""]);
  expect(panels[0].alignments.map(({ shift }) => shift)).toEqual([0, 1]);
  expect(moments.at(-1).compared).toBe(4);
});

test("each moment shows the code that has just run, and only the variables in scope", () => {
  const text = "algorithm a(n); begin s := 0; for i := 1 to n do s := s + i; return s end";
  const { moments } = watch(text, { n: "1" });
  const told = moments.map(({ range, variables }) => [
    range && text.slice(range.from, range.to),
    variables.flat().join(""),
  ]);
  expect(told).toEqual([
    [undefined, "n1"],
    ["s := 0", "n1s0i1"],
    ["for i := 1 to n", "n1s0i1"],
    ["s := s + i", "n1s1i2"],
    ["for i := 1 to n", "n1s1"],
    ["return s", "n1s1"],
  ]);
});

test("a call keeps the arguments that it was given", () => {
  const text = `algorithm a(n); begin
    function f(x); if x = 0 then return 0 else begin x := x - 1; return 1 + f(x) end;
    return f(n) end`;
  const chain = (call) => (call ? [call.text, ...chain(call.caller)] : []);
  expect(course(watch(text, { n: "2" }).moments, ({ call }) => chain(call).join(" "))).toContain("f(0) f(1) f(2)");
});

test("tables fill entry by entry, whatever their dimensions", () => {
  const text = `algorithm a; begin array G[1:2, 0:1]; array H[symbol] := 9;
    G[2, 0] := 5; H['x'] := 1; return 0 end`;
  const { moments } = watch(text, {});
  expect(course(moments, ({ tables }) => tables[0].rows.map(({ entries }) => entries.join()).join("/"))).toEqual([
    ",/,",
    ",/5,",
  ]);
  expect(moments.at(-1).tables).toMatchObject([
    { name: "G", columns: ["0", "1"], rows: [{ index: "1" }, { index: "2" }] },
    { name: "H", columns: ["'x'", "others"], rows: [{ entries: ["1", "9"] }] },
  ]);
  expect(moments.at(-1).tables[0].rows[0]).toBe(moments[0].tables[0].rows[0]);
});

test("a run that never ends is cut, and one that faults ends at the fault", () => {
  expect(watch("algorithm a; while true do skip", {}).isCut).toBe(true);
  const text = "algorithm a(n); begin x := 1; return x div n end";
  const { range } = watch(text, { n: "0" }).moments.at(-1);
  expect(text.slice(range.from, range.to)).toBe("return x div n");
  expect(answerOf(text, { n: "0" }).stopped.message).toContain("zero");
});

test("inputs are read as on the command line, and the example meets requires", () => {
  expect(answerOf(example("fibonacci"), { n: " 10 " }).result).toBe("55");
  expect(() => answerOf(example("fibonacci"), { n: "ten" })).toThrow("must be an integer");
  const text = "algorithm a(v[1:n]); requires n ≥ 3; return v[3]";
  expect(answerOf(text, { v: fieldsOf(text)[0].example }).stopped).toBeUndefined();
});

test("watching a generated program counts what a plain run counts", () => {
  let watched = 0;
  fc.assert(
    fc.property(programs(), ({ source, inputs: [inputs] }) => {
      const program = loadProgram(source);
      const plain = interpreter(program)(inputs, { maxSteps: 2000, trace: true });
      if (plain.kind === "limit") return;
      const { moments, trace, isCut } = record(program, inputs);
      if (plain.kind !== "answer" || isCut) return;
      watched++;
      expect([moments.at(-1).steps, trace]).toEqual([plain.steps, plain.trace]);
    }),
    { seed: 7, numRuns: 60 },
  );
  expect(watched).toBeGreaterThan(30);
});
