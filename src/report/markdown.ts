/** A derivation as Markdown, in GitHub's dialect. */
import type { Step } from "../derive/derivation.js";
import { bibtexOf } from "./bibtex.js";
import { plainListingOf, SIGNS } from "./listing.js";
import { factsOf, type Outline, REPLAY_ADVICE, type Section } from "./outline.js";
import { oneLine, printable } from "./printable.js";
import { inline, paragraphsOf } from "./prose.js";
import { runsOf } from "./text.js";

const ENTITIES: Readonly<Partial<Record<string, string>>> = { "<": "&lt;", ">": "&gt;", "&": "&amp;" };
/** What could begin markup, a formula, a template's tag, a bare link or an emoji. */
const MARKUP = /[<>&\\`*_[\]#|~$@{}]|:(?=\/\/|[\w+-]+:)|(?<=www)\./gi;

const escaped = (text: string): string => text.replace(MARKUP, (sign) => ENTITIES[sign] ?? `\\${sign}`);

/** More backquotes than any run of them in the text. */
function fenceFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return "`".repeat(Math.max(least, longest + 1));
}

function code(text: string): string {
  const [fence, padding] = [fenceFor(text, 1), text.includes("`") ? " " : ""];
  return fence + padding + text + padding + fence;
}

/** At its start, a line could also become a list, a rule or a heading's underline. Code next to code would merge. */
function prose(text: string): string {
  return inline(text, (part) => escaped(part) || "\0", code)
    .replace(/^\0|\0$/g, "")
    .replaceAll("\0", " ")
    .replace(/^[-+=]|(?<=^\d+)[.)](?= |$)/, "\\$&");
}

function block(language: string, lines: readonly string[]): string {
  const content = lines.map((line) => line.trimEnd()).join("\n");
  const fence = fenceFor(content, 3);
  return `${fence}${language}\n${content}\n${fence}`;
}

const ruleOf = ({ rule, target }: Step): string => escaped(rule) + (target ? ` (${code(oneLine(target))})` : "");

function evidence(step: Step): string[] {
  const conditions = step.conditions.map(
    ({ claim, evidence: label, by }) => `- ${prose(claim)} (${label}: ${escaped(oneLine(by))})`,
  );
  return [
    `${step.title ? `By ${ruleOf(step)}. ` : ""}${prose(step.summary)}`,
    `Evidence: **${step.evidence}**; ${runsOf(step)}.`,
    conditions.join("\n"),
  ];
}

/** GitHub has no colours for the language, and Pascal's come closest. */
function listing(section: Section, { listings }: Outline): string[] {
  const { step, base } = section;
  if (listings === "full" || !base) return [block("pascal", [printable(step.text)])];
  const lines = plainListingOf(section, listings).map((row) =>
    row === "gap" ? "  …" : `${SIGNS[row.change]} ${row.text}`,
  );
  return [base.number < step.number - 1 ? `The changes since step ${base.number}:` : "", block("diff", lines)];
}

const aside = (words?: string): string => (words ? `_${escaped(words)}_` : "");

function sectionOf(section: Section, outline: Outline): string[] {
  const { step, omission } = section;
  return [
    aside(omission),
    `## Step ${step.number}: ${step.title ? prose(step.title) : ruleOf(step)}`,
    ...paragraphsOf(step.prose).map(prose),
    ...(step.number > 0 ? evidence(step) : []),
    ...listing(section, outline),
  ];
}

export function formatMarkdown(outline: Outline): string {
  const facts = factsOf(outline).map(([label, value]) => `- ${label}: ${escaped(oneLine(value))}`);
  const blocks = [
    `# ${prose(outline.title)}`,
    [...facts, `- SHA-256: ${code(outline.record.hash)}`].join("\n"),
    ...outline.sections.flatMap((section) => sectionOf(section, outline)),
    aside(outline.omission),
    outline.refusal ? `> ${prose(outline.refusal)}` : "",
    "## To cite",
    REPLAY_ADVICE,
    block("bibtex", bibtexOf(outline)),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
