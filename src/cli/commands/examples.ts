import { existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../syntax/errors.js";
import { counted, didYouMean } from "../../syntax/wording.js";
import type { Context } from "../context.js";
import { type Example, listExamples } from "../examples.js";
import { systemCause } from "../files.js";
import { showExamples } from "../options.js";

function exampleNamed(wanted: string, examples: readonly Example[]): Example {
  for (const ending of ["", ".alg", ".steps"]) {
    const found = examples.find(({ name }) => name === wanted + ending);
    if (found) return found;
  }
  const names = examples.flatMap(({ name }) => [name.replace(/\.\w+$/, ""), name]);
  const hint = didYouMean(wanted, names) ?? "`derivant examples` lists them";
  throw new InputError(`there is no example called \`${wanted}\``, undefined, hint);
}

/** Copies all or, if that would overwrite someone's work, none. */
function copy(examples: readonly Example[], folder: string, context: Context): void {
  const copies = examples.map(({ name, text }) => ({ file: join(folder, name), text }));
  const changed = copies.find(({ file, text }) => existsSync(context.pathOf(file)) && context.readText(file) !== text);
  if (changed) {
    throw new InputError(`${changed.file} exists and differs from the example`, undefined, "choose another folder");
  }
  for (const { file, text } of copies) {
    try {
      mkdirSync(dirname(context.pathOf(file)), { recursive: true });
    } catch (error) {
      throw new InputError(`cannot make the folder ${dirname(file)}: ${systemCause(error)}`);
    }
    context.write(file, text);
  }
  context.tell(`copied ${counted(copies.length, "example")} to ${folder}`);
}

export function define(command: Command, context: Context): void {
  command
    .argument("[name]", "the example to show or copy")
    .option("--copy <folder>", "copy the examples into a folder")
    .action((name: string | undefined, options: { copy?: string }) => {
      const all = listExamples();
      const chosen = name === undefined ? all : [exampleNamed(name, all)];
      if (options.copy !== undefined) return copy(chosen, options.copy, context);
      if (name !== undefined) return context.print(chosen[0].text);
      const width = Math.max(...all.map((example) => example.name.length));
      for (const example of all) context.print(`${`${example.name.padEnd(width)}  ${example.summary}`.trimEnd()}\n`);
    });
  showExamples(command, {
    "list them": "examples",
    "show one": "examples algorithm1",
    "copy them all": "examples --copy examples",
  });
}
