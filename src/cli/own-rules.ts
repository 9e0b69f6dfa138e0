/** `--rules FILE`. Node 20 reads no TypeScript, so jiti loads the file; it is required only when there is one. */
import { createRequire } from "node:module";
import type * as Jiti from "jiti";
import type { OwnRule } from "../derive/own-rules.js";
import { InputError } from "../syntax/errors.js";
import type { Context } from "./context.js";

/** For `command.option(...RULES_OPTION)`. */
export const RULES_OPTION = [
  "--rules <file>",
  "load your own rules from a TypeScript or JavaScript file, which is run; may be repeated",
  (file: string, earlier: readonly string[] = []): string[] => [...earlier, file],
] as const;

async function load(file: string, context: Context): Promise<readonly OwnRule[]> {
  const [source, filename] = [context.readText(file), context.pathOf(file === "-" ? "stdin.ts" : file)];
  const { createJiti } = createRequire(import.meta.url)("jiti") as typeof Jiti;
  // The file gets this very library, wherever it lies and whatever is installed beside it.
  const virtualModules = { derivant: await import("../index.js") };
  const jiti = createJiti(filename, { fsCache: false, moduleCache: false, interopDefault: false, virtualModules });
  let exported: unknown;
  try {
    const module = await jiti.evalModule(source, { filename, async: true, forceTranspile: true });
    exported = (module as { default?: unknown } | undefined)?.default ?? module;
  } catch (error) {
    const lines = (error instanceof Error ? error.message : String(error)).split(/\nRequire stack|\n\s+at /, 1)[0];
    throw new InputError(`cannot load ${context.nameOf(file)}: ${lines.replace(/\s+/g, " ").trim()}`);
  }
  if (Array.isArray(exported)) return exported;
  if (typeof exported === "object" && exported !== null && "name" in exported) return [exported as OwnRule];
  const hint = "write `export default defineRule({ … })`, or export a list of rules as the default";
  throw new InputError(`${context.nameOf(file)} exports no rule`, undefined, hint);
}

export async function loadOwnRules(files: readonly string[] | undefined, context: Context): Promise<OwnRule[]> {
  const rules: OwnRule[] = [];
  for (const file of files ?? []) rules.push(...(await load(file, context)));
  return rules;
}
