/** Builds LaTeX with pdflatex, where there is one. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "./cli.js";

const MISSING = ["pdflatex", "bibtex", "pdftotext"].filter((program) => spawnSync(program, ["-v"]).error);
export const hasTex = MISSING.length === 0;

export function tellIfNoTex(what: string): void {
  if (!hasTex) process.stderr.write(`Skipped: ${what}, for want of ${MISSING.join(", ")}.\n`);
}

/** Builds main.tex. `problems` has errors, lines that pass the margin, missing characters and fonts made as bitmaps. */
export function build(files: Record<string, string>, { withBibliography = false } = {}) {
  const cwd = folderWith(files);
  const run = (program, ...args) => spawnSync(program, args, { cwd, encoding: "utf8" });
  const pdflatex = () => run("pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "main");
  pdflatex();
  const bibliography = withBibliography ? run("bibtex", "main").stdout : "";
  if (withBibliography) pdflatex();
  const log = readFileSync(join(cwd, "main.log"), "latin1") + bibliography;
  const problems = log.match(
    /^!.*\n.*|^Overfull.*|^Missing character.*|\S+\dpk>|^Warning--.*|.*error message.*|.*multiply.defined.*/gm,
  );
  return { problems: problems ?? [], text: run("pdftotext", "-layout", "main.pdf", "-").stdout };
}
