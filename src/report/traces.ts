/** The verdict of comparing two programs' traces, as text. */
import { runCommand } from "../evidence/counterexample.js";
import type { TraceResult, Visits } from "../evidence/traces.js";
import { withCommas } from "../run/limits.js";

/** Positions shown on each side of the first difference. */
const CONTEXT = 12;

export function formatTraceResult(result: TraceResult, name: string, oldFile: string, newFile: string): string {
  switch (result.verdict) {
    case "tested": {
      const inputs = `${withCommas(result.inputs)} ${result.inputs === 1 ? "input" : "inputs"}`;
      return `tested: the programs compare the same cells of ${name} in the same order on ${inputs}`;
    }
    case "unknown":
      return `unknown: ${result.reason}`;
    case "different": {
      const { counterexample, old, new: next } = result;
      const parting = old.positions.findIndex((position, i) => position !== next.positions[i]);
      const shared = parting < 0 ? old.positions.length : parting;
      const describe = ({ positions, fault }: Visits): string => {
        const [from, to] = [Math.max(0, shared - CONTEXT), shared + CONTEXT];
        const shown = [from > 0 ? "…" : [], positions.slice(from, to), to < positions.length ? "…" : []].flat();
        const ending = fault === undefined ? "" : `, and faults: ${fault}`;
        return `compares ${shown.length > 0 ? `${name} at ${shown.join(" ")}` : `no cell of ${name}`}${ending}`;
      };
      return [
        `different from comparison ${shared + 1} on; positions count from 0`,
        `  ${runCommand(oldFile, counterexample)} --trace`,
        `    ${describe(old)}`,
        `  ${runCommand(newFile, counterexample)} --trace`,
        `    ${describe(next)}`,
      ].join("\n");
    }
  }
}
