/**
 * npm run bench -- [SECTION…] [TEXT-FILE]
 *
 * Each file in sections/ is a section, named after it, whose default export takes a `Bench` and prints tables.
 */
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Bench } from "./bench.js";

const sections = readdirSync(new URL("sections", import.meta.url)).map((file) => file.replace(/\.ts$/, ""));
const words = process.argv.slice(2);
const chosen = words.filter((word) => sections.includes(word));
// npm runs a script in the package's folder, and notes where it was called.
const files = words.filter((word) => !sections.includes(word)).map((file) => resolve(process.env.INIT_CWD ?? "", file));

if (files.length > 1 || !files.every(existsSync)) {
  console.error(`usage: npm run bench -- [SECTION…] [TEXT-FILE]\nsections: ${sections.join(", ")}`);
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), "derivant-bench-"));
try {
  const bench = new Bench(folder, files[0]);
  console.log(`${cpus()[0]?.model}, ${cpus().length} cores, load ${loadavg()[0].toFixed(1)}, Node ${process.version}`);
  for (const name of chosen.length > 0 ? chosen : sections)
    await (await import(`./sections/${name}.ts`)).default(bench);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
