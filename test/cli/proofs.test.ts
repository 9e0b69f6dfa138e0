import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCommand } from "../../src/evidence/counterexample.js";
import { derivant, folderWith } from "../support/cli.js";

const files = {
  "old.alg": "algorithm a(n);\nreturn abs(n)",
  "same.alg": "algorithm b(n);\nreturn max(n, -n)",
  "wrong one.alg": "algorithm c(n);\nif 2 * n = -19753086 then return 0 else return abs(n)",
  "other.alg": "algorithm d(k);\nreturn k",
  "claim.alg": "algorithm e(n);\nensures result > 0;\nreturn abs(n)",
};

describe("check", () => {
  test("proves, with status 0", async () => {
    const { status, stdout } = await derivant(["check", "old.alg", "same.alg", "--json"], { files });
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { verdict: "proved", inputs: expect.any(Number) }]);
  });

  test("shows a difference as commands, with status 1", async () => {
    const { status, stdout } = await derivant(["check", "old.alg", "wrong one.alg"], { files });
    expect([status, ...stdout.split("\n")]).toEqual([
      1,
      "different",
      "  derivant run old.alg n=-9876543",
      "    returns 9876543",
      "  derivant run 'wrong one.alg' n=-9876543",
      "    returns 0",
      "",
    ]);
    const json = JSON.parse((await derivant(["check", "old.alg", "wrong one.alg", "--json"], { files })).stdout);
    expect(json).toMatchObject({ verdict: "different", counterexample: { n: -9876543 }, new: { result: 0 } });
  });

  test("refuses programs with other inputs, with status 2", async () => {
    const { status, stderr } = await derivant(["check", "old.alg", "other.alg"], { files });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^other.alg:1:13: the other program has no input k/)]);
  });
});

describe("verify", () => {
  test("lists each condition at its line", async () => {
    const { status, stdout } = await derivant(["verify", "examples/count-naive.alg"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^ +15 +proved +x\[r \+ k\] is within bounds$/m);
  });

  test("points at a false claim, with status 1", async () => {
    const { status, stdout, stderr } = await derivant(["verify", "claim.alg", "--json"], { files });
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      { verdict: "false", counterexample: { n: 0 }, conditions: [{ evidence: "false", line: 2 }] },
    ]);
    expect(stderr).toMatch(/^claim.alg:2:9: false: ensures result > 0/);
  });
});

describe("--smt", () => {
  test("writes standalone queries in place of earlier ones, and leaves other files", async () => {
    const cwd = folderWith({ ...files, "query-0099.smt2": "" });
    await derivant(["check", "old.alg", "same.alg", "--smt", "."], { cwd });
    expect(readdirSync(cwd).toSorted()).toEqual([...Object.keys(files), "query-0001.smt2"].toSorted());
    expect(readFileSync(join(cwd, "query-0001.smt2"), "utf8")).toMatch(
      /^; both programs.*\n; z3: unsat\n.*\(check-sat\)\n$/s,
    );
  });

  test("refuses a folder that cannot be made", async () => {
    const { status, stderr } = await derivant(["verify", "old.alg", "--smt", "same.alg"], { files });
    expect([status, stderr]).toEqual([
      2,
      "derivant: cannot write queries to same.alg: a file of that name is in the way\n",
    ]);
  });
});

test.each(["", "it's $HOME `x`", "@file", "σ \\", "a\nb\0"])("a pasted command gives the program %j", async (text) => {
  const cwd = folderWith();
  writeFileSync(join(cwd, "echo.alg"), "algorithm echo(symbol t[1:n], v[1:m]); return t, v");
  // The shell's own function reports the words and the input that the command would get.
  const shell = `derivant() { printf '%s\\0' "$@"; cat; }; ${runCommand("echo.alg", { t: text, v: [] })}`;
  const words = execFileSync("sh", ["-c", shell], { input: "", encoding: "utf8" }).split("\0");
  const { stdout } = await derivant([...words.slice(0, -1), "--json"], { cwd, stdin: words.at(-1) });
  expect(JSON.parse(stdout).result).toEqual([text, []]);
});
