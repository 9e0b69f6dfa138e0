import { expect, test } from "vitest";
import { parseKept } from "../../src/web/page/storage.js";
import { currentStep, lineOf, NO_WORK, rowsOf, withoutStep, withSource, withSteps } from "../../src/web/page/work.js";

const steps = (...rules) => rules.map((rule) => ({ rule, command: rule, text: rule, conditions: [] }));
const idOf = (work, rule) => work.steps.find((step) => step.rule === rule).id;
const drawn = (work) => rowsOf(work).map(({ step, depth }) => " ".repeat(depth) + (step.source?.name ?? step.rule));

const source = withSource(NO_WORK, { name: "one.alg", text: "1" });
const straight = withSteps(source, source.current, steps("a", "b", "c"));
const branched = withSteps(straight, idOf(straight, "a"), steps("x", "y"));

test("a branch stands indented under the step that it leaves", () => {
  expect(drawn(branched)).toEqual(["one.alg", "a", " x", " y", "b", "c"]);
});

test("the line passes through the current step and goes on by the oldest branch", () => {
  const lineAt = (rule) => lineOf({ ...branched, current: idOf(branched, rule) }).map((step) => step.rule);
  expect(lineAt("x")).toEqual(["source", "a", "x", "y"]);
  expect(lineAt("a")).toEqual(["source", "a", "b", "c"]);
});

test("steps and sources that are there already are not repeated", () => {
  const again = withSteps(branched, source.current, steps("a", "x", "z"));
  expect(drawn(again)).toEqual(["one.alg", "a", " x", "  z", " y", "b", "c"]);
  expect(withSource(branched, { name: "one.alg", text: "1" }).steps).toBe(branched.steps);
});

test("another source keeps the first, folded", () => {
  const two = withSource(branched, { name: "one.alg", text: "2" });
  expect(drawn(two)).toEqual(["one.alg", "one.alg"]);
  expect(two.steps).toHaveLength(7);
});

test("removing a step takes those after it, and leaves the other branch", () => {
  const rest = withoutStep(branched, idOf(branched, "x"));
  expect(drawn(rest)).toEqual(["one.alg", "a", "b", "c"]);
  expect(currentStep(rest).rule).toBe("a");
});

test("kept work is read back only if it is whole", () => {
  const kept = (work, format = 1) => parseKept(JSON.stringify({ format, work }));
  expect(kept(branched).work).toEqual(branched);
  expect(kept(branched, 2)).toBeUndefined();
  expect(kept({ ...branched, current: 99 })).toBeUndefined();
  expect(kept({ ...branched, steps: branched.steps.slice(1) })).toBeUndefined();
  for (const text of ["", "null", "{", '{"format":1}']) expect(parseKept(text)).toBeUndefined();
});
