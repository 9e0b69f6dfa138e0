/** Runs scripts on files that are held in memory. */
import { z3 } from "../../src/cli/z3-host.js";
import { runScript, type ScriptOptions } from "../../src/derive/script/run.js";
import { InputError, placeOf } from "../../src/syntax/errors.js";

export function reading(files: Record<string, string>) {
  return (path: string): string => {
    if (Object.hasOwn(files, path)) return files[path];
    throw new InputError(`cannot read ${path}`);
  };
}

/** `commands` start from `program`, on the script's second line. */
export function scripted(
  program: string,
  commands: string,
  { files = {}, ...options }: Partial<ScriptOptions> & { files?: Record<string, string> } = {},
) {
  const read = reading({ "p.alg": program, ...files });
  const derivation = runScript(`from "p.alg"\n${commands}`, { fileName: "t.steps", read, solver: z3, ...options });
  const { steps, refused } = derivation;
  return {
    ...derivation,
    rules: steps.slice(1).map(({ rule }) => rule),
    evidence: steps.slice(1).map(({ evidence }) => evidence),
    /** The last program on one line. */
    last: steps.at(-1)!.text.replace(/\s+/g, " "),
    reason: refused?.reason,
    line: refused?.scriptSpan && placeOf(refused.scriptSpan).line,
  };
}
