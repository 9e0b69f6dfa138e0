import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runScript } from "../../../src/derive/script/run.js";
import { derivant, folderWith, ROOT } from "../../support/cli.js";
import { derived, hashByHand, recorded, SCRIPT, SUM } from "../../support/records.js";

const FIBONACCI = readFileSync(`${ROOT}examples/fibonacci.alg`, "utf8");
const programs = ({ steps }) => steps.map((step) => step.text ?? step.program);

function repeated({ script, source, files }) {
  const read = (path) => [source, ...files].find(({ name }) => name === path).text;
  return runScript(script, { read });
}

test("a record holds its source, its script, the tool, the weakest evidence and their hash", () => {
  const record = recorded();
  expect(record).toMatchObject({ format: 1, tool: "derivant 9.9.9", evidence: "assumed", script: SCRIPT, files: [] });
  expect(record.source).toEqual({ name: "sum.alg", text: SUM });
  expect(record.steps.map(({ evidence }) => evidence)).toEqual([undefined, "proved", "tested", "assumed", "proved"]);
  expect(record.hash).toBe(hashByHand(record));
});

test("it is the same from any folder, by any path and with any line ends", async () => {
  const script = 'from "sum.alg"\ninlining twice\n';
  const first = await derivant(["derive", "s.steps", "--json"], { files: { "s.steps": script, "sum.alg": SUM } });
  const windows = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const elsewhere = folderWith({ "s.steps": windows(script), "sum.alg": windows(SUM) });
  const second = await derivant(["derive", join(elsewhere, "s.steps"), "--format", "json"]);
  expect(second.stdout).toBe(first.stdout);
  expect(JSON.parse(first.stdout).steps).toHaveLength(2);
});

test("paths become names in one folder, also in scripts and refusals, and the script still runs", async () => {
  const cwd = folderWith({ "sum.alg": SUM });
  mkdirSync(join(cwd, "private"));
  writeFileSync(join(cwd, "private/sum.alg"), SUM);
  writeFileSync(join(cwd, "private/first.steps"), 'from "../sum.alg"\nexpect "sum.alg"\ninlining twice\n');
  writeFileSync(join(cwd, "s.steps"), `from "${cwd}/private/first.steps"\nexpect "${cwd}/private/sum.alg"\n`);
  const { status, stdout } = await derivant(["derive", join(cwd, "s.steps"), "--json"]);
  const record = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(stdout).not.toMatch(/private|derivant-/);
  expect(record.script).toBe('from "first.steps"\nexpect "sum-2.alg"\n');
  expect(record.files.map(({ name }) => name)).toEqual(["first.steps", "sum-2.alg"]);
  expect(record.refused).toMatchObject({ rule: "expect", file: "s.steps", line: 2, column: 1 });
  expect(programs(repeated(record))).toEqual(programs(record));
});

test.each([
  ["a search", ["derive", "f.alg", "--json"]],
  ["a pass", ["derive", "f.alg", "--pass", "memoization", "--json"]],
  ["standard input", ["derive", "-", "--json"]],
  ["a specialization", ["specialize", "f.alg", "n=6", "--json"]],
])("the record of %s holds a script that repeats it, and replays", async (_name, argv) => {
  const { stdout } = await derivant(argv, { files: { "f.alg": FIBONACCI }, stdin: FIBONACCI });
  const record = JSON.parse(stdout);
  expect(record.steps.length).toBeGreaterThan(1);
  expect(record.source.name).toMatch(/^(f|fibonacci)\.alg$/);
  expect(programs(repeated(record))).toEqual(programs(record));
  expect(await derivant(["replay", "-"], { stdin: stdout })).toMatchObject({ status: 0, stderr: "" });
});

test("a file whose name no script could write still gets a record", async () => {
  const { stdout } = await derivant(["derive", 'a "b".alg', "--json"], { files: { 'a "b".alg': SUM } });
  expect(programs(repeated(JSON.parse(stdout)))[0]).toBe(derived().steps[0].text);
});
