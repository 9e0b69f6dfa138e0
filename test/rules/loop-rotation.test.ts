import { describe, expect, it } from "vitest";
import { loopRotation } from "../../src/rules/loop-rotation.js";
import { programs } from "../support/programs.js";
import { firingsOn, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(loopRotation);
const ofN = (body: string) => `algorithm a(n); requires n ≤ 50; begin x := n; ${body}; return x end`;
const [WHILE, REPEAT] = ["`while _ do _`", "`repeat ... until _`"];

describe("loop-rotation", () => {
  it.each([
    ["print x; x := x - 3; while x > 0 do begin print x; x := x - 3 end", "repeat print x; x := x - 3 until x ≤ 0"],
    ["while x > 0 do x := x - 3", "if x > 0 then repeat x := x - 3 until x ≤ 0"],
  ])("goes from %s to a repeat loop and back", (testing, repeating) => {
    becomes(ofN(testing), WHILE, ofN(repeating));
    becomes(ofN(repeating), REPEAT, ofN(testing));
  });

  it("absorbs neither other code before the loop nor another test around it", () => {
    becomes(
      ofN("x := x - 2; while x > 0 do x := x - 3"),
      WHILE,
      ofN("x := x - 2; if x > 0 then repeat x := x - 3 until x ≤ 0"),
    );
    becomes(
      ofN("if x > 1 then repeat x := x - 3 until x ≤ 0"),
      REPEAT,
      ofN("if x > 1 then begin x := x - 3; while x > 0 do x := x - 3 end"),
    );
  });

  it("refuses a for loop", () => refuses(ofN("for i := 1 to n do print i"), "i", /not a `while` or `repeat`/));

  it("keeps the answers of generated programs", () => {
    expect(firingsOn(loopRotation, programs(), { runs: 80 }).fired).toBeGreaterThan(20);
  });
});
