/** Small jobs beside the start of Node, and the main derivation beside that and the start of Z3. */
import { derivant, EMPTY_NODE, figure, measureProcesses, printTable, ratio, Z3_START } from "../bench.js";

const FILE = "examples/algorithm1.alg";

export default function start(): void {
  const jobs: [title: string, args: string[], timesNode?: number, timesZ3?: number][] = [
    ["node -e 0", EMPTY_NODE],
    ["Z3, one trivial query", Z3_START],
    ["fmt", derivant("fmt", FILE), 4],
    ["run", derivant("run", FILE, "p=abab", "t=abaabab"), 4],
    ["derive", derivant("derive", FILE), 15, 3],
  ];
  const costs = measureProcesses(
    jobs.map(([, args]) => args),
    7,
  );
  const [node, z3] = costs;
  const rows = jobs.map(([title, , timesNode, timesZ3], i) => {
    const { time, cpu, megabytes } = costs[i];
    return [
      title,
      figure(time),
      figure(cpu),
      ratio(time, node.time, timesNode),
      ratio(time, z3.time, timesZ3),
      figure(megabytes),
    ];
  });
  printTable("Commands on Algorithm 1", ["command", "ms", "processor ms", "/ node -e 0", "/ Z3", "MB"], rows);
}
