import { readFileSync } from "node:fs";
import { marked } from "marked";
import { describe, expect, test } from "vitest";
import { formatReport } from "../../src/report/formats.js";
import { derivant, ROOT } from "../support/cli.js";
import { ATTACKS, hostileDerivation } from "../support/hostile.js";
import { derived, recorded, SUM, TOOL } from "../support/records.js";

const derivation = derived();
const hostile = hostileDerivation();
const { hash } = recorded();
const report = (format, options = {}) => formatReport(derivation, TOOL, { format, ...options });

const tagsIn = (html) => new Set(Array.from(html.matchAll(/<([^\s/>]+)/g), ([, name]) => name));
const ENTITIES = { lt: "<", gt: ">", quot: '"', "#39": "'", amp: "&" };
const textIn = (html) => html.replace(/<[^>]*>/g, "").replace(/&(lt|gt|quot|#39|amp);/g, (_, name) => ENTITIES[name]);

describe.each(["text", "diff", "markdown", "latex", "html"])("%s", (format) => {
  test("has the record's hash and the weakest evidence, whichever steps it shows", () => {
    for (const steps of [undefined, "1"]) {
      expect(report(format, { steps })).toContain(hash);
      expect(report(format, { steps })).toMatch(/weakest evidence\W+(is |dt><dd>)?assumed/i);
    }
  });

  test("shows the chosen steps, and says what it leaves out", () => {
    const chosen = report(format, { steps: "last,0" });
    expect(chosen).toContain("Steps 1 to 3 are not shown (inlining, replacement; weakest evidence: assumed).");
    expect(chosen).toContain("total");
    expect(chosen).not.toContain("No call");
    expect(report(format, { steps: "0-1" })).not.toContain("total");
  });

  test("has whole listings, or only the lines near a change", () => {
    expect(report(format, { steps: "3", listings: "full" })).toContain("algorithm");
    expect(report(format, { steps: "3", listings: "changes" })).not.toContain("algorithm");
  });

  test("lets no control character through", () => {
    expect(formatReport(hostile, TOOL, { format })).not.toMatch(/[^\P{Cc}\n\t]|\u202e/u);
  });
});

test.each(["markdown", "latex", "html"])("%s has a BibTeX entry, and tells of a refusal", (format) => {
  expect(report(format)).toContain(`@misc{derivant-${hash.slice(0, 12)},`);
  expect(report(format)).toContain(`note = {SHA-256 ${hash}}`);
  expect(formatReport(hostile, TOOL, { format })).toContain("The derivation stops short at inlining");
});

describe("Markdown, as a parser reads it", () => {
  const blocks = (text, language) => marked.lexer(text).filter(({ lang }) => lang === language);

  test("has each program whole", () => {
    expect(blocks(report("markdown"), "pascal").map(({ text }) => `${text}\n`)).toEqual(
      derivation.steps.map(({ text }) => text),
    );
  });

  test("has changes as diffs", () => {
    const [{ text }] = blocks(report("markdown", { steps: "3", listings: "changes" }), "diff");
    expect(text.split("\n").filter((line) => /^[-+]/.test(line))).toEqual(["-   return s", "+   return 2 * s - s"]);
  });

  test("keeps users' text as text", () => {
    const markdown = formatReport(hostile, TOOL, { format: "markdown" });
    const html = marked.parse(markdown);
    expect(tagsIn(html)).toEqual(new Set("h1 h2 p ul li pre code strong blockquote".split(" ")));
    const paragraphs = Array.from(html.matchAll(/<p>(.*)<\/p>/g), ([, content]) => textIn(content));
    expect(paragraphs.slice(0, ATTACKS.length)).toEqual(ATTACKS);
    expect(textIn(html)).toContain(`Step 1: ${ATTACKS[1]}\n`);
    expect(html).toContain("<code>a</code> <code>&lt;b&gt;</code> and one ` more");
    expect(blocks(markdown, "pascal")).toHaveLength(hostile.steps.length);
  });
});

describe("HTML", () => {
  test("has an anchor, the conditions and a diff for each step, and the plot", () => {
    const html = report("html");
    const sections = Array.from(html.matchAll(/<section id="step-(\d)">([^]*?)<\/section>/g));
    expect(sections.map(([, number]) => number)).toEqual(["0", "1", "2", "3", "4"]);
    derivation.steps.forEach(({ text, conditions }, i) => {
      const [listing] = /<pre>[^]*<\/pre>/.exec(sections[i][2]);
      expect(textIn(listing.replace(/<del[^]*?<\/del>/g, ""))).toBe(text);
      for (const { claim } of conditions) expect(textIn(sections[i][2])).toContain(claim.replaceAll("`", ""));
    });
    expect(sections[3][2].match(/<(ins|del)[^]*?<\/\1>/g).map(textIn)).toEqual([
      "  return s\n",
      "  return 2 * s - s\n",
    ]);
    expect(html.match(/<polyline/g)).toHaveLength(5);
  });

  test("loads nothing, and keeps users' text as text", () => {
    const html = formatReport(hostile, TOOL, { format: "html" });
    const usual = tagsIn(report("html"));
    expect([...tagsIn(html)].filter((name) => !usual.has(name))).toEqual([]);
    expect(html.match(/<[^>]*>/g).join()).not.toMatch(/<script|<link|src=|href="[^#]|onerror/);
    for (const attack of ATTACKS) expect(textIn(html).split(attack).length).toBeGreaterThan(2);
  });
});

describe("the command", () => {
  const derive = (options) =>
    derivant(["derive", "s.alg", "--pass", "inlining", ...options.split(" ")], { files: { "s.alg": SUM } });

  test("writes a report of the chosen steps", async () => {
    const { status, stdout, cwd } = await derive("--format latex --fragment --steps 1- --listings changes --out s.tex");
    const tex = readFileSync(`${cwd}/s.tex`, "utf8");
    expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
    expect(tex.match(/^\\DerivantStep\{.*?\}\{.*?\}/gm)).toEqual(["\\DerivantStep{1}{s:1}"]);
    expect(tex).not.toMatch(/documentclass|usepackage|\{document\}/);
  });

  test.each([
    ["--steps 2", "there is no step 2: the last is step 1"],
    ["--steps 1-0", "`1-0` is no step and no range"],
    ["--steps 0,,1", "`` is no step"],
    ["--steps one", "`one` is no step"],
    ["--json --steps 1", "a record holds every step"],
    ["--format html --fragment", "only LaTeX comes as a fragment"],
    ["--final --steps 1", "cannot be used with"],
    ["--listings some", "full, changes"],
    ["--format markdown --out s.alg", "would write over s.alg"],
  ])("refuses %s", async (options, message) => {
    const { status, stdout, stderr } = await derive(options);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain(message);
  });

  test("tells of a refusal, and not of the chosen step that it kept from being taken", async () => {
    const { status, stderr } = await derive("--pass tabulation --steps 1-2");
    expect(status).toBe(1);
    expect(stderr).toContain("tabulation is refused");
  });
});

test("CITATION.cff names this version", () => {
  const { version } = JSON.parse(readFileSync(`${ROOT}package.json`, "utf8"));
  expect(readFileSync(`${ROOT}CITATION.cff`, "utf8")).toContain(`\nversion: ${version}\n`);
});
