import { describe, expect, test } from "vitest";
import { formatReport } from "../../src/report/formats.js";
import { latexCode, latexText } from "../../src/report/latex/text.js";
import { piecesOf } from "../../src/report/listing.js";
import { hostileDerivation } from "../support/hostile.js";
import { derived, recorded, TOOL } from "../support/records.js";
import { build, hasTex, tellIfNoTex } from "../support/tex.js";

const hostile = hostileDerivation();
const latex = (derivation, options = {}) => formatReport(derivation, TOOL, { format: "latex", ...options });
const entryIn = (tex) => /^% @misc[^]*?^% \}/m.exec(tex)[0].replace(/^% /gm, "");
const squeezed = (text) => text.replace(/\s/g, "");

test.each([
  [
    "while j ≤ m do S ⇐ σ",
    String.raw`\DerivantKeyword{while} $j$ ${"$"}{\leq}$ $m$ \DerivantKeyword{do} $S$ ${"$"}{\Leftarrow}$ ${"$"}{\sigma}$`,
  ],
  ["(count i in s", String.raw`$($\DerivantKeyword{count} $i$ \DerivantKeyword{in} $s$`],
  ["(count)", String.raw`$(\mathit{count})$`],
])("%s is set with bold keywords and mathematical signs", (code, tex) => {
  expect(latexCode(piecesOf(code).flat())).toBe(tex);
});

test("a report is ASCII, in lines that TeX can read", () => {
  const tex = latex(hostile);
  expect(tex).toMatch(/^[\n -~]*$/);
  expect(Math.max(...tex.split("\n").map((line) => line.length))).toBeLessThan(5000);
});

tellIfNoTex("building LaTeX reports");

describe.skipIf(!hasTex)("pdflatex", () => {
  test("builds a document in which users' text stays text, and within the margins", () => {
    const { problems, text } = build({ "main.tex": latex(hostile) });
    expect(problems).toEqual([]);
    for (const words of [
      String.raw`\input{/no/such/file} \end{document} }}{ 100% $x$`,
      "<script>alert(1)</script>",
      "σ ≤",
      "U+4E2D",
    ]) {
      expect(squeezed(text)).toContain(squeezed(words));
    }
  });

  test("builds two fragments in a narrow paper, with their labels and their BibTeX entries", () => {
    const [a, b] = [latex(derived(), { fragment: true }), latex(hostile, { fragment: true, listings: "changes" })];
    const paper = String.raw`\documentclass[twocolumn]{article}
\begin{document}
Look at step \ref{sum:3}. \nocite{*}
\input{a}
\input{b}
\onecolumn\raggedright\bibliographystyle{plain}\bibliography{main}
\end{document}`;
    const files = { "main.tex": paper, "a.tex": a, "b.tex": b, "main.bib": `${entryIn(a)}\n${entryIn(b)}\n` };
    const { problems, text } = build(files, { withBibliography: true });
    expect(problems).toEqual([]);
    expect(text).toContain("Look at step 3.");
    expect(squeezed(text.split("References")[1])).toContain(recorded().hash);
  });

  test("sets every character of the alphabets and signs that users are likely to write", () => {
    const ranges = [
      [0x20, 0x52f],
      [0x1d00, 0x2bff],
      [0xfb00, 0xfb06],
      [0xff01, 0xff5e],
      [0x1d400, 0x1d410],
    ];
    const characters = ranges.flatMap(([from, to]) =>
      Array.from({ length: to - from + 1 }, (_, i) => String.fromCodePoint(from + i)),
    );
    const lines = characters.map(
      (character, i) => `${latexText(character)} \\textit{${latexText(`a${character}`)}}${i % 100 ? "" : "\n"}`,
    );
    const document = `\\documentclass{article}\\begin{document}\\raggedright\n${lines.join("\n")}\n\\end{document}`;
    expect(build({ "main.tex": document }).problems).toEqual([]);
  });
});
