import { expect, test } from "vitest";
import { memoization } from "../../src/rules/tables/memoization.js";
import { interpreter } from "../../src/run/interpreter.js";
import { loadProgram } from "../../src/syntax/load.js";
import { applied, expectRewrite, timesFired } from "../support/rules.js";
import { functionPrograms } from "../support/shapes.js";

const inputs = [0, 1, 2, 7].map((n) => ({ n }));
const whole = (body) => `algorithm a(n); requires n ≥ 0; begin ${body} end`;
const stepsAt = (text, n) => interpreter(loadProgram(text))({ n }, { maxSteps: 100_000 }).steps;

test("0 stands for “not yet known” where the function is positive", () => {
  expectRewrite(
    memoization,
    whole("function f(x); if x < 2 then return 1 else return f(x - 1) + f(x - 2); return f(n)"),
    whole(`array F[0:n] := 0; function f(x);
      begin if F[x] = 0 then if x < 2 then F[x] := 1 else F[x] := f(x - 1) + f(x - 2); return F[x] end; return f(n)`),
    { inputs },
  );
});

test("a function whose values are all 0, or of any sign, is remembered too", () => {
  for (const base of ["0", "x - 1"]) {
    const text = applied(
      memoization,
      whole(`function f(x); if x < 2 then return ${base} else return f(x - 1) + f(x - 2); return f(n)`),
      { inputs },
    );
    expect(stepsAt(text, 200)).toBeLessThan(3000);
  }
});

test("calls that may leave the table go unremembered", () => {
  const text = applied(
    memoization,
    whole(
      "function f(x); if x < 2 then return x else if x = 5 then return f(x * x - 21) else return f(x - 1) + f(x - 2); return f(n)",
    ),
    { inputs },
  );
  expect(text).toMatch(/if x ≤ n/);
  expect(stepsAt(text, 200)).toBeLessThan(3000);
});

test("symbols and booleans index a table", () => {
  const text = applied(
    memoization,
    whole(
      "function f(x, c, b); if x = 0 then return c = 'a' and b else return f(x - 1, 'a', not b) ≠ f(x - 1, 'b', b); return f(n, 'c', true)",
    ),
    { inputs },
  );
  expect(text).toContain("[0:n, symbol, 0:1]");
});

test("functions that call each other all get tables", () => {
  const text = applied(
    memoization,
    whole(
      "function f(x); if x < 1 then return 1 else return f(x - 1) + g(x - 1); function g(x); if x < 1 then return 1 else return g(x - 1) + g(x - 1) + f(x - 1); return f(n)",
    ),
    { inputs },
  );
  expect(stepsAt(text, 200)).toBeLessThan(6000);
});

test("generated functions keep their answers", () => {
  expect(timesFired(memoization, functionPrograms, { runs: 50 })).toBeGreaterThan(30);
});
