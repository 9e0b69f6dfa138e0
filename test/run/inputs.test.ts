import { expect, test } from "vitest";
import { bindInputs } from "../../src/run/inputs.js";
import { formatJson, parseJson } from "../../src/run/json.js";
import { DEFAULT_LIMITS } from "../../src/run/limits.js";
import type { Inputs } from "../../src/run/outcome.js";
import { InputError } from "../../src/syntax/errors.js";
import { loadProgram } from "../../src/syntax/load.js";

const bind = (header: string, inputs: Inputs) =>
  bindInputs(loadProgram(`algorithm f(${header}); skip`), inputs, { ...DEFAULT_LIMITS, maxEntries: 6 });

test.each<[string, Inputs, object]>([
  ["symbol p[1:m]", { p: "a😀c" }, { m: 3 }],
  ["a[0:N], b[0:m - 1]", { a: [], b: [] }, { N: -1, m: 0 }],
  ["a[1:2 * n], b[-n:n]", { a: [1, 2], b: [1, 2, 3] }, { n: 1 }],
  ["a[1:m + n], b[1:n]", { a: [1, 2, 3], b: [1] }, { m: 2, n: 1 }],
  ["a[1:m * n], b[1:n], c[1:m]", { a: [1, 2], b: [1], c: Int32Array.of(1, 2) }, { m: 2, n: 1 }],
  ["k, a[k:n]", { k: 5n, a: [1, 2], other: true }, { k: 5, n: 6 }],
  ["n, a[1:n]", { a: [1, 2] }, { n: 2 }],
  [
    "symbol c, boolean b, constructor",
    { c: "😀", b: false, constructor: 2n ** 70n },
    { c: 0x1f600, b: false, constructor: 2n ** 70n },
  ],
])("%s takes %o", (header, inputs, scalars) => {
  expect([...bind(header, inputs).scalars].sort()).toEqual(Object.entries(scalars).sort());
});

test.each<[string, Inputs, string]>([
  ["toString", {}, "input toString has no value"],
  ["n", { n: 1.5 }, "input n must be an integer, not 1.5"],
  ["n", { n: 2 ** 53 }, "input n must be an integer"],
  ["symbol c", { c: "ab" }, 'input c must be one symbol, not "ab"'],
  ["a[1:n]", { a: "12" }, "input a must be a list of integers"],
  ["a[1:n]", { a: [1, true] }, "input a, at entry 2, must be an integer, not true"],
  ["symbol p[1:m]", { p: Int32Array.of(-1) }, "input p must be made of code points"],
  ["symbol p[1:m]", { p: "abcdefg" }, "input p passes the limit of 6 entries"],
  ["a[1:n], b[1:n]", { a: [1], b: [1, 2] }, "input b has 2 entries, but its bounds ask for 1, with n = 1"],
  ["n, a[1:n]", { n: 3, a: [1] }, "input a has 1 entry, but its bounds ask for 3, with n = 3"],
  ["a[1:2 * n]", { a: [1] }, "input a has 1 entry, which its bounds allow for no n"],
  ["a[lo:hi]", { a: [1] }, "the length of a does not fix lo and hi"],
  ["a[1:n * n]", { a: [1] }, "the length of a does not fix n"],
])("%s refuses %o", (header, inputs, message) => {
  expect(() => bind(header, inputs)).toThrow(InputError);
  expect(() => bind(header, inputs)).toThrow(message);
});

test("JSON keeps every digit, both ways", () => {
  const text = '{"n": -123456789012345678901234567890, "v": [1, 0.5, null], "s": "\\"12345678901234567890"}';
  expect(parseJson(text)).toEqual({
    n: -123456789012345678901234567890n,
    v: [1n, 0.5, null],
    s: '"12345678901234567890',
  });
  expect(formatJson(parseJson(text))).toBe(text);
});
