/** Time and memory at ten times the size of a source, of a text and of a derivation. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, derivant, figure, measureProcesses, printTable, ratio, ROOT } from "../bench.js";
import { derivedSource, MATCHERS } from "../matchers/derived.js";

const repeated = (count: number, make: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => make(i)).join("\n");

/** About 160 bytes to a function, so that the larger one is near the limit on a source. */
function longProgram(functions: number): string {
  const define = (i: number): string =>
    `  function f${i}(x);\n    begin integer s; s := 0; for i := 1 to x do if i mod 3 = ${i % 3} then s := s + i * ${i}; return s end;`;
  const use = (i: number): string => `  total := total + f${i}(n) mod 7;`;
  return `algorithm long(n);\nbegin\n${repeated(functions, define)}\n  total := 0;\n${repeated(functions, use)}\n  return total\nend\n`;
}

/** Renames a variable of Algorithm 1 again and again. */
const longScript = (from: string, steps: number): string =>
  `from "${from}"\n${repeated(steps, (i) => `renaming ${i === 0 ? "x" : `x${i}`} to x${i + 1}`)}\n`;

export default function scaling(bench: Bench): void {
  const matcher = bench.file("matcher.alg", derivedSource(MATCHERS[0]));
  const pattern = bench.file("pattern.txt", bench.absentPattern(12, bench.asciiText(40_000_000)));
  const source = (scale: number): string => bench.file(`long${scale}.alg`, longProgram(150 * scale));
  const text = (scale: number): string => bench.file(`text${scale}.txt`, bench.asciiText(4_000_000 * scale));
  bench.file("algorithm1.alg", readFileSync(join(ROOT, "examples/algorithm1.alg")));
  const script = (scale: number): string => bench.file(`long${scale}.steps`, longScript("algorithm1.alg", 10 * scale));
  const jobs: Record<string, (scale: number) => string[]> = {
    "fmt, 23 KB of source": (scale) => derivant("fmt", source(scale)),
    "run, 23 KB of source": (scale) => derivant("run", source(scale), "n=5"),
    "emit to C, 23 KB of source": (scale) => derivant("emit", source(scale), "--to", "c"),
    "run, 4 MB of text": (scale) => derivant("run", matcher, `p=@${pattern}`, `t=@${text(scale)}`),
    "derive, 10 steps": (scale) => derivant("derive", script(scale)),
  };
  const rows = Object.entries(jobs).map(([title, command]) => {
    const [small, large] = measureProcesses([command(1), command(10)], 3);
    return [
      title,
      ...[small.time, large.time].map(figure),
      ratio(large.time, small.time, 12),
      ...[small.megabytes, large.megabytes].map(figure),
      ratio(large.megabytes, small.megabytes, 12),
    ];
  });
  printTable("Ten times the size", ["job", "ms", "ms at 10×", "ratio", "MB", "MB at 10×", "ratio"], rows);
}
