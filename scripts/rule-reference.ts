// Writes docs/rules.md from the rules' own descriptions, running each example.
import { writeFileSync } from "node:fs";
import { z3 } from "../src/cli/z3-host.js";
import { exampleOf } from "../src/derive/script/example.js";
import { referencePage } from "../src/report/reference.js";
import { RULES } from "../src/rules/index.js";

const entries = RULES.map((rule) => ({ rule, example: exampleOf(rule, { solver: z3 }) }));
for (const { rule, example } of entries) {
  if (example?.refused) throw new Error(`${rule.name} refuses its example: ${example.refused.reason}`);
}
writeFileSync(new URL("../docs/rules.md", import.meta.url), referencePage(entries));
