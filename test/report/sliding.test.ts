import { expect, it } from "vitest";
import { panelsOf } from "../../src/report/alignments.js";
import { formatTrace } from "../../src/report/sliding.js";
import { interpreter } from "../../src/run/interpreter.js";
import { loadProgram } from "../../src/syntax/load.js";

const NAIVE = `algorithm a(symbol hay[1:n], symbol pin[0:m - 1]);
  return (count i in 1..n - m + 1: (all j in 0..m - 1: hay[i + j] = pin[j]))`;

function traced(source: string, inputs: Record<string, string>) {
  const program = loadProgram(source);
  return [program, inputs, interpreter(program)(inputs, { trace: true }).trace!] as const;
}
const drawn = (source: string, inputs: Record<string, string>, width?: number) =>
  formatTrace(...traced(source, inputs), width).split("\n");

it("slides the pattern under the text, whatever their names and order", () => {
  expect(drawn(NAIVE, { hay: "aab b", pin: "ab" }).slice(0, 6)).toEqual([
    "pin under hay: 6 comparisons in 4 alignments",
    "  hay[1]  a a b ␣ b",
    "          a[b]",
    "            a b",
    "             [a]·",
    "               [a]·",
  ]);
});

it("gives a table's comparisons a panel of their own, and each comparison its place in the trace", () => {
  const source = NAIVE.replace("return", "return (count j in 1..m - 1: pin[j] = pin[0]) +");
  const [table, search] = panelsOf(...traced(source, { hay: "ab", pin: "ab" }));
  expect(table.sliding).toBe(table.fixed);
  expect(table.alignments).toEqual([{ shift: 1, marks: [{ position: 1, equal: false, order: 0 }] }]);
  expect(search.alignments[0].marks.map(({ order }) => order)).toEqual([1, 2]);
});

it("draws comparisons with literals, one attempt a line", () => {
  const source = "algorithm a(symbol t[1:n]); return (count i in 1..n - 1: t[i] = 'a' and t[i + 1] = 'b')";
  expect(drawn(source, { t: "aab" }).slice(1, 4)).toEqual(["  t[1]  a a b", "        a[a]", "          a b"]);
});

it("keeps wide symbols in their columns, and control characters out of the terminal", () => {
  expect(drawn(NAIVE, { hay: "中\x1bb", pin: "b" }).slice(1, 5)).toEqual([
    "  hay[1]  中 ␛ b",
    "         [b ]",
    "            [b]",
    "               b",
  ]);
});

it("folds a long text to the width, and says what it leaves out", () => {
  const lines = drawn(NAIVE, { hay: "a".repeat(1001), pin: "ab" }, 60);
  expect(lines.filter((line) => line.startsWith(" ")).every((line) => line.length <= 60)).toBe(true);
  expect(lines).toContain("… and 500 more; --json lists every comparison");
});
