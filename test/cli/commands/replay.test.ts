import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readRecord } from "../../../src/derive/record/read.js";
import { InputError } from "../../../src/syntax/errors.js";
import { derivant, ROOT } from "../../support/cli.js";
import { changed, recorded } from "../../support/records.js";

const record = recorded('from "sum.alg"\n> σ ≤ 中\ninlining twice\nrenaming s to total');
const text = JSON.stringify(record, null, 2);
const replay = (content, ...options) => derivant(["replay", "r.json", ...options], { files: { "r.json": content } });

// Users keep records for years. These were written by released versions: add to them, and never write one again.
test.each(readdirSync(`${ROOT}test/fixtures/records`))("the stored record %s still holds", async (name) => {
  const { status, stdout, stderr } = await derivant(["replay", `test/fixtures/records/${name}`]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toContain("The record holds.");
});

test("it tells of each step, and gives the hash", async () => {
  expect((await replay(text)).stdout).toBe(`Step 0: source: as written
Step 1: inlining: proved
Step 2: renaming: proved

The record holds. 2 steps, all proved.
Made by derivant 9.9.9; SHA-256 ${record.hash}
`);
});

test("a changed program gives status 1, the step, the place and an input", async () => {
  const forged = changed(record, (r) => (r.steps[1].program = r.steps[1].program.replace("* 2", "* 3")));
  const line = forged.split("\n").findIndex((words) => words.includes("* 3")) + 1;
  const { status, stdout, stderr } = await replay(forged, "--json");
  expect(status).toBe(1);
  expect(stderr).toMatch(new RegExp(`^r.json:${line}:18: step 1 \\(inlining\\) fails: .* on a=`));
  expect(JSON.parse(stdout)).toMatchObject({ verdict: "fails", failures: [{ step: 1, line }] });
});

test("a record's own words cannot steer the terminal or add a line", async () => {
  const { stdout } = await replay(changed(record, (r) => (r.tool = "\x1b[2J\nStep 3: proved")));
  expect(stdout).toContain("Made by \ufffd[2J Step 3: proved;");
});

test("a derivation that was refused replays as far as it went", async () => {
  const { status, stdout } = await replay(JSON.stringify(recorded('from "sum.alg"\ninlining twice\ntabulation')));
  expect(status).toBe(0);
  expect(stdout).toContain("stopped there, at a refusal of tabulation");
});

test.each([
  ["a byte-order mark", `\ufeff${text}`],
  ["CRLF", text.replaceAll("\n", "\r\n")],
  ["UTF-16LE", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["escapes, on one line", JSON.stringify(record).replace("σ", "\\u03c3")],
  ["fields in another order", JSON.stringify(Object.fromEntries(Object.entries(record).reverse()))],
])("it opens a record saved with %s", async (_name, content) => {
  expect(await replay(content)).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ['{"format": 2, "stages": []}', /^r.json:1:12: this record has format 2, which is newer[^]*update derivant/],
  ["", /r.json is empty/],
  ["algorithm a; skip", /^r.json:1:1: this is no record/],
  ["[1]", /^r.json:1:1: this JSON is no record/],
  ['{"format": "1"}', /^r.json:1:12: .*`format` must be a whole number/],
  ['{"format": 1}', /^r.json:1:1: .*has no `steps`/],
  ['{"format": 1, "steps": []}', /^r.json:1:24: .*must begin with the source/],
  ['{"format": 1,\n  "steps" [] }', /^r.json:2:11: .*not JSON here/],
  [text.slice(0, 200), /^r.json:\d+:\d+: the record is damaged: it ends too early/],
  [text.slice(0, -2), /it ends too early/],
  [text.replace('"proved"', '"proved", "evidence": "tested"'), /^r.json:5:\d+: .*`evidence` is given twice/],
  [changed(record, (r) => (r.steps[1].evidence = "sure")), /^r.json:\d+:19: .*`steps\[1\].evidence` must be proved,/],
  [changed(record, (r) => (r.steps[2].program = 7)), /`steps\[2\].program` must be a text/],
  [changed(record, (r) => (r.steps[2] = null)), /`steps\[2\]` must be an object/],
  [`{"format": 1, "x": ${"[".repeat(100_000)}${"]".repeat(100_000)}}`, /nested deeper/],
  [`{"format": 1, "x": ${"[".repeat(100)}${"]".repeat(100)}}`, /nested deeper/],
])("damage %# gives status 2, with its place and cause", async (content, message) => {
  const { status, stdout, stderr } = await replay(content);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
});

test("whatever is cut out or put in, a record is read or refused with a place", () => {
  let refusals = 0;
  const noise = fc.string({ unit: fc.constantFrom(...'"\\{}[],:0e-\n\0 a'), maxLength: 3 });
  const property = fc.property(fc.nat(text.length), fc.nat(30), noise, (at, length, inserted) => {
    try {
      readRecord(text.slice(0, at) + inserted + text.slice(at + length));
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.span).toBeDefined();
      refusals++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(refusals).toBeGreaterThan(200);
});
