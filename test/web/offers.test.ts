import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runScript } from "../../src/derive/script/run.js";
import { NO_SOLVER } from "../../src/evidence/solver.js";
import { RULES } from "../../src/rules/index.js";
import { scriptFor } from "../../src/web/engine/files.js";
import { offersFor } from "../../src/web/engine/offers.js";
import { applyRule } from "../../src/web/engine/steps.js";

const ALGORITHM_1 = readFileSync("examples/algorithm1.alg", "utf8");
const session = { solver: NO_SOLVER, accepts: "tested" };
const start = { number: 0, rule: "source", text: ALGORITHM_1 };

/** `«` and `»` mark a selection within a piece of Algorithm 1. */
function offersAt(marked) {
  const at = ALGORITHM_1.indexOf(marked.replace(/[«»]/g, ""));
  expect(at).toBeGreaterThan(0);
  return offersFor(ALGORITHM_1, { from: at + marked.indexOf("«"), to: at + marked.indexOf("»") - 1 });
}
const placesOf = (offers, rule) => offers.rules.find(({ name }) => name === rule).places;

describe("a selection stands for the least code that holds it", () => {
  test.each([
    ["if «»p[j] = x", "p[j]"],
    ["if p[«j] = »x", "p[j] = x"],
    ["«  j := n + 1;\n»", "j := n + 1"],
    ["j := n + 1;«»", "j := n + 1"],
    ["S := em«pty;\n  j :=» n", "S := empty; j := n + 1"],
    ["do «begin S ⇐ p[j]; j := j - 1 end»", "S ⇐ p[j]; j := j - 1"],
    ["«repeat j := j - 1»", "repeat j := j - 1; S ⇐ t[j] until j = 1"],
    ["\n«»  repeat", "repeat j := j - 1; S ⇐ t[j] until j = 1"],
    ["«stack S»", "S"],
    ["«algorithm» match", "the whole program"],
  ])("%j", (marked, label) => expect(offersAt(marked).selected.label).toBe(label));
});

test("every rule is listed, with a name standing for its declaration", () => {
  const offers = offersAt("«S := empty»");
  expect(offers.rules.map(({ name }) => name)).toEqual(RULES.map(({ name }) => name));
  expect(placesOf(offers, "stack-to-recursion")).toMatchObject([{ label: "S", line: 5 }]);
  expect(placesOf(offersAt("«j := n + 1»"), "stack-to-recursion")).toEqual([]);
});

test("a rule is offered inside the selection, or else at the nearest place around it", () => {
  const lines = (offers) => placesOf(offers, "loop-peeling").map(({ line }) => line);
  expect(lines(offersFor(ALGORITHM_1))).toEqual([8, 9, 17]);
  expect(lines(offersAt("«S ⇐ p[j]»"))).toEqual([17]);
  expect(lines(offersAt("«S ⇐ x»"))).toEqual([9]);
});

test("each step that is offered and taken is the step that its script takes", () => {
  const taken = offersFor(ALGORITHM_1)
    .rules.flatMap(({ name, places }) => places.map((place) => applyRule(start, { rule: name, place }, session)))
    .flatMap(({ steps }) => steps);
  expect(taken.length).toBeGreaterThan(3);
  for (const step of taken) {
    const script = scriptFor({ source: { name: "a.alg" }, steps: [start, step] });
    expect(runScript(script, { read: () => ALGORITHM_1 }).steps[1].text, script).toBe(step.text);
  }
});

test("any rule, tried on any code, takes a step or gives a reason", () => {
  const unaided = offersFor(ALGORITHM_1).rules.filter(({ isSteered }) => !isSteered);
  for (const code of [
    "«symbol p[1:m]»",
    "«n ≥ 1»",
    "«stack S»",
    "«x ⇐ S»",
    "«p[j]» = x",
    "«S := empty;\n  j := n + 1»",
  ]) {
    const { selected } = offersAt(code);
    for (const { name } of unaided) {
      const { steps, refused } = applyRule(start, { rule: name, place: selected }, session);
      expect(steps.length > 0 || refused.message.length > 0, `${name} at ${code}`).toBe(true);
    }
  }
});

test("code that no script could hold is not taken", () => {
  const application = { rule: "replacement", place: offersAt("«n + 1»").selected, args: { by: '(* `"\n *) 1 + n' } };
  expect(() => applyRule(start, application, session)).toThrow("a script cannot hold this code");
});
