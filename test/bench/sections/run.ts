/** `run` on a large text, beside a hand-written script. */
import { join } from "node:path";
import { type Bench, derivant, figure, measureProcesses, printTable, ratio, ROOT } from "../bench.js";
import { derivedSource, MATCHERS } from "../matchers/derived.js";

export default function run(bench: Bench): void {
  const text = bench.asciiText(40_000_000);
  const file = bench.file("large.txt", text);
  const pattern = Buffer.from(bench.absentPattern(12, text)).toString();
  const rows = MATCHERS.map((matcher) => {
    const program = bench.file(`${matcher.name}.alg`, derivedSource(matcher));
    const [own, script] = measureProcesses([
      derivant("run", program, `p=@${bench.file("pattern.txt", pattern)}`, `t=@${file}`),
      [join(ROOT, "test/bench/matchers/script.mjs"), matcher.name, pattern, file],
    ]);
    const ratios = [ratio(own.time, script.time, 2), ratio(own.cpu, script.cpu)];
    return [matcher.title, figure(own.time), figure(script.time), ...ratios, figure(own.megabytes)];
  });
  const head = ["algorithm", "run, ms", "script, ms", "run / script", "in processor time", "run, MB"];
  printTable(`run on 40 MB of ${bench.textName}`, head, rows);
}
