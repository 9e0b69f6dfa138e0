/** All that the page can ask of the engine. */
import type { Session } from "../../derive/step.js";
import { measureGrowth } from "../../evidence/cost/measure.js";
import type { Effort } from "../../evidence/samples.js";
import type { Solver } from "../../evidence/solver.js";
import { formatSource } from "../../syntax/print.js";
import { openRecord, openScript, reportOf, scriptFor } from "./files.js";
import { programOf } from "./listings.js";
import { offersFor } from "./offers.js";
import { answerOf, fieldsOf, watch } from "./runs.js";
import { applyRule, searchFrom } from "./steps.js";

export interface Host {
  loadSolver(): Promise<Solver>;
  onProgress(activity: string): void;
}

// The type of the table is the protocol, so it is inferred.
export function createApi({ loadSolver, onProgress }: Host) {
  const proving =
    <Args extends unknown[], Result>(work: (...args: [...Args, Session]) => Result) =>
    async (...args: Args): Promise<Result> => {
      const z3 = await loadSolver();
      const solver: Solver = { check: (query) => (onProgress(`Z3: ${query.title}`), z3.check(query)) };
      return work(...args, { solver, accepts: "tested", onProgress });
    };
  return {
    offersFor,
    fieldsOf,
    answerOf,
    watch,
    scriptFor,
    format: (text: string) => formatSource(text),
    costsOf: (texts: readonly string[], effort: Effort) =>
      measureGrowth(texts.map(programOf), { effort, onProgram: (i) => onProgress(`step ${i} of ${texts.length - 1}`) }),
    applyRule: proving(applyRule),
    searchFrom: proving(searchFrom),
    openScript: proving(openScript),
    openRecord: proving(openRecord),
    reportOf: proving(reportOf),
  };
}

export type Api = ReturnType<typeof createApi>;
