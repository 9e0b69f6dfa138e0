/** The built command, as a process of its own. `npm test` builds it first. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT } from "../support/cli.js";

const COMMAND = join(ROOT, "dist/cli/derivant.cjs");
/** Enough for the largest source, and far less than a limit that is checked too late would take. */
const MEMORY_CAP = "--max-old-space-size=1024";

const node = (args: string[], input?: string) =>
  spawnSync(process.execPath, args, { cwd: ROOT, input, encoding: "utf8", timeout: 200_000 });

test("reads standard input and ends with the status", () => {
  expect(node([COMMAND, "fmt", "-"], "algorithm a;")).toMatchObject({
    status: 0,
    stdout: "algorithm a;\nbegin\n  skip\nend\n",
  });
  expect(node([COMMAND, "fmt", "-"], "algorithm;")).toMatchObject({ status: 2, stdout: "" });
});

test("stops quietly when the reader of its output has gone", () => {
  const cwd = folderWith({ "a.alg": "algorithm a; for i := 1 to 200000 do print i" });
  const pipeline = ["-o", "pipefail", "-c", '"$0" "$1" run a.alg | head -n 1', process.execPath, COMMAND];
  expect(spawnSync("bash", pipeline, { cwd, encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "1\n",
    stderr: "",
  });
});

test.each([
  ["a huge source", "x := 1; ".repeat(120_000), "limit of 256 KB"],
  ["deep brackets", `x := ${"(".repeat(100_000)}`, "limit of 100"],
  ["deep blocks", "begin ".repeat(40_000), "limit of 100"],
  ["deep loops", "while x do ".repeat(20_000), "limit of 100"],
  ["a long sum", `x := 1${" + 1".repeat(60_000)}`, "limit of 1000"],
])("refuses %s under a cap on memory", (_what, body, words) => {
  const { status, stderr } = node([MEMORY_CAP, COMMAND, "fmt", "-"], `algorithm a; ${body}`);
  expect(status).toBe(2);
  expect(stderr).toContain(words);
});

test.each([
  ["endless recursion", "begin function f(x); return f(x + 1) + 1; return f(0) end", [], "1,000,000 nested calls"],
  ["a huge array", "begin array A[0:100000000] := 0; return 1 end", [], "100,000,000 entries"],
  ["an endless stack", "begin stack S; while true do S ⇐ 1 end", [], "100,000,000 entries"],
  ["an endless loop", "L: goto L", ["--max-steps", "100000000"], "100,000,000 steps"],
])("stops %s under a cap on memory", (_what, body, options, words) => {
  const { status, stderr } = node([MEMORY_CAP, COMMAND, "run", "-", ...options], `algorithm a; begin ${body} end`);
  expect(status).toBe(1);
  expect(stderr).toContain(words);
});

test("a program at the limits runs on a cold stack", () => {
  const chain = `${"if n = 0 then return 0 else ".repeat(990)}skip`;
  const source = `algorithm a(n); begin ${chain}; return ${"max(0, 1 + ".repeat(100)}n${")".repeat(100)} end`;
  expect(node([COMMAND, "run", "-", "n=1"], source)).toMatchObject({ status: 0, stdout: "101\n" });
});

test.each([["fmt"], ["run", "n=3"]])("%s starts no thread, and so no solver", (command, ...inputs) => {
  const watch = 'data:text/javascript,process.on("worker", () => process.exit(9))';
  expect(node(["--import", watch, COMMAND, command, "examples/fibonacci.alg", ...inputs]).status).toBe(0);
});
