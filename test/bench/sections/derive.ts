/** `derive` with no script on each relative of Algorithm 1 and each slow program, beside the start of Z3. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { derivant, figure, measureProcesses, printTable, ratio, ROOT, Z3_START } from "../bench.js";

const TARGETS = { "examples/relatives": 3, "examples/slow": 10 };

export default function derive(): void {
  for (const [folder, target] of Object.entries(TARGETS)) {
    if (!existsSync(join(ROOT, folder))) continue;
    const files = readdirSync(join(ROOT, folder)).filter((file) => file.endsWith(".alg"));
    const commands = files.map((file) => derivant("derive", join(folder, file), "--final"));
    const [z3, ...costs] = measureProcesses([Z3_START, ...commands], 3);
    const rows = costs.map(({ time, megabytes }, i) => [
      files[i],
      figure(time),
      ratio(time, z3.time, target),
      figure(megabytes),
    ]);
    printTable(`derive on ${folder}; Z3 starts in ${figure(z3.time)} ms`, ["program", "ms", "/ Z3", "MB"], rows);
  }
}
