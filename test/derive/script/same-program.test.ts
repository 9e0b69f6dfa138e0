import { expect, test } from "vitest";
import { sameUpToRenaming } from "../../../src/derive/script/same-program.js";
import { loadProgram } from "../../../src/syntax/load.js";

const same = (a: string, b: string) => sameUpToRenaming(loadProgram(a), loadProgram(b));

const original = `algorithm a(x, y);
begin
  integer u, spare;
  function f(k); return g(k) - 1;
  function g(k); return k * x;
  u := f(y); v := 2;
  L: if u > v then begin u := u - v; goto L end;
  return u
end`;

test("names, comments, inferred types and the order of declarations do not count", () => {
  const renamed = `algorithm b(integer y, x); // the inputs have swapped names
  begin
    function f(integer z); return z * y;
    integer idle;
    function g(w); begin return f(w) - 1 end;
    integer v;
    v := g(x); u := 2;
    M: if v > u then begin v := v - u; goto M end;
    return v
  end`;
  expect(same(original, renamed)).toBe(true);
});

test.each([
  ["two variables made one", "v := 2", "u := 2"],
  ["another variable", "return u", "return v"],
  ["the inputs in another order", "a(x, y)", "a(y, x)"],
  ["another constant", "- 1", "- 2"],
  ["another operator", "u > v", "u ≥ v"],
  ["a call of another routine", "f(y)", "g(y)"],
  ["a declaration less", "u, spare", "u"],
  ["another type", "integer u, spare", "integer u; boolean spare"],
  ["a precondition", "a(x, y);", "a(x, y); requires x > 0;"],
])("%s counts", (_, old, changed) => {
  expect(same(original, original.replace(old, changed))).toBe(false);
});
