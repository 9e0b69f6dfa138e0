import { describe, expect, it } from "vitest";
import { recursionToStack } from "../../src/rules/recursion-to-stack/index.js";
import { choosing, firingsOn, onNumbers, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(recursionToStack);
const withP = (body: string) =>
  `algorithm a(n); requires 0 ≤ n ≤ 6; begin procedure P(x); ${body}; s := 0; P(n); return s end`;

describe("recursion-to-stack", () => {
  it("pushes the last calls in reverse", () => {
    becomes(
      withP("if x > 0 then begin print x; P(x - 1); P(x - 2) end"),
      "P",
      withP(`begin stack S; S ⇐ x;
        while S not empty do begin x ⇐ S; if x > 0 then begin print x; S ⇐ x - 2; S ⇐ x - 1 end end end`),
    );
  });

  it("makes a task of a call whose argument the call before it changes", () => {
    becomes(
      withP("if x > 0 then begin s := s + 1; P(x - 1); P(s mod x) end"),
      "P",
      withP(`begin integer task; stack S; S ⇐ (0, x);
        while S not empty do
          begin
            (task, x) ⇐ S;
            if task = 0 then begin if x > 0 then begin s := s + 1; S ⇐ (1, x); S ⇐ (0, x - 1) end end
            else S ⇐ (0, s mod x)
          end end`),
    );
  });

  it.each([
    ["print x", /does not call itself/],
    ["begin array W[1:1] := x; if x > 0 then P(x - 1); print W[1] end", /W cannot be kept/],
    ["begin integer y; if x > 2 then y := 1; if x > 0 then P(x - 1); if x > 2 then print y end", /y would be pushed/],
    ["begin if x = 0 then goto L; P(x - 1); L: end", /has a jump/],
  ])("refuses %s", (body, reason) => refuses(withP(body), "P", reason));

  it("keeps the answers of generated procedures", () => {
    const steps = [
      "P(x - 1, b)",
      "P(x - 2, not b)",
      "P(min(s, x - 1), b)",
      "print x, y, b",
      "s := s + y",
      "y := s + x",
      "x := x - 1",
      "if b then P(x - 1, false)",
      "if s > 3 then return",
      "for i := 2 to min(x, 3) do P(x - i, b)",
      "while x > 2 do begin x := x - 2; P(x, true) end",
      "repeat x := x - 2; P(x, b) until x < 2",
    ];
    const bodies = choosing`begin procedure P(x, b); begin integer y; y := x;
      if x > 0 then begin ${steps}; ${steps}; ${steps}; ${steps} end end; s := 0; P(n, true); return s end`;
    expect(firingsOn(recursionToStack, onNumbers(bodies), { runs: 80 }).fired).toBeGreaterThan(50);
  });
});
