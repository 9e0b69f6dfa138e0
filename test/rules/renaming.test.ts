import { describe, expect, it } from "vitest";
import { renaming } from "../../src/rules/renaming.js";
import { findAll } from "../../src/syntax/traverse.js";
import { programs } from "../support/programs.js";
import { type Move, firingsOn, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(renaming);
const source = `algorithm a(n);
begin
  function f(x); return x + s;
  function g(y); begin L: return y end;
  s := n;
  return f(1) + g(2)
end`;

describe("renaming", () => {
  it.each([
    ["s", "total"],
    ["f", "σ"],
    ["L", "again"],
    ["x", "y"],
    ["a", "sum"],
  ])("calls %s %s", (old, name) => {
    becomes(source, `${old} to ${name}`, source.replaceAll(new RegExp(`\\b${old}\\b`, "g"), name));
  });

  it.each([
    ["n to k", /is an input/],
    ["x to s", /in use/],
    ["s to x", /in use/],
    ["f to g", /in use/],
    ["s to s", /already/],
  ])("refuses %s", (line, reason) => refuses(source, line, reason));

  it("keeps the answers of generated programs", () => {
    const moves = (program) =>
      findAll(program, "variable", "routine", "label", "stack", "array").flatMap((node) =>
        ["other", "u", "k"].map((to): Move => [[node], { to }]),
      );
    expect(firingsOn(renaming, programs(), { runs: 40, moves }).fired).toBeGreaterThan(20);
  });
});
