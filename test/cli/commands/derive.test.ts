import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, derivant } from "../../support/cli.js";

const example = (name) => join(ROOT, "examples", `${name}.alg`);

test("a step has its number, its rule, a sentence, its evidence, and its changed lines marked", async () => {
  const { status, stdout, stderr } = await derivant(["derive", example("hanoi"), "--pass", "stack-to-recursion"]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/Step 1: stack-to-recursion \(S\)\nEach item on S becomes a call of R\.\nEvidence: proved/);
  expect(stdout).toContain("\n  +   procedure R(d, a, b, c);\n");
  expect(stdout).toContain("\n    requires n ≥ 1;\n");
  expect(stdout).not.toContain("\x1b");
});

test("a diff shows what went and what came", async () => {
  const { stdout } = await derivant(["derive", example("hanoi"), "--pass", "stack-to-recursion", "--format", "diff"]);
  expect(stdout).toMatch(/^-  stack S;$/m);
  expect(stdout).toMatch(/^\+  R\(n, 1, 3, 2\)$/m);
});

test("--final gives a file that runs", async () => {
  const { cwd } = await derivant(["derive", example("algorithm1"), "--final", "--out", "kmp.alg"], { files: {} });
  const { stdout } = await derivant(["run", "-", "p=abab", "t=abaabab", "--json"], {
    stdin: readFileSync(join(cwd, "kmp.alg"), "utf8"),
  });
  expect(JSON.parse(stdout).result).toBe(true);
});

test("a refused pass gives status 1, the steps so far and the place", async () => {
  const { status, stdout, stderr } = await derivant([
    "derive",
    example("trap-two-pops"),
    "--pass",
    "stack-to-recursion",
    "--json",
  ]);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    format: 1,
    steps: [{ rule: "source" }],
    refused: { rule: "stack-to-recursion", reason: expect.stringMatching(/more than one place/), line: 10, column: 33 },
  });
  expect(stderr).toContain("trap-two-pops.alg:10:33");
});

test("a pass that has nothing to work on is refused", async () => {
  const { status, stderr } = await derivant(["derive", example("fibonacci"), "--pass", "stack-to-recursion"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/stack-to-recursion is refused: nothing here has the form/);
});

test("a program that nothing improves has no steps, status 0 and the reasons", async () => {
  const { status, stdout, stderr } = await derivant(["derive", example("trap-two-pops"), "--format", "json"]);
  expect([status, JSON.parse(stdout).steps.length]).toEqual([0, 1]);
  expect(stderr).toContain("popped in more than one place");
});

test("a misspelt pass gives status 2 and the nearest name", async () => {
  const { status, stderr } = await derivant(["derive", example("fibonacci"), "--pass", "tabulaton"]);
  expect(status).toBe(2);
  expect(stderr).toContain("tabulation");
});

test("a pass that would fit its own result for ever takes each place once", async () => {
  const { stdout } = await derivant(["derive", example("algorithm1"), "--pass", "loop-peeling", "--json"]);
  const targets = JSON.parse(stdout)
    .steps.slice(1)
    .map(({ target }) => target.split(" do")[0]);
  expect(targets).toEqual(["while j ≠ 1", "while j ≤ m and S not empty", "repeat j := j - 1; S ⇐ t[j] until j = 1"]);
});

test("a rule that needs arguments points to scripts", async () => {
  const { status, stderr } = await derivant(["derive", example("fibonacci"), "--pass", "case-split"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/needs a target and arguments, as in a script's line: case-split `/);
});
