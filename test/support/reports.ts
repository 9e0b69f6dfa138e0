/** What must hold of the reports of an example. Its own test calls this, so that it is derived only once. */
import { expect, test } from "vitest";
import type { Step } from "../../src/derive/derivation.js";
import { formatReport } from "../../src/report/formats.js";
import { build, hasTex, tellIfNoTex } from "./tex.js";

export function itFitsInReports(name: string, steps: () => readonly Step[]): void {
  const report = (format) =>
    formatReport({ source: { name: `${name}.alg`, text: steps()[0].text }, steps: steps() }, "derivant", { format });

  test(`the HTML of ${name} is under 500 KB`, () => expect(Buffer.byteLength(report("html"))).toBeLessThan(500_000));

  tellIfNoTex(`building the LaTeX of ${name}`);
  test.skipIf(!hasTex)(`the LaTeX of ${name} builds, with every character and within the margins`, () => {
    const { problems, text } = build({ "main.tex": report("latex") });
    expect(problems).toEqual([]);
    expect(text).toContain(`Step ${steps().length - 1}.`);
    expect(text).not.toContain("U+");
  });
}
