import { describe, expect, it } from "vitest";
import { tableExtension } from "../../src/rules/table-extension.js";
import { findAll } from "../../src/syntax/traverse.js";
import { programs } from "../support/programs.js";
import { type Move, firingsOn, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(tableExtension);
const table = (bounds: string, result = "F[1, n]") =>
  `algorithm a(n); requires 1 ≤ n ≤ 9; begin array F[${bounds}] := 3; return ${result} end`;

describe("table-extension", () => {
  it("widens either end of any dimension", () => {
    becomes(table("1:2, 1:n"), "F low 0", table("0:2, 1:n"));
    becomes(table("1:2, 1:n"), "F high `max(n, 2)` dimension 2", table("1:2, 1:max(n, 2)"));
  });

  it.each([
    ["F high n", /cannot show that 2 ≤ n/],
    ["F high `2 + 5 div (n - 1)`", /without a fault/],
    ["F low 0 dimension 3", /no such range/],
    ["F", /give a new bound/],
    ["n low 0", /not a declared array/],
  ])("refuses %s", (line, reason) => refuses(table("1:2, 1:n"), line, reason));

  it("refuses a table that is shown whole", () => refuses(table("1:2, 1:n", "F"), "F low 0", /as a whole/));

  it("keeps the answers of generated programs", () => {
    const bounds: Record<string, string>[] = [{ low: "0" }, { low: "1" }, { low: "min(k, 0)" }, { high: "m + 2" }];
    const moves = (program) =>
      findAll(program, "array").flatMap((array) => bounds.map((args): Move => [[array], args]));
    const { fired, refused } = firingsOn(tableExtension, programs({ depth: 1 }), { runs: 30, moves });
    expect(fired).toBeGreaterThan(10);
    expect(refused).toBeGreaterThan(10);
  });
});
