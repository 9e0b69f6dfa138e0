import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { Context } from "../../../src/cli/context.js";
import { watch } from "../../../src/cli/watch.js";
import { derivant, folderWith, ROOT } from "../../support/cli.js";

const program = `algorithm a(symbol t[1:n]);
begin
  function σ(k); return k * k;
  fin := 0;
  for i := 1 to n do if t[i] = 'é' then fin := fin + σ(i);
  return fin
end
`;
const script = `# Café – one
from "p.alg"
> It’s the “same”.
inlining σ
replacement \`t[i] = 'é'\` by
  \`'é' = t[i]\`
renaming fin to total
`;
const files = { "p.alg": program, "s.steps": script };

describe("a script as people save it", () => {
  const utf16 = Buffer.from(`\ufeff${script}`, "utf16le");
  const latin = script.replace("σ", "").replace(/[–’“”]/g, (sign) => "\x96\x92\x93\x94"["–’“”".indexOf(sign)]);
  const inCode = (change: (line: string) => string) => script.replace(/^[^#>].*/gm, change);
  // A step's command quotes the script as it was typed.
  const stepsIn = (json: string) => JSON.parse(json, (key, value) => (key === "command" ? undefined : value)).steps;
  let clean: Promise<{ stdout: string }> | undefined;

  test.each([
    ["a byte-order mark", `\ufeff${script}`],
    ["UTF-16LE", utf16],
    ["UTF-16BE", Buffer.from(utf16).swap16()],
    ["Windows-1252", Buffer.from(latin, "latin1")],
    ["CRLF", script.replaceAll("\n", "\r\n")],
    ["CR", script.replaceAll("\n", "\r")],
    ["no last line end", script.trimEnd()],
    ["tabs and trailing spaces", inCode((line) => `\t${line.replaceAll(" ", "\t")}  `)],
    ["no-break spaces", script.replace(/^[^#>].*|^/gm, (line) => `\u00a0${line.replaceAll(" ", "\u00a0")}`)],
    ["curly quotes", script.replace('"p.alg"', "“p.alg”").replaceAll("'é'", "‘é’")],
    ["ligatures", script.replace("fin", "ﬁn")],
    ["decomposed accents", inCode((line) => line.normalize("NFD"))],
  ])("with %s gives the same derivation", async (_, saved) => {
    clean ??= derivant(["derive", "s.steps", "--json"], { files });
    const expected = stepsIn((await clean).stdout);
    const { status, stdout } = await derivant(["derive", "s.steps", "--json"], {
      files: { ...files, "s.steps": saved },
    });
    expect([status, stepsIn(stdout)]).toEqual([0, expected]);
    expect(expected).toMatchObject([{ title: "Café – one" }, { prose: "It’s the “same”." }, {}, {}]);
  });
});

test("a script may come from standard input", async () => {
  const { status, stdout } = await derivant(["derive", "-", "--final"], { files, stdin: script });
  expect([status, stdout]).toEqual([0, expect.stringContaining("return total")]);
});

test("a wrong replacement gives the steps so far, its line, and a command that shows the difference", async () => {
  const wrong = { ...files, "s.steps": 'from "p.alg"\ninlining\nreplacement `i * i` by `i`\nsimplification' };
  const { status, stdout, stderr, cwd } = await derivant(["derive", "s.steps", "--json"], { files: wrong });
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ steps: [{}, {}], refused: { rule: "replacement", line: 3, column: 25 } });
  expect(stderr).toMatch(/^s\.steps:3:25: replacement is refused: .* returns 4, but the new one returns 2\n/);
  const [, input, stdin] = /^derivant run - '?([^' ]+)'? <<'END-OF-PROGRAM'\n([^]*)^END-OF-PROGRAM$/m.exec(stderr)!;
  expect((await derivant(["run", "-", input], { stdin })).stdout).toBe("2\n");
  expect((await derivant(["run", "p.alg", input], { cwd })).stdout).toBe("4\n");
});

test("--save-script names the source from where the script lies", async () => {
  const cwd = folderWith(files);
  mkdirSync(join(cwd, "saved"));
  const first = await derivant(["derive", "p.alg", "--pass", "inlining", "--save-script", "saved/t.steps"], { cwd });
  expect(readFileSync(join(cwd, "saved/t.steps"), "utf8")).toBe('from "../p.alg"\n\ninlining σ\n');
  expect((await derivant(["derive", "saved/t.steps"], { cwd })).stdout).toBe(first.stdout);
});

test.each([
  ["s.steps --save-script s.steps", "would write over s.steps"],
  ["s.steps --save-script ./p.alg", "would write over ./p.alg"],
  ["s.steps --save-script x --out x", "would write over x"],
  ["s.steps --pass inlining", "a script names its own steps"],
  ["- --watch", "--watch needs a file"],
  ["- --save-script x", "--save-script needs a file"],
])("derive %s is an error", async (argv, message) => {
  const { status, stderr, cwd } = await derivant(["derive", ...argv.split(" ")], { files });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
  expect(existsSync(join(cwd, "x"))).toBe(false);
});

test("watching outlasts a missing file, and follows each edit", async () => {
  const cwd = folderWith();
  let told = "";
  const output = { write: (text: string) => void (told += text), isTerminal: false };
  const context = new Context({ stdout: output, stderr: output, readStdin: () => new Uint8Array(), cwd, env: {} });
  const controller = new AbortController();
  const work = async (follow: (file: string) => void) => (follow("a"), context.print(context.readSource("a")));
  const watching = watch(work, context, controller.signal);
  for (const [seen, next] of [
    ["cannot read a", "first"],
    ["first", "second"],
    ["second", "third"],
  ]) {
    await vi.waitUntil(() => told.includes(seen), { timeout: 60_000 });
    writeFileSync(join(cwd, "a"), next);
  }
  controller.abort();
  await watching;
  expect(context.status).toBe(0);
});

describe("--rules", () => {
  const [doubling] = /(?<=```ts\n)[^]*?(?=```)/.exec(readFileSync("docs/own-rules.md", "utf8"))!;

  test("loads the rule in the docs, far from any node_modules", async () => {
    const own = { "r.ts": doubling, "p.alg": "algorithm a(n); return 2 * n" };
    const { stdout } = await derivant(["derive", "p.alg", "--pass", "doubling", "--rules", "r.ts"], { files: own });
    expect(stdout).toMatch(/return n \+ n[^]*1 step, proved/);
  });

  test("applies the example rules", async () => {
    const argv = "derive own-rules.alg --rules own-rules.ts --pass loop-fusion --pass loop-unrolling --json".split(" ");
    const { status, stdout } = await derivant(argv, { cwd: join(ROOT, "examples") });
    expect([
      status,
      JSON.parse(stdout)
        .steps.at(-1)
        .program.match(/\bfor\b/g),
    ]).toEqual([0, ["for"]]);
  });

  test.each([
    ["export default {", "cannot load r.ts: "],
    ['import "./absent.js"', "cannot load r.ts: "],
    ['throw new Error("no")', "cannot load r.ts: no"],
    ["export const x: number = 1", "r.ts exports no rule"],
    ["export default [{ name: 'x' }]", "the rule x needs a `summary`"],
  ])("%j is an error", async (text, message) => {
    const { status, stderr } = await derivant(["rules", "--rules", "r.ts"], { files: { "r.ts": text } });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe("rules", () => {
  test("lists the rules, one's own too", async () => {
    const { stdout } = await derivant(["rules", "--rules", "examples/own-rules.ts"]);
    expect(stdout).toMatch(/^stack-to-recursion +\S[^]*^loop-fusion +runs two loops/m);
  });

  test("shows one with its example", async () => {
    const { stdout } = await derivant(["rules", "replacement"]);
    expect(stdout).toMatch(
      /Schema:[^]*Conditions:[^]*by `CODE`[^]*if a > b[^]*gives \(proved\):[^]*d := abs\(a - b\);/,
    );
  });

  test("gives the nearest name", async () => {
    expect(await derivant(["rules", "tabulate"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("`tabulation`"),
    });
  });
});
