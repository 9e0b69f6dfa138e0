/** What the tests of the longer scripts in examples/ share. */
import { readFileSync } from "node:fs";
import { z3 } from "../../src/cli/z3-host.js";
import { runScript } from "../../src/derive/script/run.js";
import { seeded } from "../../src/evidence/draft.js";
import { interpreter } from "../../src/run/interpreter.js";
import type { Inputs } from "../../src/run/outcome.js";
import type { Program } from "../../src/syntax/tree.js";
import { ROOT } from "./cli.js";
import { wordsUpTo } from "./matchers.js";

export function deriveExample(name: string) {
  const fileName = `${ROOT}examples/${name}.steps`;
  const read = (path: string) => readFileSync(path, "utf8");
  const derivation = runScript(read(fileName), { fileName, read, solver: z3 });
  if (derivation.refused) throw new Error(derivation.refused.reason);
  const { steps } = derivation;
  return { steps, last: steps.at(-1)!.program, titled: (title: string) => steps.find((step) => step.title === title)! };
}

/** All short patterns and texts over two letters, and then longer ones in which the text is rich in partial matches. */
export function patternsAndTexts(): [string, string][] {
  const random = seeded(7);
  const small = wordsUpTo(4).flatMap((p) => wordsUpTo(6).map((t): [string, string] => [p, t]));
  const large = Array.from({ length: 300 }, (): [string, string] => {
    const letter = () => "aabc"[random(4)];
    const p = Array.from({ length: 1 + random(12) }, letter).join("");
    return [p, Array.from({ length: 10 }, () => p.slice(0, random(p.length + 1)) + letter()).join("")];
  });
  return [...small, ...large];
}

/** Runs the program, and gives its result and the indices at which it compared the input `name`. */
export function tracing(program: Program, name: string) {
  const run = interpreter(program);
  return (inputs: Inputs) => {
    const outcome = run(inputs, { trace: true });
    const positions = outcome.trace!.flatMap(({ cells }) =>
      cells.filter(([input]) => input === name).map(([, at]) => at),
    );
    return { result: outcome.kind === "answer" ? outcome.result : outcome.message, positions };
  };
}
