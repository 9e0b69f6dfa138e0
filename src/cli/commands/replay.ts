import type { Command } from "commander";
import { replayRecord } from "../../derive/record/replay.js";
import { describeFailure, formatReplay, formatReplayJson } from "../../report/replay.js";
import type { Context } from "../context.js";
import { toolName } from "../installation.js";
import { showExamples } from "../options.js";
import { SMT_OPTION, solverFor } from "../solver.js";

interface Options {
  readonly json?: boolean;
  readonly smt?: string;
}

export function define(command: Command, context: Context): void {
  command
    .argument("<record>", "the JSON of a derivation; - is standard input")
    .option("--json", "print the findings as JSON")
    .option(...SMT_OPTION)
    .action((file: string, { json, smt }: Options) => {
      const found = replayRecord(context.readText(file), toolName(), {
        fileName: context.nameOf(file),
        solver: solverFor(context, smt),
        onProgress: (activity) => context.progress(activity),
      });
      context.print((json ? formatReplayJson : formatReplay)(found));
      for (const failure of found.failures) context.tell(describeFailure(failure, found), failure.span);
      if (found.verdict === "fails") context.raiseStatus(1);
    });
  showExamples(command, {
    "save a record, to cite": "derive algorithm1.alg --json --out kmp.json",
    "check it again": "replay kmp.json",
    "keep the queries, for another solver": "replay kmp.json --smt queries",
  });
}
