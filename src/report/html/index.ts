/** A derivation as one HTML file, which has no script and loads nothing. */
import type { Step } from "../../derive/derivation.js";
import { type Cost, measureGrowth } from "../../evidence/cost/measure.js";
import type { Evidence } from "../../evidence/obligation.js";
import { bibtexOf } from "../bibtex.js";
import { listingOf, type Piece, piecesOf, type Row } from "../listing.js";
import { factsOf, type Outline, REPLAY_ADVICE, type Section } from "../outline.js";
import { costPlot } from "../plot.js";
import { printable } from "../printable.js";
import { inline, paragraphsOf } from "../prose.js";
import { runsOf } from "../text.js";
import { STYLE } from "./style.js";

const ENTITIES: Readonly<Record<string, string>> = { "<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;" };
const LINE_TAGS = { same: "span", added: "ins", removed: "del" } as const;
const PIECE_TAGS: Readonly<Partial<Record<Piece["kind"], string>>> = { keyword: "b", comment: "i" };

const escaped = (text: string): string => printable(text).replace(/[<>&"]/g, (sign) => ENTITIES[sign]);
const tag = (name: string, content: string, attributes = ""): string =>
  `<${name}${attributes && ` ${attributes}`}>${content}</${name}>`;

function highlighted(pieces: readonly Piece[]): string {
  return pieces
    .map(({ kind, text }) => (PIECE_TAGS[kind] ? tag(PIECE_TAGS[kind], escaped(text)) : escaped(text)))
    .join("");
}

const code = (text: string): string => tag("code", highlighted(piecesOf(text).flat()));
const prose = (text: string): string => inline(text, escaped, code);
const badge = (evidence: Evidence): string => tag("b", evidence, `class="${evidence}"`);
const aside = (words?: string): string => (words ? tag("p", escaped(words), 'class="aside"') : "");
const ruleOf = ({ rule, target }: Step): string => escaped(rule) + (target ? ` (${code(target)})` : "");
const link = ({ number }: Step, words: string): string => tag("a", words, `href="#step-${number}"`);

function line(name: string, indent: number, content: string): string {
  return tag(name, `${" ".repeat(indent)}${content}\n`, indent > 0 ? `style="--i:${indent}"` : "");
}

const lineOf = (row: Row | "gap"): string =>
  row === "gap" ? tag("span", "⋯\n", 'class="gap"') : line(LINE_TAGS[row.change], row.indent, highlighted(row.pieces));

const listing = (lines: readonly string[]): string => tag("pre", tag("code", lines.join("")));

function evidenceOf(step: Step): string[] {
  const conditions = step.conditions.map(({ claim, evidence, by }) =>
    tag("li", `${prose(claim)} ${tag("small", `(${badge(evidence)}: ${escaped(by)})`)}`),
  );
  return [
    tag("p", `${step.title ? `By ${ruleOf(step)}. ` : ""}${prose(step.summary)}`),
    tag("p", `Evidence: ${badge(step.evidence)}; ${runsOf(step)}.`),
    conditions.length > 0 ? tag("ul", conditions.join("\n")) : "",
  ];
}

function sectionOf(section: Section, { listings }: Outline): string {
  const { step, base, omission } = section;
  const parts = [
    tag("h2", `${link(step, `Step ${step.number}`)}: ${step.title ? prose(step.title) : ruleOf(step)}`),
    ...paragraphsOf(step.prose).map((words) => tag("p", prose(words))),
    ...(step.number > 0 ? evidenceOf(step) : []),
    base && base.number < step.number - 1 ? tag("p", `The marks show the changes since step ${base.number}.`) : "",
    listing(listingOf(section, listings).map(lineOf)),
  ];
  return aside(omission) + tag("section", parts.filter(Boolean).join("\n"), `id="step-${step.number}"`);
}

function overview(steps: readonly Step[], costs: readonly Cost[]): string {
  const row = (name: string, cells: readonly string[]): string =>
    tag("tr", cells.map((cell) => tag(name, cell)).join(""));
  const rows = steps.map((step, i) =>
    row("td", [
      String(step.number),
      link(step, escaped(step.rule)) + (step.title ? `: ${prose(step.title)}` : ""),
      step.number > 0 ? badge(step.evidence) : "",
      escaped(costs[i].growth),
    ]),
  );
  const head = tag("thead", row("th", ["Step", "Rule", "Evidence", "Measured growth"]));
  const plot = costPlot(steps.map(({ number }, i) => ({ label: `step ${number}`, cost: costs[i] })));
  const caption =
    "The steps of the worst run that a quick search found at each size: measured, and not proved. " +
    "<code>derivant cost</code> searches harder.";
  const figure = plot ? tag("figure", plot + tag("figcaption", caption)) : tag("p", "No cost could be measured.");
  return `${figure}\n${tag("nav", tag("table", head + tag("tbody", rows.join("\n"))))}`;
}

function header(outline: Outline): string {
  const facts = [
    ...factsOf(outline).map(([label, value]) => [label, escaped(value)]),
    ["SHA-256", tag("code", outline.record.hash)],
  ];
  const list = facts.map(([label, value]) => tag("dt", label) + tag("dd", value)).join("\n");
  return tag("header", `${tag("h1", prose(outline.title))}\n${tag("dl", list)}`);
}

function footer(outline: Outline): string {
  const advice = inline(REPLAY_ADVICE, escaped, (words) => tag("code", words));
  const entry = listing(bibtexOf(outline).map((text) => line("span", 0, escaped(text))));
  return tag("footer", [tag("h2", "To cite"), tag("p", advice), entry].join("\n"), 'id="cite"');
}

export function formatHtml(outline: Outline, onProgress?: (activity: string) => void): string {
  const steps = outline.sections.map(({ step }) => step);
  const costs = measureGrowth(
    steps.map(({ program }) => program),
    { effort: "quick", onProgram: (i) => onProgress?.(`measuring step ${steps[i].number}`) },
  );
  const main = [
    overview(steps, costs),
    steps.some(({ number }) => number > 0)
      ? tag("label", '<input type="checkbox" id="removed" checked> Show the lines that each step removes')
      : "",
    ...outline.sections.map((section) => sectionOf(section, outline)),
    aside(outline.omission),
    outline.refusal ? tag("p", prose(outline.refusal), 'class="refusal"') : "",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${inline(outline.title, escaped, escaped)}</title>
<style>${STYLE}</style>
</head>
<body>
${header(outline)}
${tag("main", main.filter(Boolean).join("\n"))}
${footer(outline)}
</body>
</html>
`;
}
