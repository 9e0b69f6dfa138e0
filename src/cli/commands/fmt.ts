import { type Command, Option } from "commander";
import { InputError } from "../../syntax/errors.js";
import { DEFAULT_WIDTH, formatSource } from "../../syntax/print.js";
import type { Context } from "../context.js";
import { showExamples, wholeNumber } from "../options.js";

interface Options {
  readonly check?: boolean;
  readonly write?: boolean;
  readonly ascii?: boolean;
  readonly width: number;
}

function format(file: string, { check, write, ascii, width }: Options, context: Context): void {
  const fileName = context.nameOf(file);
  const text = context.readSource(file);
  const formatted = formatSource(text, { ascii, width, fileName });
  const isFormatted = formatted === text.replaceAll("\r\n", "\n");
  if (check) {
    if (isFormatted) return;
    context.tell(`${fileName} is not formatted`);
    context.raiseStatus(1);
  } else if (!write || file === "-") {
    context.print(formatted);
  } else if (!isFormatted) {
    context.write(file, formatted);
  }
}

export function define(command: Command, context: Context): void {
  command
    .argument("<files...>", "programs; - is standard input")
    .addOption(new Option("--check", "change nothing; end with status 1 if a file is not formatted").conflicts("write"))
    .option("--write", "rewrite the files in place")
    .option("--ascii", "write <=, <>, -> and [] for the signs outside ASCII")
    .option("--width <columns>", "the length that lines should not pass", wholeNumber(1), DEFAULT_WIDTH)
    .action((files: string[], options: Options) => {
      for (const file of files) {
        try {
          format(file, options, context);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          context.reject(error);
        }
      }
    });
  showExamples(command, {
    "print a program in the standard layout": "fmt search.alg",
    "tidy files in place": "fmt --write *.alg",
    "for a narrow column with no special signs": "fmt --ascii --width 60 search.alg",
  });
}
