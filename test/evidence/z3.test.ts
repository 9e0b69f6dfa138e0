import { expect, test } from "vitest";
import { createSolver, z3 } from "../../src/cli/z3-host.js";
import { standaloneQuery } from "../../src/evidence/solver.js";
import { z3Solver } from "../../src/evidence/z3.js";

const query = (text: string, terms: string[] = []) => ({
  title: "test",
  text: `(declare-fun x () Int)${text}`,
  terms,
  resources: 100_000,
});
const CUBES = query(
  "(declare-fun y () Int)(declare-fun z () Int)(assert (and (> x 0) (> y 0) (= (+ (* x x x) (* y y y)) (* z z z))))",
);

test("answers come with exact values", () => {
  expect(z3.check(query("(assert (< x x))"))).toEqual({ kind: "unsat" });
  expect(z3.check(query("(assert (= (+ x 100000000000000000000) 1))", ["x", "(< x 0)"]))).toEqual({
    kind: "sat",
    values: [-99999999999999999999n, 1n],
  });
});

test("a query past its resources is unknown, and leaves no mark on the next", () => {
  const open = query("(declare-fun y () Int)(assert (> (* 3 x) (+ y 40)))(assert (> y 7))", ["x", "y"]);
  const first = z3.check(open);
  expect(z3.check(CUBES).kind).toBe("unknown");
  expect(z3.check(open)).toEqual(first);
});

test("an error before an unsat is no proof", () => {
  expect(z3.check(query("(assert (< x undeclared))(assert false)"))).toMatchObject({
    kind: "unknown",
    reason: expect.stringContaining("undeclared"),
  });
});

test("a solver that fails or stays silent gives unknown", () => {
  const broken = z3Solver(() => {
    throw new Error("out of memory");
  });
  expect(broken.check(query("(assert false)"))).toMatchObject({
    kind: "unknown",
    reason: "the solver failed: out of memory",
  });
  expect(createSolver(0).check(query("(assert false)"))).toMatchObject({
    kind: "unknown",
    reason: "the solver failed: no answer in 0 s",
  });
});

test("a title stays a comment", () => {
  const file = standaloneQuery({ ...query(""), title: "a\r\n(assert false)" }, { kind: "sat", values: [] });
  expect(file.split("\n").slice(0, 2)).toEqual(["; a (assert false)", "; z3: sat"]);
});
