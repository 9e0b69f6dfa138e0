import type { Command } from "commander";
import { InputError } from "../../syntax/errors.js";
import type { Context } from "../context.js";
import { deriveFile, type Request, requireApart, saveScript, tellRefusal } from "../deriving.js";
import { showExamples } from "../options.js";
import { RULES_OPTION } from "../own-rules.js";
import { addReportOptions, reportOf, type ReportRequest } from "../reporting.js";
import { SMT_OPTION } from "../solver.js";
import { watch } from "../watch.js";

interface Options extends Request, ReportRequest {
  readonly saveScript?: string;
  readonly watch?: boolean;
}

async function deriveOnce(file: string, options: Options, context: Context, follow?: (file: string) => void) {
  const { out, saveScript: scriptFile } = options;
  const read: string[] = [];
  const derivation = await deriveFile(file, options, context, (path) => (read.push(path), follow?.(path)));
  requireApart("--save-script", scriptFile, out === undefined ? read : [...read, out], context);
  if (follow || !options.final) requireApart("--out", out, read, context);
  if (scriptFile !== "-" || out !== undefined) context.write(out, reportOf(derivation, options, context));
  if (scriptFile !== undefined) saveScript(derivation, scriptFile, context);
  for (const { rule, reason, span } of derivation.obstacles ?? []) context.tell(`${rule}: ${reason}`, span);
  if (derivation.refused) tellRefusal(derivation.refused, context);
}

export function define(command: Command, context: Context): void {
  addReportOptions(command)
    .argument("<file>", "a program or a .steps script; - is standard input")
    .option(
      "--pass <rule>",
      "apply just this rule, wherever it fits; may be repeated",
      (rule: string, rules: string[] = []) => [...rules, rule],
    )
    .option(...SMT_OPTION)
    .option("--save-script <file>", "write the script that repeats the derivation")
    .option("--watch", "derive again whenever one of the files changes")
    .option(...RULES_OPTION)
    .action((file: string, options: Options) => {
      if (file === "-" && (options.watch || options.saveScript !== undefined)) {
        const option = options.watch ? "--watch" : "--save-script";
        throw new InputError(
          `${option} needs a file, not standard input`,
          undefined,
          "save the text, and name its file",
        );
      }
      if (!options.watch) return deriveOnce(file, options, context);
      return watch((follow) => deriveOnce(file, options, context, follow), context);
    });
  showExamples(command, {
    "from Bird's stack matcher to KMP": "derive algorithm1.alg",
    "keep the last program": "derive algorithm1.alg --final --out kmp.alg",
    "apply one rule, and see what it changes": "derive hanoi.alg --pass stack-to-recursion --format diff",
    "two steps, for a paper": "derive kmp.steps --format latex --fragment --steps 0,last --out kmp.tex",
    "keep the steps as a script, to edit": "derive algorithm1.alg --save-script kmp.steps",
    "follow a script while you edit it": "derive kmp.steps --watch --format diff",
  });
}
