import { describe, expect, it } from "vitest";
import { derivant } from "../../support/cli.js";

const FIBONACCI = `algorithm a(n); requires n ≥ 0;
  begin function f(x); if x < 2 then return x else return f(x - 1) + f(x - 2); return f(n) end`;
const NAIVE = `algorithm a(symbol p[1:m], symbol t[1:n]); return (some i in 0..n - m: (all j in 1..m: p[j] = t[i + j]))`;
const files = {
  "fib.alg": FIBONACCI,
  "fib.steps": 'from "fib.alg"\ntabulation f',
  "wrong.steps": 'from "fib.alg"\nstack-to-recursion',
  "naive.alg": NAIVE,
  "back.alg": NAIVE.replace("p[j] = t[i + j]", "p[m + 1 - j] = t[i + m + 1 - j]"),
  "book.txt": "the cat sat on the mat, and the rat sat on the hat. ",
  "empty.txt": "",
};
const growths = (stdout: string) =>
  JSON.parse(stdout).programs.map(({ rule, growth }: Record<string, string>) => [rule, growth]);

describe("cost", () => {
  it("shows the growth, the worst input and the points, and says that they are measured", async () => {
    const { status, stdout } = await derivant(["cost", "naive.alg"], { files });
    expect(status).toBe(0);
    expect(stdout).toMatch(/naive\.alg +n² +2\.00 +p = a\S+, t = a\S+\n/);
    expect(stdout).toMatch(/size +steps +comparisons/);
    expect(stdout).toContain("Measured, not proved");
  });

  it("prints JSON", async () => {
    const { stdout } = await derivant(["cost", "examples/algorithm1.alg", "--json", "--quick"]);
    const [program] = JSON.parse(stdout).programs;
    expect(program).toMatchObject({ file: "examples/algorithm1.alg", growth: "n²" });
    expect(program.exponent).toBeGreaterThan(1.7);
    expect(program.points).toContainEqual(expect.objectContaining({ size: 64, steps: expect.any(Number) }));
  });

  it("measures every step of a script, and of its record", async () => {
    const expected = [
      ["source", "exponential"],
      ["tabulation", "n"],
    ];
    expect(growths((await derivant(["cost", "fib.steps", "--json", "--quick"], { files })).stdout)).toEqual(expected);
    const { stdout: stdin } = await derivant(["derive", "fib.steps", "--json"], { files });
    expect(growths((await derivant(["cost", "-", "--json", "--quick"], { stdin })).stdout)).toEqual(expected);
  });

  it("measures a refused script as far as it got", async () => {
    const { status, stdout, stderr } = await derivant(["cost", "wrong.steps", "--quick"], { files });
    expect([status, stdout, stderr]).toEqual([
      1,
      expect.stringContaining("0 source"),
      expect.stringContaining("refused"),
    ]);
  });

  it("says so when no run ends", async () => {
    const { status, stdout } = await derivant(["cost", "-", "--quick"], {
      stdin: "algorithm a(n); while true do skip",
    });
    expect(status).toBe(1);
    expect(stdout).toMatch(/unknown[^]*may never end on n = 1/);
  });

  it("compares matchers on a text", async () => {
    const { status, stdout } = await derivant(["cost", "naive.alg", "back.alg", "--text", "book.txt"], { files });
    expect(status).toBe(0);
    expect(stdout).toMatch(/program +2 +4 +8 +16\nnaive\.alg( +\d\.\d{3}){4}\nback\.alg/);
  });

  it.each([
    [["fib.alg", "--text", "book.txt"], "--text is for matchers"],
    [["naive.alg", "--text", "empty.txt"], "at least 4 symbols"],
    [["naive.alg", "--text", "none.txt"], "cannot read none.txt"],
    [["none.alg"], "cannot read none.alg"],
    [["book.txt"], "book.txt:1:1"],
  ])("refuses %j", async (argv, message) => {
    expect(await derivant(["cost", ...argv], { files })).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});

describe("--trace", () => {
  it("makes check tell apart two programs that answer alike", async () => {
    const same = await derivant(["check", "--trace", "t", "naive.alg", "naive.alg", "--json"], { files });
    expect([same.status, JSON.parse(same.stdout).verdict]).toEqual([0, "tested"]);
    const { status, stdout } = await derivant(["check", "--trace", "t", "naive.alg", "back.alg"], { files });
    expect(status).toBe(1);
    expect(stdout).toMatch(/naive\.alg p=aa t=aa --trace\n +compares t at 0 1\n.*\n +compares t at 1 0/);
  });

  it("makes run draw the alignments", async () => {
    const { stdout } = await derivant(["run", "naive.alg", "p=ab", "t=aab", "--trace"], { files });
    expect(stdout).toMatch(/t\[1\]  a a b\n {8}a\[b\]\n {10}a b\n[^]*\ntrue\n$/);
  });
});
