import { describe, expect, it } from "vitest";
import { loopReversal } from "../../src/rules/loop-reversal.js";
import { programs } from "../support/programs.js";
import { choosing, firingsOn, onNumbers, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(loopReversal);
const loop = (range: string, body: string, result = "s, W") => `algorithm a(v[1:n]);
begin
  array W[0:n] := 0;
  function peek; return s;
  s := 0;
  for i := ${range} do begin ${body} end;
  return ${result}
end`;

describe("loop-reversal", () => {
  it.each([
    "W[n - i] := W[n - i] + v[i]",
    "if v[i] > 0 then s := s + v[i] else s := 1 + s - i",
    "t := v[i] * v[i]; s := max(t, s); W[i] := t",
  ])("reverses %s", (body) => {
    becomes(loop("1 to n", body), "i", loop("n downto 1", body));
    becomes(loop("n downto 1", body), "i", loop("1 to n", body));
  });

  it.each([
    ["W[i] := W[i - 1] + v[i]", /change W may matter/],
    ["W[i div 2] := i", /change W may matter/],
    ["W[i + v[i]] := i", /change W may matter/],
    ["s := v[i]", /change s may matter/],
    ["s := v[i] - s", /change s may matter/],
    ["s := 2 * s + v[i]", /change s may matter/],
    ["s := s + 1; s := s * 2", /change s may matter/],
    ["s := s + v[i]; W[i] := s", /change s may matter/],
    ["s := s + v[i]; W[i] := peek", /peek uses s/],
    ["print i", /prints/],
    ["if v[i] = 0 then return i, W", /left early/],
  ])("refuses %s", (body, reason) => refuses(loop("1 to n", body), "i", reason));

  it("keeps the answers of generated programs", () => {
    const places = ["s", "s", "t", "W[i]", "W[i + 1]", "W[n - i]", "W[t mod 2]"];
    const values = ["s + v[i]", "s - i", "s * v[i]", "max(s, v[i])", "v[i]", "t + 1", "W[i] + 1", "i - s"];
    const bodies = choosing`begin array W[0:9] := 1; s, t := 1, 0;
      for i := 0 to n do begin ${places} := ${values}; ${["", "if v[i] > 2 then"]} ${places} := ${values} end;
      return W, ${["s", "s + t"]} end`;
    const { fired, refused } = firingsOn(loopReversal, onNumbers(bodies), { runs: 300 });
    expect(fired).toBeGreaterThan(20);
    expect(refused).toBeGreaterThan(20);
    expect(firingsOn(loopReversal, programs(), { runs: 60 }).fired).toBeGreaterThan(0);
  });
});
