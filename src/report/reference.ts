/** The reference of the rules, made of their own descriptions and of their examples as they run. */
import { type Derivation, lastStep } from "../derive/derivation.js";
import { usageOf } from "../derive/rule-names.js";
import type { Rule } from "../rules/rule.js";

/** A rule, and the derivation of its example if it has one. */
export interface Entry {
  readonly rule: Rule;
  readonly example?: Derivation;
}

const indented = (text: string): string => text.trimEnd().replace(/^(?=.)/gm, "  ");
const stepOf = ({ name, example }: Rule): string => example.step ?? name;
const sentence = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase()).replace(/\.?$/, ".");

export function listRules(rules: readonly Rule[]): string {
  const width = Math.max(...rules.map(({ name }) => name.length));
  return rules.map(({ name, summary }) => `${name.padEnd(width)}  ${summary}\n`).join("");
}

function outcomeOf(example: Derivation): string {
  if (example.refused) return `is refused: ${example.refused.reason}`;
  return `gives (${lastStep(example).evidence}):\n${indented(lastStep(example).text)}`;
}

export function describeRule({ rule, example }: Entry): string {
  const parameters = (rule.parameters ?? []).map(({ keyword, meaning }) => `\n    ${keyword}: ${meaning}`);
  const sections = [
    `${rule.name}: ${rule.summary}`,
    `Schema:\n${indented(rule.schema)}`,
    `Conditions:\n${rule.conditions.map((condition) => `  - ${condition}`).join("\n") || "  none"}`,
    `In a script:\n  ${usageOf(rule)}${parameters.join("")}`,
  ];
  if (example) {
    sections.push(
      `Example:\n${indented(example.steps[0].text)}`,
      `The step\n${indented(stepOf(rule))}`,
      outcomeOf(example),
    );
  }
  return `${sections.join("\n\n")}\n`;
}

const fenced = (language: string, text: string): string => `\`\`\`${language}\n${text.trimEnd()}\n\`\`\``;

/** Escapes what Markdown would take for markup, outside the text's own backquotes. */
const escaped = (text: string): string =>
  text.replace(/`[^`]*`|[*_<|]/g, (part) => (part[0] === "`" ? part : `\\${part}`));

function sectionFor({ rule, example }: Entry): string[] {
  const parameters = (rule.parameters ?? []).map(({ keyword, meaning }) => `- \`${keyword}\`: ${escaped(meaning)}`);
  const conditions = rule.conditions.map((condition) => `- ${escaped(condition)}`);
  return [
    `## ${rule.name}`,
    escaped(sentence(rule.summary)),
    fenced("text", rule.schema),
    ...(conditions.length > 0 ? ["Conditions:", conditions.join("\n")] : []),
    ...(parameters.length > 0 ? ["In a script:", fenced("text", usageOf(rule)), parameters.join("\n")] : []),
    ...(example
      ? [
          "For example, from",
          fenced("text", example.steps[0].text),
          "the step",
          fenced("steps", stepOf(rule)),
          `gives, with evidence \`${lastStep(example).evidence}\`:`,
          fenced("text", lastStep(example).text),
        ]
      : []),
  ];
}

export function referencePage(entries: readonly Entry[]): string {
  const blocks = [
    "# Rules",
    "<!-- Written by `npm run docs:rules` from the rules in src/rules/. Edit those, not this page. -->",
    "Every step promises the same: on each input that meets `requires` and on which the old program ends without a\n" +
      "fault, the new one ends without a fault, returns the same and prints the same. A rule that cannot establish a\n" +
      "condition refuses, and names it. Use a rule with `derive --pass RULE` or in [a script](scripts.md);\n" +
      "`derivant rules RULE` prints its section of this page. You can also [add your own](own-rules.md).",
    entries.map(({ rule }) => `- [${rule.name}](#${rule.name}) ${escaped(rule.summary)}`).join("\n"),
    ...entries.flatMap(sectionFor),
  ];
  return `${blocks.join("\n\n")}\n`;
}
