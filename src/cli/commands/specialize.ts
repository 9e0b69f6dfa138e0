import type { Command } from "commander";
import { lastStep } from "../../derive/derivation.js";
import { specialize } from "../../derive/specialize.js";
import { formatRecord } from "../../report/json.js";
import { loadProgram } from "../../syntax/load.js";
import type { Context } from "../context.js";
import { requireApart, tellRefusal } from "../deriving.js";
import { readInputs } from "../inputs.js";
import { toolName } from "../installation.js";
import { showExamples } from "../options.js";

interface Options {
  readonly alphabet?: string;
  readonly json?: boolean;
  readonly out?: string;
}

export function define(command: Command, context: Context): void {
  command
    .argument("<file>", "a program; - is standard input")
    .argument("[NAME=VALUE...]", "the inputs to fix, as for run")
    .option("--alphabet <symbols>", "all the symbols that the remaining inputs may have")
    .option("--json", "print the derivation, as derive does")
    .option("--out <file>", "write to this file")
    .action((file: string, assignments: string[], { alphabet, json, out }: Options) => {
      requireApart("--out", out, [file], context);
      const [text, fileName] = [context.readSource(file), context.nameOf(file)];
      const values = readInputs(loadProgram(text, fileName), assignments, context);
      const derivation = specialize(text, values, { fileName, alphabet });
      if (json) context.write(out, formatRecord(derivation, toolName()));
      else if (!derivation.refused) context.write(out, lastStep(derivation).text);
      if (derivation.refused) tellRefusal(derivation.refused, context);
    });
  showExamples(command, {
    "Horspool's search for one pattern": "specialize right-to-left.alg p=aba --alphabet abc",
    "unroll a power": "specialize power.alg n=13",
    "compile by specializing an interpreter": "specialize interpreter.alg code=4,8,2,0,1,-1,5,0",
  });
}
