import { expect, test } from "vitest";
import { z3 } from "../../src/cli/z3-host.js";
import type { Claim } from "../../src/evidence/obligation.js";
import { proveObligation } from "../../src/evidence/prove.js";
import { NO_SOLVER } from "../../src/evidence/solver.js";
import { placeOf } from "../../src/syntax/errors.js";
import { findAll } from "../../src/syntax/traverse.js";
import { program } from "./support.js";

/** For a table of f: its assertions hold, it is safe, and its loops end. Gives the line at which each is open. */
function openLines(header: string, body: string, solver = z3) {
  const subject = program(header, body);
  const claims: Claim[] = [
    { kind: "holds", text: "order", assertions: findAll(subject, "assert") },
    { kind: "safe", text: "safety", routines: ["f"] },
    { kind: "ends", text: "termination", routines: ["f"], byInduction: "f" },
  ];
  return proveObligation({ program: subject, claims }, solver).map(
    ({ open }) => open && (open.span ? placeOf(open.span).line : open.reason),
  );
}

const PROVED = [undefined, undefined, undefined];
const PATTERN = "(symbol p[1:m]);";
const FAILURE = `function f(x);
  begin
    integer y;
    if x = 2 then return 1;
    assert 2 ≤ x - 1 < x; y := f(x - 1);
    while p[y] ≠ p[x - 1] and y ≠ 1 do begin assert 2 ≤ y < x; y := f(y) end;
    if p[y] = p[x - 1] then return y + 1 else return 1
  end;
  for x := 2 to m do f(x)`;

test("Bird's f can be tabulated, which needs 1 ≤ f(x) < x", () => {
  expect(openLines(PATTERN, FAILURE)).toEqual(PROVED);
});

test("it cannot if f may return its argument", () => {
  expect(openLines(PATTERN, FAILURE.replace("y + 1", "y + 2"))[0]).toBe(8);
});

test("a call upward at 700 leaves the order open", () => {
  const body = `function f(x);
    if x ≤ 0 then return 0 else if x = 700 then begin assert x + 1 < x; return f(x + 1) end
    else begin assert x - 1 < x; return f(x - 1) end;
    for x := 0 to n do f(x)`;
  expect(openLines("(n);", body)).toEqual([4, 4, undefined]);
});

test("an entry that faults or never ends is named", () => {
  expect(openLines("(n);", "function f(x); return 60 div (x - 3);\nfor x := 0 to n do f(x)")).toEqual([
    undefined,
    3,
    undefined,
  ]);
  expect(
    openLines("(n);", "function f(x); begin\nwhile x ≠ 0 do x := x - 2; return 0 end;\nfor x := 0 to n do f(x)"),
  ).toEqual([undefined, undefined, 4]);
});

test("what the rest of the program has checked may be assumed", () => {
  expect(openLines("(a[1:n], k);", "function f(x); return a[x]; y := a[k]; for x := 1 to k do f(x)")).toEqual(PROVED);
});

test("an assertion behind a quantifier is not overlooked", () => {
  const body = "function f(x); begin assert x < 900; return true end; return (all i in 1..n: f(i))";
  expect(openLines("(n);", body)[0]).toBeDefined();
});

test("an unproved invariant or contract is not believed", () => {
  expect(openLines("(n);", "function f(x); ensures result = 0; return x; assert f(n) = 0")[0]).toBeDefined();
  expect(
    openLines("(n);", "function f(x); return x; y := n; {invariant y = 0} while false do skip; assert y = 0")[0],
  ).toBeDefined();
});

test("with no solver the claims stay open", () => {
  expect(openLines(PATTERN, FAILURE, NO_SOLVER)).not.toContain(undefined);
});
