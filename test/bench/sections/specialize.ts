/** Specializing the right-to-left matcher to a pattern of 100 symbols, and to one of 1,000. */
import { type Bench, derivant, EMPTY_NODE, figure, measureProcesses, printTable, ratio } from "../bench.js";

const LENGTHS = [100, 1000];
const TARGET = 15;

export default function specialize(bench: Bench): void {
  const text = Buffer.from(bench.asciiText(100_000)).toString();
  const alphabet = [...new Set(text)].join("");
  const commands = LENGTHS.map((length) => {
    const pattern = bench.file(`pattern-${length}.txt`, text.slice(0, length));
    return derivant("specialize", "examples/right-to-left.alg", `p=@${pattern}`, `--alphabet=${alphabet}`);
  });
  const [node, ...costs] = measureProcesses([EMPTY_NODE, ...commands], 3);
  const [base] = costs;
  const rows = costs.map(({ cpu, megabytes, stdout }, i) => [
    String(LENGTHS[i]),
    figure(stdout.length / 1024),
    figure(cpu),
    ratio(cpu - node.cpu, base.cpu - node.cpu, TARGET),
    figure(megabytes),
    ratio(megabytes - node.megabytes, base.megabytes - node.megabytes, TARGET),
  ]);
  const head = ["symbols", "residual KB", "processor ms", "/ first", "MB", "/ first"];
  printTable(`specialize right-to-left.alg over ${alphabet.length} symbols; ratios are net of node -e 0`, head, rows);
}
