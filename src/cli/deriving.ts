/** What `derive` does with files: it reads a program or a script, saves a script, and tells of a refusal. */
import { realpathSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import type { Derivation, Refused } from "../derive/derivation.js";
import { derive } from "../derive/derive.js";
import { withOwnRules } from "../derive/own-rules.js";
import { isScriptFile } from "../derive/script/plan.js";
import { runScript } from "../derive/script/run.js";
import { scriptOf } from "../derive/script/save.js";
import { RULES } from "../rules/index.js";
import { InputError } from "../syntax/errors.js";
import type { Context } from "./context.js";
import { loadOwnRules } from "./own-rules.js";
import { solverFor } from "./solver.js";

export interface Request {
  readonly pass?: readonly string[];
  readonly rules?: readonly string[];
  readonly smt?: string;
}

/** Standard input has no name to tell by. No program has a line like this. */
const ORIGIN = /^[ \t]*from[ \t]*["“]/m;

export const isScript = (file: string, text: string): boolean =>
  isScriptFile(file) || (!/\.alg$/i.test(file) && ORIGIN.test(text));

/** `onRead` hears of each file before it is read. `known` is the file's text, if it has been read already. */
export async function deriveFile(
  file: string,
  { pass: passes, rules: ruleFiles = [], smt }: Request,
  context: Context,
  onRead: (file: string) => void,
  known?: string,
): Promise<Derivation> {
  const read = (path: string): string => (onRead(path), context.readSource(path));
  ruleFiles.forEach((path) => onRead(path));
  const text = known ?? read(file);
  const rules = await loadOwnRules(ruleFiles, context);
  const onProgress = (activity: string): void => context.progress(activity);
  const options = { fileName: context.nameOf(file), solver: solverFor(context, smt), onProgress };
  if (!isScript(file, text)) return derive(text, { ...options, passes }, withOwnRules(RULES, rules));
  if (passes) throw new InputError("a script names its own steps", undefined, "write the rule in it, without --pass");
  return runScript(text, { ...options, read, rules });
}

function realPath(file: string, context: Context): string {
  try {
    return realpathSync(context.pathOf(file));
  } catch {
    return context.pathOf(file);
  }
}

/** Keeps an option from writing over one of the `others`. */
export function requireApart(
  option: string,
  file: string | undefined,
  others: readonly string[],
  context: Context,
): void {
  if (file === undefined || file === "-") return;
  if (others.some((other) => realPath(other, context) === realPath(file, context))) {
    throw new InputError(`${option} would write over ${file}, which this command uses`, undefined, "name another file");
  }
}

export function saveScript(derivation: Derivation, file: string, context: Context): void {
  const from = relative(dirname(context.pathOf(file)), context.pathOf(derivation.source.name));
  context.write(file, scriptOf(derivation, { from: from.replaceAll(sep, "/") }));
}

/** The script's line comes first, then any list or command that the reason ends with, and then the code at issue. */
export function tellRefusal({ rule, reason, span, scriptSpan }: Refused, context: Context): void {
  const [headline, ...details] = reason.split("\n");
  context.tell(`${rule} ${rule === "expect" ? "fails" : "is refused"}: ${headline}`, scriptSpan ?? span);
  if (details.length > 0) context.io.stderr.write(`${details.join("\n")}\n`);
  if (scriptSpan && span) context.tell("this is the code at issue", span);
  context.raiseStatus(1);
}
