import { type Command, Option } from "commander";
import { emit } from "../../analysis/emit.js";
import { type Language, LANGUAGES } from "../../compile/emit.js";
import type { Context } from "../context.js";
import { showExamples } from "../options.js";

export function define(command: Command, context: Context): void {
  command
    .argument("<file>", "a program; - is standard input")
    .addOption(new Option("--to <language>", "an ES module or a C11 file").choices(LANGUAGES).makeOptionMandatory())
    .option("--out <file>", "write the code to a file")
    .action((file: string, options: { to: Language; out?: string }) => {
      context.write(options.out, emit(context.readProgram(file), options.to));
    });
  showExamples(command, {
    "a JavaScript module whose default export is the algorithm": "emit examples/fibonacci.alg --to js",
    "the derived matcher in C": "derive examples/algorithm1.alg --final | derivant emit - --to c --out match.c",
  });
}
