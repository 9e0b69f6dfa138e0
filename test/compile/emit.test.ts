import { readdirSync, readFileSync } from "node:fs";
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { emit } from "../../src/analysis/emit.js";
import { generateCode } from "../../src/compile/emit.js";
import { interpreter } from "../../src/run/interpreter.js";
import { parseJson } from "../../src/run/json.js";
import type { Inputs, Outcome } from "../../src/run/outcome.js";
import { loadProgram } from "../../src/syntax/load.js";
import type { Program } from "../../src/syntax/tree.js";
import { folderWith, ROOT } from "../support/cli.js";
import { compileC, emittedC, emittedJavaScript, hasCompiler, type Reply } from "../support/emitted.js";
import { programs } from "../support/programs.js";

const RUNS = Number(process.env.RUNS ?? 60);
const SEED = Number(process.env.SEED ?? 1);

const replyOf = (outcome: Outcome): Reply =>
  outcome.kind === "answer" ? { result: outcome.result, printed: [...outcome.printed] } : { fault: expect.any(String) };

const example = (name: string) => loadProgram(readFileSync(`${ROOT}examples/${name}.alg`, "utf8"));
const casesOf = (name: string) =>
  readFileSync(`${ROOT}test/fixtures/${name}.jsonl`, "utf8").trim().split("\n").map(parseJson) as Inputs[];
const EXAMPLES = readdirSync(`${ROOT}test/fixtures`).flatMap((file) => /^(.*)\.jsonl$/.exec(file)?.[1] ?? []);

const TARGETS = [
  { language: "js", isThere: true, load: (program: Program) => emittedJavaScript(program) },
  { language: "c", isThere: hasCompiler, load: async (program: Program) => emittedC(program, folderWith()) },
].filter(({ isThere }) => isThere);

describe.each(TARGETS)("emitted $language", ({ language, load }) => {
  const loaded = (source: string) => load(loadProgram(source));
  const some = language === "js" ? EXAMPLES : ["algorithm1", "count-naive", "hanoi", "right-to-left"];

  test.each(some)("gives the recorded answers of %s", async (name) => {
    const run = await load(example(name));
    for (const given of casesOf(name).slice(0, language === "js" ? undefined : 6)) {
      expect(run(given)).toEqual({ result: given.result, printed: given.printed });
    }
  });

  test("takes any name", async () => {
    const names = `σ sigma int class constructor eval Math main NULL EOF errno stdin add fault result depth free y1
      yield Stack_ Text int64_t unix print_ index 数 é e await Int32Array output`.split(/\s+/);
    const run = await loaded(`algorithm static(symbol char[1:long], new);
      begin
        array this[1:2] := 1;
        function exp(double); return double + new + ${names.slice(0, 15).join(" + ")};
        ${names.map((name, i) => `${name} := ${i};`).join(" ")}
        goto default; skip;
        default: return exp(long) + this[1] + ${names.slice(15).join(" + ")}
      end`);
    const sum = (names.length * (names.length - 1)) / 2;
    expect(run({ char: "abc", new: 10n }).result).toBe(BigInt(sum + 3 + 10 + 1));
  });

  test("recurses a million deep, and through a quantifier", async () => {
    const run = await loaded(`algorithm deep(n);
      begin
        function down(x); if x = 0 then return 0 else return down(x - 1) + 1;
        function chain(x); return x = 0 or (all i in 1..1: chain(x - i));
        return down(n), chain(n div 10)
      end`);
    expect(run({ n: 1_000_000n }).result).toEqual([1_000_000n, true]);
  });

  test("gives each call of a recursive routine its own variables for its inner routines", async () => {
    const run = await loaded(`algorithm nested(n);
      begin
        function f(x);
          begin
            array A[1:1] := x;
            function g; if x = 0 then return 0 else return f(x - 1) + A[1] * x;
            return g
          end;
        return f(n)
      end`);
    expect(run({ n: 4n }).result).toBe(1n + 4n + 9n + 16n);
  });

  test("keeps a table of any symbols, returns arrays, and may return nothing", async () => {
    const run = await loaded(`algorithm counts(symbol t[0:2 * n - 1]);
      begin
        array seen[symbol] := 0, times[0:2 * n - 1];
        for i := 0 to 2 * n - 1 do begin seen[t[i]] := seen[t[i]] + 1; times[i] := seen[t[i]] end;
        if n > 0 then return t, times
      end`);
    const many = String.fromCodePoint(...Array.from({ length: 200 }, (_, i) => 0x4e00 + i));
    expect(run({ t: 'a😀σ😀"a' }).result).toEqual(['a😀σ😀"a', [1n, 1n, 1n, 2n, 1n, 2n]]);
    expect(run({ t: many + many }).result).toEqual([many + many, [...Array(200).fill(1n), ...Array(200).fill(2n)]]);
    expect(run({ t: "" }).result).toBe(null);
    expect(run({ t: "odd" }).fault).toMatch(/the length of t does not fit/);
  });

  test("stops at each kind of fault with its line", async () => {
    const run = await loaded(`algorithm faults(k);
      begin array A[1:2]; stack S; function f; skip;
        if k = 0 → x := A[3]
        ▯ k = 1 → x := A[1]
        ▯ k = 2 → x := y
        ▯ k = 3 → x ⇐ S
        ▯ k = 4 → x := 1 div (k - 4)
        ▯ k = 5 → assert k < 0 or '"' = '\\\\' // ??/
        ▯ k = 6 → case k of 0 → y := 1 end
        ▯ k = 7 → x := f
        fi
      end`);
    const lines = [3, 4, 5, 6, 7, 8, 9, 2, 3];
    lines.forEach((line, k) => expect(run({ k: BigInt(k) }).fault).toMatch(`line ${line}: `));
  });
});

describe("emitted JavaScript", () => {
  test.each([{}, { risk: 10 }, { largeIntegers: true }])(
    "answers as the interpreter does, with %o",
    async (options) => {
      const property = fc.asyncProperty(programs(options), async ({ source, inputs }) => {
        const program = loadProgram(source);
        const runs = [await emittedJavaScript(program), await emittedJavaScript(program, generateCode(program, "js"))];
        for (const given of inputs) {
          const outcome = interpreter(program)(given, { maxSteps: 20_000 });
          if (outcome.kind !== "limit") for (const run of runs) expect(run(given)).toEqual(replyOf(outcome));
        }
      });
      await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: RUNS > 60 });
    },
  );

  test("takes a typed array for a string", async () => {
    const run = await emittedJavaScript(example("right-to-left"));
    expect(run({ p: Int32Array.of(0x1f600, 98), t: "aa😀😀b" }).result).toBe(3n);
    expect(run({ p: "ab", t: Uint8Array.of(98, 97, 98) }).result).toBe(1n);
  });

  test("drops the checks that are proved needless, and keeps the others", () => {
    const sum = (last: string) =>
      emit(
        loadProgram(`algorithm sum(v[1:n]); begin s := 0; for i := 1 to ${last} do s := s + v[i]; return s end`),
        "js",
      );
    expect(sum("n")).not.toContain("noEntry");
    expect(sum("n + 1")).toContain("v[i - 1] ?? noEntry");
  });
});

describe.skipIf(!hasCompiler)("emitted C", () => {
  test.each([{ risk: 3 }, { largeIntegers: true }])("answers as the interpreter does, with %o", (options) => {
    const folder = folderWith();
    let answers = 0;
    const property = fc.property(programs(options), ({ source, inputs }) => {
      const program = loadProgram(source);
      const run = emittedC(program, folder);
      for (const given of inputs) {
        const outcome = interpreter(program)(given, { maxSteps: 20_000 });
        if (outcome.kind === "limit") continue;
        const reply = run(given);
        if (!("largeIntegers" in options && reply.fault?.includes("overflow"))) expect(reply).toEqual(replyOf(outcome));
        if (!reply.fault) answers++;
      }
    });
    fc.assert(property, { seed: SEED, numRuns: Math.ceil(RUNS / 12), endOnFailure: true });
    expect(answers).toBeGreaterThan(0);
  });

  test("is exact to 64 bits, and stops beyond", () => {
    const source =
      "algorithm f(o, a, b); case o of 0 → return a + b ▯ 1 → return a - b ▯ 2 → return a * b ▯ 3 → return a div b ▯ 4 → return a mod b end";
    const program = loadProgram(source);
    const run = emittedC(program, folderWith(), ["-O2", "-fsanitize=undefined", "-fno-sanitize-recover=all"]);
    const edges = [-(2n ** 63n), 2n ** 63n - 1n, -3037000500n, 3037000499n, -1n, 2n];
    for (const o of [0n, 1n, 2n, 3n, 4n]) {
      for (const [a, b] of edges.flatMap((x) => edges.map((y) => [x, y]))) {
        const { result } = replyOf(interpreter(program)({ o, a, b })) as { result: bigint };
        const fits = BigInt.asIntN(64, result) === result;
        expect(run({ o, a, b })).toEqual(
          fits ? { result, printed: [] } : { fault: expect.stringContaining("overflow") },
        );
      }
    }
  });

  test("reads files in the usual encodings, and refuses bad arguments", () => {
    const text = "é€😀\r\n";
    const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
    const files = {
      utf8: text,
      marked: `\ufeff${text}`,
      utf16,
      swapped: Buffer.from(utf16).swap16(),
      windows: Buffer.of(0xe9, 0x80),
    };
    const cwd = folderWith(files);
    const executable = compileC(emit(loadProgram("algorithm echo(symbol t[1:n], v[1:k]); return t, v"), "c"), cwd);
    const call = (...words: string[]) => spawnSync(executable, words, { cwd, encoding: "utf8" });
    for (const file of Object.keys(files)) {
      expect(JSON.parse(call(`t=@${file}`, "v=[3, -1]").stdout).result).toEqual([
        file === "windows" ? "é€" : text,
        [3, -1],
      ]);
    }
    expect(JSON.parse(call("t=@@a", "v=").stdout).result).toEqual(["@a", []]);
    for (const words of [
      ["t=a"],
      ["t=a", "v=1,x"],
      ["t=a", "v=[1"],
      ["t=a", "v=1,"],
      ["t=@absent", "v=1"],
      ["t=a", "v=1", "w=2"],
    ]) {
      expect(call(...words)).toMatchObject({ status: 2, stdout: "" });
    }
  });
});
