/** `npm run mutation`: the whole mutation test, as the table in docs/proofs.md. */
import { printProgram } from "../../src/syntax/print.js";
import { SUBJECTS, judge, mutantsOf } from "./mutation.js";

const row = (name: string, verdicts: ReturnType<typeof judge>[]) => {
  const [wrong, others] = [true, false].map((isWrong) => verdicts.filter((verdict) => verdict.isWrong === isWrong));
  const counts = [
    verdicts,
    wrong,
    wrong.filter((v) => v.isProved),
    wrong.filter((v) => v.isCaught),
    others.filter((v) => v.isProved),
  ];
  console.log(`| ${[name, ...counts.map(({ length }) => length)].join(" | ")} |`);
};

console.log(
  "| program | mutants | wrong | wrong and proved | caught by `check` | harmless and proved |\n|---|---|---|---|---|---|",
);
const chosen = SUBJECTS.filter(({ name }) => name.match(process.argv[2] ?? ""));
const all = chosen.flatMap(({ name, load, isVerified, mutants }) => {
  const original = load();
  const verdicts = mutantsOf(original, mutants, 1).map((mutant) => {
    const verdict = judge(original, mutant, isVerified);
    if (verdict.isWrong && verdict.isProved) {
      console.error(`Proved, but wrong:\n${printProgram(mutant)}`);
      process.exitCode = 1;
    }
    return verdict;
  });
  row(name, verdicts);
  return verdicts;
});
row("all", all);
