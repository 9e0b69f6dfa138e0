/** A derivation as LaTeX: a whole document, or a fragment to `\input`. Both are plain ASCII. */
import type { Step } from "../../derive/derivation.js";
import { bibtexOf } from "../bibtex.js";
import { isRemoved, listingOf, piecesOf, type Row } from "../listing.js";
import { factsOf, type Outline, REPLAY_ADVICE, type Section } from "../outline.js";
import { oneLine } from "../printable.js";
import { inline, paragraphsOf } from "../prose.js";
import { runsOf } from "../text.js";
import { MACROS, PREAMBLE } from "./macros.js";
import { latexCode, latexText, typewriter } from "./text.js";

const LINE_MACROS = { same: "Same", added: "Added", removed: "Removed" } as const;
/** No page ends within this many lines of either end of a listing. */
const KEPT_LINES = 3;
const DEEPEST = 100;

const text = (words: string): string => latexText(oneLine(words));
const code = (source: string): string => latexCode(piecesOf(source).flat());
const prose = (words: string): string => inline(words, latexText, code);
const paragraph = (tex: string): string => `\\DerivantText{${tex}}`;
const aside = (words?: string): string[] => (words ? ["\\bigskip", paragraph(`\\textit{${text(words)}}`)] : []);

/** From the file's name, so that a paper can hold several derivations. */
function labelPrefix({ fileName, record }: Outline): string {
  const stem = fileName.replace(/\.(alg|steps)$/i, "");
  return /^[a-z\d][\w .-]*$/i.test(stem) ? stem.replace(/[^a-z\d]/gi, "-") : record.hash.slice(0, 8);
}

function lineOf(row: Row | "gap"): string {
  if (row === "gap") return "\\DerivantGap";
  return `\\Derivant${LINE_MACROS[row.change]}{${Math.min(row.indent, DEEPEST)}}{${latexCode(row.pieces)}}`;
}

function listing(section: Section, { listings }: Outline): string[] {
  const rows = listingOf(section, listings).filter((row) => listings === "changes" || !isRemoved(row));
  const isKept = (i: number): boolean => i < rows.length - 1 && (i < KEPT_LINES - 1 || i >= rows.length - KEPT_LINES);
  return ["\\nobreak\\medskip", ...rows.map((row, i) => lineOf(row) + (isKept(i) ? "\\nobreak" : ""))];
}

function evidence(step: Step): string[] {
  const applied = step.title ? `${ruleOf(step)}. ` : "";
  return [
    paragraph(
      `${applied && `By ${applied}`}${prose(step.summary)} Evidence: \\DerivantEvidence{${step.evidence}}; ${runsOf(step)}.`,
    ),
    ...step.conditions.map(
      ({ claim, evidence: label, by }) => `\\DerivantCondition{${prose(claim)}}{${label}}{${text(by)}}`,
    ),
  ];
}

const ruleOf = ({ rule, target }: Step): string => text(rule) + (target ? ` {\\normalfont(${code(target)})}` : "");

function sectionOf(section: Section, outline: Outline): string[] {
  const { step, base, omission } = section;
  const heading = step.title ? prose(step.title) : step.number === 0 ? "The source" : ruleOf(step);
  const isFar = base && base.number < step.number - 1;
  return [
    "",
    ...aside(omission),
    `\\DerivantStep{${step.number}}{${labelPrefix(outline)}:${step.number}}{${heading}}`,
    ...paragraphsOf(step.prose).map((words) => paragraph(prose(words))),
    ...(step.number > 0 ? evidence(step) : []),
    ...(isFar ? ["\\smallskip", paragraph(`The marks show the changes since step~${base.number}.`)] : []),
    ...listing(section, outline),
  ];
}

function citation(outline: Outline): string[] {
  const { hash } = outline.record;
  const entry = bibtexOf(outline).map((line) => {
    const set = line.trim().split(hash).map(typewriter).join(`\\DerivantHash{${hash}}`);
    return `  \\DerivantSame{${line.startsWith(" ") ? 2 : 0}}{\\footnotesize${set}}`;
  });
  return [
    "\\DerivantCitation{%",
    ...factsOf(outline).map(([label, value]) => `  \\DerivantFact{${label}}{${text(value)}}`),
    `  \\DerivantFact{SHA-256}{{\\small\\DerivantHash{${hash}}}}\\smallskip`,
    `  ${paragraph(inline(REPLAY_ADVICE, latexText, typewriter))}`,
    `${entry.join("\n")}}`,
  ];
}

/** TeX reads a line into a buffer of fixed size, so a very long one is cut before a command. */
const folded = (line: string): string =>
  line.startsWith("%") ? line : line.replace(/.{2000,}?(?:(?<!\\)(?=\\[a-z])|(?<=[a-z] )(?=[a-z]))/gi, "$&%\n");

export function formatLatex(outline: Outline, isFragment = false): string {
  const body = [
    ...outline.sections.flatMap((section) => sectionOf(section, outline)),
    "",
    ...aside(outline.omission),
    ...(outline.refusal ? ["\\bigskip", paragraph(`\\textbf{${prose(outline.refusal)}}`)] : []),
    ...citation(outline),
  ];
  const entry = bibtexOf(outline).map((line) => `% ${line}`);
  const title = `{\\centering\\LARGE ${prose(outline.title)}\\par}\\bigskip`;
  const lines = isFragment
    ? [...entry, MACROS, ...body]
    : [...entry, PREAMBLE, MACROS, "\\begin{document}", title, ...body, "\\end{document}"];
  return `${lines.map(folded).join("\n")}\n`;
}
