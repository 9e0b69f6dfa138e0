import { describe, expect, it } from "vitest";
import { tableShrinking } from "../../src/rules/table-shrinking/index.js";
import { choosing, firingsOn, onNumbers, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(tableShrinking);
const ofN = (body: string) => `algorithm a(n); requires 0 ≤ n ≤ 30; begin ${body} end`;

describe("table-shrinking", () => {
  it("keeps Fibonacci numbers in variables", () => {
    becomes(
      ofN("array F[0:n]; for i := 0 to n do if i < 2 then F[i] := i else F[i] := F[i - 1] + F[i - 2]; return F[n]"),
      "F",
      ofN(`F0, F1 := 0, 0;
        for i := 0 to n do begin F2, F1 := F1, F0; if i < 2 then F0 := i else F0 := F1 + F2 end;
        return F0`),
    );
  });

  it("takes over entries that are set before the loop", () => {
    becomes(
      ofN("array F[0:n]; F[0] := 1; for i := 1 to n do F[i] := i * F[i - 1]; return F[n]"),
      "F",
      ofN("F0 := 1; for i := 1 to n do F0 := i * F0; return F0"),
    );
  });

  it("is not held back by what an invariant mentions", () => {
    becomes(
      ofN("array F[0:n]; F[0] := 1; {invariant F[0] ≤ F[i - 1]} for i := 1 to n do F[i] := i * F[i - 1]; return F[n]"),
      "F",
      ofN("F0 := 1; for i := 1 to n do F0 := i * F0; return F0"),
    );
  });

  it("uses slots when the loop may stop short of the entries set before it", () => {
    becomes(
      ofN("array F[0:n + 1]; F[0], F[1] := 0, 1; for i := 2 to n do F[i] := F[i - 1] + F[i - 2]; return F[n]"),
      "F",
      ofN(`array F[0:2]; F[0], F[1] := 0, 1;
        for i := 2 to n do F[i mod 3] := F[(i - 1) mod 3] + F[(i - 2) mod 3]; return F[n mod 3]`),
    );
  });

  it("keeps two rows of a falling loop over the second dimension", () => {
    const paths = (bounds: string, at: (row: string) => string) =>
      ofN(`array P[0:3, ${bounds}];
        for j := n downto 0 do for i := 0 to 3 do
          if i = 0 or j = n then P[i, ${at("j")}] := 1 else P[i, ${at("j")}] := P[i - 1, ${at("j")}] + P[i, ${at("(j + 1)")}];
        return P[3, 0]`);
    becomes(
      paths("0:n", (row) => row),
      "P",
      paths("0:1", (row) => `${row} mod 2`),
    );
  });

  it("fills a row again before it is reused", () => {
    becomes(
      ofN(`array C[0:n, 0:n] := 0;
        for i := 0 to n do begin C[i, 0] := 1; for j := 1 to i do C[i, j] := C[i - 1, j - 1] + C[i - 1, j] end;
        return C[n, n div 2]`),
      "C",
      ofN(`array C[0:1, 0:n] := 0;
        for i := 0 to n do
          begin
            for h := 0 to n do C[i mod 2, h] := 0;
            C[i mod 2, 0] := 1;
            for j := 1 to i do C[i mod 2, j] := C[(i - 1) mod 2, j - 1] + C[(i - 1) mod 2, j]
          end;
        return C[n mod 2, n div 2]`).replaceAll(/\bh\b/g, "j"),
    );
  });

  const filled = (later: string, value = "F[i - 1] + i") =>
    ofN(`array F[0:n]; for i := 0 to n do if i = 0 then F[i] := 1 else F[i] := ${value}; ${later}`);

  it.each([
    [filled("return F[n]", "F[i div 2] + 1"), /F\[i div 2\] is not known to be within a fixed distance of the current/],
    [filled("return F[n]", "F[0] + F[i - 1]"), /F\[0\] is not known/],
    [filled("return F[n div 2]"), /fixed distance of the last row/],
    [filled("return F"), /used as a whole/],
    [filled("F[n] := 0; return F[n]"), /written again/],
    [
      filled("return F[n]", "F[i - 1]; if i = 3 then goto L; L: skip")
        .replace("do if", "do begin if")
        .replace("; L: skip;", " end; L:"),
      /a jump/,
    ],
    [ofN("array F[0:n]; function f(k); return F[k]; for i := 0 to n do F[i] := i; return f(0)"), /in a routine/],
    [
      ofN("array F[0:n] := 0; for r := 1 to 2 do for i := 1 to n do F[i] := F[i] + F[i - 1] + 1; return F[n]"),
      /F\[i\] is not known/,
    ],
    [ofN("array F[0:1]; for i := 0 to 1 do if i = 0 then F[i] := n else F[i] := F[i - 1]; return F[1]"), /most of F/],
    [ofN("array F[0:n]; F[0] := 1; return F[0]"), /no `for` loop/],
  ])("refuses %s", (source, reason) => refuses(source.replace(" ≤ 30", ""), "F", reason));

  it("keeps the answers of generated sweeps", () => {
    const rows = ["i", "i", "i - 1", "i - 2", "i + 1", "max(i - 2, 0)", "i - v[(i + 8) mod 8] mod 2", "0"];
    const single = choosing`begin array F[-3:n + 3]${["", " := 5", " := n"]};
      ${["skip", "F[0] := 1", "F[-1], F[0], F[1] := 1, 2, 3", "F[n], F[n + 1], F[n + 2] := 1, 2, 3", "for k := -2 to 1 do F[k] := k"]};
      for i := ${["0 to n", "1 to n", "2 to n", "n downto 0", "n - 1 downto 1"]} do
        begin
          ${["F[i] := i;", "F[i + 1] := i;", "F[i - 1] := i;", "if i mod 2 = 0 then F[i] := 7;", ""]}
          if ${["i < 2 or i > n - 2", "false", "i mod 3 = 1"]} then F[i] := i else F[${["i", "i", "i + 1"]}] := F[${rows}] + 2 * F[${rows}]
        end;
      return F[${["n", "n - 1", "n + 1", "0", "1"]}] end`;
    const double = choosing`begin array F[-3:n + 3, 0:2]${["", " := 5"]};
      ${["skip", "for j := 0 to 2 do F[0, j] := j"]};
      for i := ${["0 to n", "1 to n", "n downto 0"]} do for j := ${["0 to 2", "0 to i mod 3"]} do
        if ${["i < 2 or i > n - 2", "j = 0"]} then F[i, j] := i + j else F[i, j] := F[${rows}, 0] + F[${rows}, j];
      return F[${["n", "n - 1", "0"]}, ${[0, 2]}] end`;
    for (const bodies of [single, double]) {
      const { fired, refused } = firingsOn(tableShrinking, onNumbers(bodies), { runs: 120 });
      expect(fired).toBeGreaterThan(12);
      expect(refused).toBeGreaterThan(12);
    }
  });
});
