import { expect, it } from "vitest";
import { abbreviate } from "../../src/report/cost.js";

it.each([
  [`${"a".repeat(99)}b`, "a⁹⁹b"],
  [`c${"ab".repeat(50)}a`, "c(ab)⁵⁰a"],
  ["abcdefghijklmnopqrstuvwxyz", "abcdefghij…yz"],
  ["", '""'],
  [[1n, 1n, 1n, 1n, 2n], "[1×4, 2]"],
  [Array.from({ length: 20 }, (_, i) => BigInt(20 - i)), "[20, 19, 18, …, 1]"],
  [-5n, "-5"],
])("abbreviates input %#", (value, text) => {
  expect(abbreviate(value)).toBe(text);
});
