import { expect, test } from "vitest";
import { example } from "../rules/specialization/support.js";
import { derivant } from "../support/cli.js";

const files = { "power.alg": example("power.alg"), "first.alg": example("right-to-left.alg") };

test("prints a program that `run` accepts", async () => {
  const { status, stdout } = await derivant(["specialize", "power.alg", "n=10"], { files });
  expect(status).toBe(0);
  expect(JSON.parse((await derivant(["run", "-", "x=2", "--json"], { stdin: stdout })).stdout).result).toBe(1024);
});

test("its record replays, whatever symbols the values have", async () => {
  const p = 'a "`\\\r\n😀';
  const { stdout } = await derivant(["specialize", "first.alg", `p=${p}`, "--alphabet", `${p}b`, "--json"], { files });
  const { steps } = JSON.parse(stdout);
  expect(steps.map(({ rule, evidence }) => [rule, evidence]).at(-1)).toEqual(["specialization", "proved"]);
  const run = await derivant(["run", "-", `t=bb${p}`, "--json"], { stdin: steps[1].program });
  expect(JSON.parse(run.stdout).result).toBe(2);
  expect((await derivant(["replay", "record.json"], { files: { "record.json": stdout } })).status).toBe(0);
});

test.each([
  [["power.alg", "n=-1"], 1, /power.alg:3:10: .*do not meet `requires n ≥ 0`/],
  [["power.alg", "k=1"], 2, /has no input k/],
  [["power.alg", "n=two"], 2, /must be an integer/],
  [["first.alg", "p=a", "--alphabet", ""], 2, /the alphabet is empty/],
  [["power.alg", "n=1", "--out", "power.alg"], 2, /would write over/],
])("%j gives status %i", async (args, status, message) => {
  expect(await derivant(["specialize", ...args], { files })).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
