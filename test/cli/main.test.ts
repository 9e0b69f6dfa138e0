import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { COMMANDS } from "../../src/cli/commands.js";
import { Context } from "../../src/cli/context.js";
import { OutputClosed } from "../../src/cli/io.js";
import { main } from "../../src/cli/main.js";
import { derivant, folderWith, ROOT } from "../support/cli.js";

const UNTIDY = "algorithm a(n);return n>=1 // é";
const TIDY = "algorithm a(n);\nbegin\n  return n ≥ 1\nend // é\n";

describe("the command line", () => {
  test.each(COMMANDS.map(([name]) => name))("%s --help shows examples, and the manual has it", async (name) => {
    const { status, stdout } = await derivant([name, "--help"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(new RegExp(`Examples:\n[^]*derivant ${name}`));
    expect((await derivant(["help", name])).stdout).toBe(stdout);
    expect(readFileSync(join(ROOT, "docs/commands.md"), "utf8").match(/(?<=^## )\w+/gm)).toContain(name);
  });

  test.each([
    [[], "Usage: derivant"],
    [["exmaples"], "Did you mean examples?"],
    [["fmt"], "missing required argument"],
    [["fmt", "--wide", "a.alg"], "unknown option '--wide'"],
    [["fmt", "--width", "wide", "a.alg"], "Give a whole number"],
    [["fmt", "--check", "--write", "a.alg"], "cannot be used with"],
    [["fmt", "examples/hanio.alg"], "no such file or folder\n  hint: did you mean `hanoi.alg`?"],
    [["fmt", "examples"], "cannot read examples: it is a folder"],
    [["fmt", "-", "-"], "only once"],
    [["fmt", "/dev/zero"], "limit of 256 KB"],
  ])("%j ends with status 2 and a message", async (argv, words) => {
    const { status, stdout, stderr } = await derivant(argv);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(words);
  });

  test("colours a message on a terminal only, and not with NO_COLOR", async () => {
    const settings = [{ isTerminal: true }, { isTerminal: true, env: { NO_COLOR: "1" } }, {}];
    const results = await Promise.all(settings.map((setting) => derivant(["fmt", "-"], { stdin: "x", ...setting })));
    expect(results.map(({ stderr }) => stderr.includes("\x1b["))).toEqual([true, false, false]);
  });

  test.each([
    [new OutputClosed(), 0, /^$/],
    [new TypeError("broken"), 2, /^derivant: internal error: broken\n {2}hint: [^\n]*\n$/],
  ])("%o while writing shows no stack trace", async (error, status, message) => {
    const write = vi.fn(() => {
      throw error;
    });
    let stderr = "";
    const io = { stdout: { write }, stderr: { write: (text) => (stderr += text) }, cwd: ROOT, env: {} };
    expect(await main(["fmt", "examples/hanoi.alg", "examples/hanoi.alg"], io)).toBe(status);
    expect(write).toHaveBeenCalledOnce();
    expect(stderr).toMatch(message);
  });

  test.each([
    [true, "\r\x1b[Kworking\r\x1b[Kdone\n"],
    [false, "done\n"],
  ])("progress is wiped by the next output (terminal: %s)", (isTerminal, shown) => {
    let screen = "";
    const output = { write: (text) => (screen += text), isTerminal };
    const context = new Context({ stdout: output, stderr: output, env: {} });
    vi.setSystemTime(Date.now() + 1000);
    context.progress("working");
    vi.useRealTimers();
    context.print("done\n");
    expect(screen).toBe(shown);
  });
});

describe("fmt", () => {
  test("formats standard input, whatever its types", async () => {
    const { status, stdout } = await derivant(["fmt", "--ascii", "-"], { stdin: "algorithm a;return 1≥true" });
    expect([status, stdout]).toEqual([0, "algorithm a;\nbegin\n  return 1 >= true\nend\n"]);
  });

  test.each([
    ["a byte-order mark", Buffer.from(`\ufeff${UNTIDY}`), ""],
    ["UTF-16", Buffer.from(`\ufeff${UNTIDY}\r\n`, "utf16le"), ""],
    ["Windows-1252", Buffer.from(UNTIDY, "latin1"), "derivant: a.alg is not UTF-8, so it is read as Windows-1252\n"],
  ])("reads %s", async (_form, bytes, stderr) => {
    expect(await derivant(["fmt", "a.alg"], { files: { "a.alg": bytes } })).toMatchObject({
      status: 0,
      stdout: TIDY,
      stderr,
    });
  });

  test("--check names the files that would change", async () => {
    const files = { "tidy.alg": TIDY, "untidy.alg": UNTIDY };
    expect(await derivant(["fmt", "--check", "tidy.alg"], { files })).toMatchObject({ status: 0, stderr: "" });
    expect(await derivant(["fmt", "--check", "tidy.alg", "untidy.alg"], { files })).toMatchObject({
      status: 1,
      stderr: "untidy.alg is not formatted\n",
    });
  });

  test("--write goes on past a bad file, and keeps links and permissions", async () => {
    const cwd = folderWith({ "bad.alg": "algorithm a; x = 1", "real.alg": UNTIDY });
    chmodSync(join(cwd, "real.alg"), 0o640);
    symlinkSync("real.alg", join(cwd, "link.alg"));
    const { status, stderr } = await derivant(["fmt", "--write", "bad.alg", "link.alg"], { cwd });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^bad\.alg:1:16: /);
    expect(readFileSync(join(cwd, "bad.alg"), "utf8")).toBe("algorithm a; x = 1");
    expect(readFileSync(join(cwd, "real.alg"), "utf8")).toBe(TIDY);
    expect(lstatSync(join(cwd, "link.alg")).isSymbolicLink()).toBe(true);
    expect(statSync(join(cwd, "real.alg")).mode & 0o777).toBe(0o640);
    expect(readdirSync(cwd).sort()).toEqual(["bad.alg", "link.alg", "real.alg"]);
  });
});

describe("examples", () => {
  const algorithm1 = readFileSync(join(ROOT, "examples/algorithm1.alg"), "utf8");

  test("lists them and shows one", async () => {
    expect((await derivant(["examples"])).stdout).toMatch(/^algorithm1\.alg +Does p occur in t\?/m);
    expect((await derivant(["examples", "algorithm1"])).stdout).toBe(algorithm1);
    expect((await derivant(["examples", "algoritm1"])).stderr).toContain("did you mean `algorithm1`?");
  });

  test("copies them, but never over a changed file", async () => {
    const { status, cwd } = await derivant(["examples", "--copy", "new/mine"], { files: {} });
    const copy = join(cwd, "new/mine/algorithm1.alg");
    expect([status, readFileSync(copy, "utf8")]).toEqual([0, algorithm1]);
    writeFileSync(copy, "mine");
    expect((await derivant(["examples", "--copy", "new/mine"], { cwd })).status).toBe(2);
    expect(readFileSync(copy, "utf8")).toBe("mine");
  });
});
