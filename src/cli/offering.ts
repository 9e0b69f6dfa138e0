/** The files that `explore` hands to the page: the examples, the one that it was given, and those that this names. */
import { createHash, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { isScriptFile, planScript } from "../derive/script/plan.js";
import { RULES } from "../rules/index.js";
import { formatMessage, InputError } from "../syntax/errors.js";
import type { Offering, TextFile } from "../web/offering.js";
import type { Context } from "./context.js";
import { listExamples } from "./examples.js";
import { packagePath, toolName } from "./installation.js";

/** The workbench has the built-in rules only. An example with rules of its own keeps them in a file beside it. */
const needsOwnRules = (name: string): boolean => existsSync(packagePath(`examples/${name.replace(/\.\w+$/, ".ts")}`));

/** A program is not parsed here: its errors are shown in the editor, where they can be mended. */
function filesFrom(file: string, context: Context): TextFile[] {
  const files: TextFile[] = [];
  const read = (name: string): string => {
    const text = /\.json$/i.test(name) ? context.readText(name) : context.readSource(name);
    files.push({ name: name === "-" ? "stdin.alg" : name, text });
    return text;
  };
  const text = read(file);
  if (isScriptFile(file)) planScript(text, file, RULES, read);
  return files;
}

/** Throws if the files cannot be read now. After that, each call reads them again, so that a reload shows an edit. */
export function offeringOf(file: string | undefined, context: Context): () => Offering {
  const first = file === undefined ? [] : filesFrom(file, context);
  const launch = randomUUID();
  const common = { tool: toolName(), examples: listExamples().filter(({ name }) => !needsOwnRules(name)) };
  return () => {
    try {
      const files = file === undefined || file === "-" ? first : filesFrom(file, context);
      const stamp = createHash("sha256")
        .update(JSON.stringify([launch, files]))
        .digest("hex");
      return { ...common, files, stamp };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { ...common, files: [], stamp: launch, failure: formatMessage(error.message, error.span, error.hint) };
    }
  };
}
