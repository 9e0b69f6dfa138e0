import { describe, expect, test } from "vitest";
import { derivant, ROOT } from "../../support/cli.js";

const MATCH = `${ROOT}examples/algorithm1.alg`;
const echo = (header: string, args: string[], files = {}) =>
  derivant(["run", "-", ...args], { stdin: `algorithm f(${header}); return x`, files });

describe("run", () => {
  test("prints what the program prints, and then its result", async () => {
    expect(await derivant(["run", "examples/hanoi.alg", "n=2"])).toMatchObject({
      status: 0,
      stdout: "[1, 2]\n[1, 3]\n[2, 3]\n",
    });
    expect(await derivant(["run", MATCH, "p=ab", "t=ba"])).toMatchObject({ status: 0, stdout: "false\n", stderr: "" });
  });

  test("gives JSON with counts and a trace", async () => {
    // Two steps to start, three to load t, and for its one symbol a test, a pop, a test and an assignment; a last test.
    const { stdout } = await derivant(["run", MATCH, "p=a", "t=a", "--json", "--trace"]);
    const trace = '[{"cells": [["p", 1], ["t", 1]], "equal": true}]';
    expect(stdout).toBe(`{"result": true, "printed": [], "steps": 10, "comparisons": 1, "trace": ${trace}}\n`);
  });

  test.each([
    ["x", "x=-123456789012345678901234567890", "-123456789012345678901234567890"],
    ["x[1:n]", "x=3,1,2", "[3, 1, 2]"],
    ["x[1:n]", "x=[3, −1]", "[3, -1]"],
    ["x[1:n]", "x=", "[]"],
    ["boolean x[1:n]", "x=true,False", "[true, false]"],
    ["symbol x[1:n]", "x=a=[1, 2] ", "a=[1, 2] "],
    ["symbol x[1:n]", "x=@@home", "@home"],
    ["symbol x", "x=@@", "@"],
  ])("reads %s from %s", async (header, argument, shown) => {
    expect((await echo(header, [argument])).stdout).toBe(`${shown}\n`);
  });

  test.each([
    ["ASCII", "a\r\nb\n", "a\r\nb\n"],
    ["UTF-8 with a mark", "\ufeffé😀", "é😀"],
    ["UTF-16", Buffer.from("\ufeffé😀", "utf16le"), "é😀"],
    ["UTF-16 with no mark", Buffer.from("plain", "utf16le"), "plain"],
    ["Windows-1252", Buffer.of(0xe9, 0x80), "é€"],
  ])("reads a text in %s", async (_, content, text) => {
    expect((await echo("symbol x[1:n]", ["x=@text"], { text: content })).stdout).toBe(`${text}\n`);
  });

  test("reads integers from a file, one to a line", async () => {
    expect((await echo("x[1:n]", ["x=@list"], { list: "\ufeff1\r\n2\r\n" })).stdout).toBe("[1, 2]\n");
  });

  test.each([
    [[], "<stdin>:1:13: input x has no value"],
    [["x=1.5"], 'input x must be an integer, not "1.5"'],
    [["x="], 'input x must be an integer, not ""'],
    [["x=1", "x=2"], "input x is given twice"],
    [["y=1"], "has no input y"],
    [["1"], "expected NAME=VALUE"],
    [["x=@absent"], "absent"],
    [["x=1", "--max-steps", "many"], "whole number"],
  ])("refuses %j with status 2", async (args, message) => {
    expect(await echo("x", args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  test("shows a fault at its place, with status 1", async () => {
    const stdin = "algorithm f(symbol t[1:n]);\nbegin print 1; return t[n] end";
    const text = await derivant(["run", "-", "t="], { stdin });
    expect(text).toMatchObject({
      status: 1,
      stdout: "1\n",
      stderr: expect.stringContaining("<stdin>:2:23: t[0] is outside t[1:0]"),
    });
    const json = await derivant(["run", "-", "t=", "--json"], { stdin });
    expect(json.status).toBe(1);
    expect(JSON.parse(json.stdout)).toEqual({
      fault: { message: "t[0] is outside t[1:0]", line: 2, column: 23 },
      printed: [1],
    });
  });

  test("names a limit that it reaches, and the option that raises it", async () => {
    const fibonacci = (...options: string[]) => derivant(["run", "examples/fibonacci.alg", "n=10", ...options]);
    expect(await fibonacci("--max-steps", "100")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("100 steps, which --max-steps"),
    });
    expect((await fibonacci("--max-depth", "3")).stderr).toContain("--max-depth");
    expect((await fibonacci("--max-steps", "1000")).stdout).toBe("55\n");
  });

  test("answers each line of --inputs, whatever the lines before it did", async () => {
    const lines = ['\ufeff{"t": "cab", "note": 1}', "", '{"t": ""}', "{“t”:\u00a0“ba”}", '{"p": "“", "t": "“"}', " "];
    const run = async (text: string) => {
      const { status, stdout, stderr } = await derivant(["run", MATCH, "p=ab", "--inputs", "cases"], {
        files: { cases: text },
      });
      return {
        status,
        stderr,
        answers: stdout
          .trim()
          .split("\n")
          .map((line) => JSON.parse(line)),
      };
    };
    expect(await run(lines.join("\r\n"))).toMatchObject({
      status: 1,
      answers: [
        { result: true },
        { fault: { message: "requires n ≥ 1 fails, with n = 0" } },
        { result: false },
        { result: true },
      ],
    });
    expect(await run('{"t": 1}\n{"t": \n[]\n{"t": "ab"}')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cases:1:1: input t must be a string[^]*cases:2:1: this line is not JSON/),
      answers: [{ error: { line: 1 } }, { error: { line: 2 } }, { error: { line: 3 } }, { result: true }],
    });
  });
});

describe("emit", () => {
  test("prints the language that is asked for, and needs one", async () => {
    expect((await derivant(["emit", MATCH, "--to", "js"])).stdout).toContain("export default function match(p, t)");
    expect((await derivant(["emit", MATCH, "--to", "c"])).stdout).toContain("bool match_algorithm(Text p, Text t)");
    expect((await derivant(["emit", MATCH])).status).toBe(2);
    expect((await derivant(["emit", MATCH, "--to", "cobol"])).status).toBe(2);
  });
});
