import fc from "fast-check";
import { expect, test } from "vitest";
import { runScript } from "../../src/derive/script/run.js";
import { NO_SOLVER } from "../../src/evidence/solver.js";
import { boundedVariation } from "../../src/rules/bounded-variation.js";
import { formatSource } from "../../src/syntax/print.js";
import { findAll } from "../../src/syntax/traverse.js";
import { programs } from "../support/programs.js";
import { firingsOn, runsOfStatements, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(boundedVariation);

test("a symbol gets an arm for each of the alphabet and of the program's own, and the inputs are bounded", () => {
  const read = () => "algorithm rank(symbol t[1:n], symbol c); begin d := if n = 0 then '#' else c; print d end";
  const script = 'from "a.alg"\nbounded-variation `print d` on d alphabet ab';
  const { steps } = runScript(script, { fileName: "a.steps", read, solver: NO_SOLVER });
  expect(steps[1].inputs).toBeGreaterThan(0);
  expect(steps[1].text).toBe(
    formatSource(`algorithm rank(symbol t[1:n], symbol c);
      requires (all i in 1..n: t[i] = 'a' or t[i] = 'b');
      requires c = 'a' or c = 'b';
      begin
        d := if n = 0 then '#' else c;
        case d of 'a' → print 'a' ▯ 'b' → print 'b' ▯ '#' → print '#' end
      end`),
  );
});

test("a truth value needs no alphabet", () => {
  becomes(
    "algorithm show(x); print x > 0, x",
    "`print ...` on `x > 0`",
    "algorithm show(x); case x > 0 of true → print true, x ▯ false → print false, x end",
  );
});

test.each([
  ["print n", "`print n` on n", /integer/],
  ["print c", "`print c` on c", /alphabet/],
  ["print n", "`print n` on c alphabet ab", /not used/],
  ["begin d := c; d := if n > 0 then d else 'a' end", "`d := _` #2 on d alphabet ab", /changes d/],
  ["if n > 0 then print t[n]", "`if _ then _` on `t[n]` alphabet ab", /without a fault/],
])("refuses %s with %s", (body, line, reason) => {
  refuses(`algorithm sample(symbol t[1:n], symbol c); ${body}`, line, reason);
});

test("generated programs keep their answers", () => {
  const moves = (program) =>
    runsOfStatements(program).flatMap((run) =>
      findAll(run, "variable")
        .filter(({ name }) => ["c", "z", "b", "ok"].includes(name))
        .map(({ name }) => [run, { on: name, alphabet: "abcσ" }]),
    );
  const { fired, refused } = firingsOn(boundedVariation, fc.noShrink(programs({ depth: 1 })), { runs: 30, moves });
  expect(fired).toBeGreaterThan(15);
  expect(refused).toBeGreaterThan(0);
});
