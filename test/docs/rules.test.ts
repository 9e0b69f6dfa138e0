import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { z3 } from "../../src/cli/z3-host.js";
import type { Derivation } from "../../src/derive/derivation.js";
import { exampleOf } from "../../src/derive/script/example.js";
import { planScript } from "../../src/derive/script/plan.js";
import { referencePage } from "../../src/report/reference.js";
import { RULES } from "../../src/rules/index.js";
import type { Rule } from "../../src/rules/rule.js";

const examples = new Map<Rule, Derivation | undefined>();

function example(rule: Rule): Derivation {
  if (!examples.has(rule)) examples.set(rule, exampleOf(rule, { solver: z3 }));
  return examples.get(rule)!;
}

test.each(RULES.map((rule) => [rule.name, rule] as const))("%s changes its example, with a proof", (name, rule) => {
  const { steps, refused } = example(rule);
  expect(refused?.reason).toBeUndefined();
  expect(steps.at(-1)).toMatchObject({ rule: name, evidence: "proved" });
  expect(steps.at(-1)!.text).not.toBe(steps[0].text);
});

test("docs/rules.md is what `npm run docs:rules` writes", () => {
  const page = referencePage(RULES.map((rule) => ({ rule, example: example(rule) })));
  expect(readFileSync("docs/rules.md", "utf8")).toBe(page);
});

test("the scripts in docs/scripts.md can be read", () => {
  const blocks = [...readFileSync("docs/scripts.md", "utf8").matchAll(/^```steps\n([^]*?)^```/gm)];
  expect(blocks.length).toBeGreaterThan(3);
  for (const [, text] of blocks) {
    const script = /^from /m.test(text) ? text : `from "a.alg"\n${text}`;
    expect(planScript(script, "a.steps", RULES, () => "algorithm a; skip").parts[0]).not.toEqual([]);
  }
});
