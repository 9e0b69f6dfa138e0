/** Listing the rules for a selection, as the workbench's worker does it, beside `derive` on the same program. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { z3 } from "../../../src/cli/z3-host.js";
import { derive } from "../../../src/derive/derive.js";
import { offersFor } from "../../../src/web/engine/offers.js";
import { figure, measureCalls, printTable, ratio, ROOT } from "../bench.js";

const FILES = ["algorithm1.alg", "threshold.alg", "distinct1.alg", "edit-distance.alg", "fibonacci.alg"];
const TARGET_PERCENT = 10;

export default function workbench(): void {
  const rows = FILES.map((name) => {
    const text = readFileSync(join(ROOT, "examples", name), "utf8");
    const lines = Array.from(text.matchAll(/.+/g), ({ 0: line, index }) => ({ from: index, to: index + line.length }));
    let edits = 0;
    const [derivation, afterEdit, ...selections] = measureCalls([
      () => derive(text, { solver: z3 }),
      // A new text is parsed and analysed first.
      () => offersFor(`${text}// ${edits++}`),
      ...[undefined, ...lines].map((selection) => () => offersFor(text, selection)),
    ]);
    const slowest = Math.max(...selections);
    const percent = (time: number): string => ratio(100 * time, derivation, TARGET_PERCENT);
    return [name, figure(derivation), figure(slowest), percent(slowest), figure(afterEdit), percent(afterEdit)];
  });
  const head = ["program", "derive", "slowest selection", "% of derive", "after an edit", "% of derive"];
  printTable("Listing the rules in the workbench, in processor ms", head, rows);
}
