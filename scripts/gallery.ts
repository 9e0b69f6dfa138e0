// Runs the scripts in examples/ and writes their figures into docs/gallery.md, between the marks that it has for each.
// With names, as in `npm run docs:gallery -- bird-kmp`, only those are run again.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import { z3 } from "../src/cli/z3-host.js";
import type { Step } from "../src/derive/derivation.js";
import { runScript } from "../src/derive/script/run.js";
import { type Cost, measureGrowth } from "../src/evidence/cost/measure.js";
import { weakest } from "../src/evidence/obligation.js";
import { describeInput } from "../src/report/cost.js";
import { counted } from "../src/syntax/wording.js";

const pathOf = (file: string): string => fileURLToPath(new URL(`../${file}`, import.meta.url));
const read = (path: string): string => readFileSync(path, "utf8");
const PAGE = pathOf("docs/gallery.md");
const MARKED = /<!-- ([\w-]+)\.steps -->[^]*?<!-- end -->/g;

/** A stage is a step with a title and the untitled ones after it. The source stands alone. */
function stagesOf(steps: readonly Step[]): Step[][] {
  const stages: Step[][] = [];
  for (const step of steps) {
    if (step.title || step.number < 2) stages.push([]);
    stages.at(-1)!.push(step);
  }
  return stages;
}

function rowOf(stage: readonly Step[], { growth }: Cost): string {
  const [first, last] = [stage[0], stage.at(-1)!];
  const numbers = first === last ? first.number : `${first.number}–${last.number}`;
  const rules = [...new Set(stage.map(({ rule }) => rule))].join(", ");
  const evidence = first.number === 0 ? "" : weakest(stage.map((step) => step.evidence));
  return `| ${[numbers, first.title?.replaceAll("|", "\\|") ?? "", rules, evidence, growth].join(" | ")} |`;
}

function figuresOf(name: string): string {
  const fileName = pathOf(`examples/${name}.steps`);
  const { steps, refused } = runScript(read(fileName), { fileName, read, solver: z3 });
  if (refused) throw new Error(`${name}.steps stops at ${refused.rule}: ${refused.reason}`);
  const stages = stagesOf(steps);
  const costs = measureGrowth(stages.map((stage) => stage.at(-1)!.program));
  const taken = steps.slice(1);
  const count = (rule: string): string => counted(taken.filter((step) => step.rule === rule).length, rule);
  const labels = ["proved", "tested", "assumed"].flatMap((label) => {
    const share = taken.filter(({ evidence }) => evidence === label).length;
    return share === 0 ? [] : `${share === taken.length ? "all" : share} ${label}`;
  });
  const [before, after] = [costs[0], costs.at(-1)!].map(
    ({ growth, exponent, worst }) =>
      `**${growth}** (exponent ${exponent?.toFixed(2)}, on \`${describeInput(worst!)}\`)`,
  );
  return [
    `[${name}.steps](../examples/${name}.steps) takes ${counted(taken.length, "step")}, with ${count("replacement")} and ` +
      `${count("annotation")}: ${labels.join(", ")}.\nGrowth goes from ${before}\nto ${after}.`,
    [
      "| steps | stage | rules | evidence | growth |",
      "|-|-|-|-|-|",
      ...stages.map((stage, i) => rowOf(stage, costs[i])),
    ].join("\n"),
    `<details><summary>The last program</summary>\n\n\`\`\`\n${steps.at(-1)!.text}\`\`\`\n\n</details>`,
  ].join("\n\n");
}

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !existsSync(pathOf(`examples/${name}.steps`)));
if (unknown) throw new Error(`there is no examples/${unknown}.steps`);
// The page is saved after each script, since they take minutes in all.
for (const [, name] of read(PAGE).matchAll(MARKED)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  console.error(name);
  const section = `<!-- ${name}.steps -->\n\n${figuresOf(name)}\n\n<!-- end -->`;
  const page = read(PAGE).replace(MARKED, (old, other: string) => (other === name ? section : old));
  writeFileSync(PAGE, await format(page, { parser: "markdown" }));
}
