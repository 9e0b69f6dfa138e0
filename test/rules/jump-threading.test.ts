import { describe, expect, it } from "vitest";
import { jumpThreading } from "../../src/rules/jump-threading.js";
import { choosing, firingsOn, onNumbers, stepsBy } from "../support/rewrites.js";

const { becomes, refuses } = stepsBy(jumpThreading);
const ofN = (body: string) => `algorithm a(n); requires 0 ≤ n ≤ 40; begin x := n; ${body}; return x end`;

describe("jump-threading", () => {
  it("skips the tests of the next turn as far as they are known", () => {
    becomes(
      ofN("while x > 0 do if x < 5 then x := x - 1 else if x > 20 then x := x - 10 else x := x - 4"),
      "`x := x - 10`",
      ofN(
        "while x > 0 do if x < 5 then x := x - 1 else begin M: if x > 20 then begin x := x - 10; goto M end else x := x - 4 end",
      ),
    );
  });

  it("redirects a goto", () => {
    becomes(
      ofN("L: if x > 2 then begin print x; if x > 9 then begin x := x - 2; goto L end end"),
      "`goto L`",
      ofN("if x > 2 then begin M: print x; if x > 9 then begin x := x - 2; goto M end end"),
    );
  });

  it.each([
    ["while x > 0 do if x < 5 then x := x - 1 else x := x - 4", /cannot show that x > 0 and x ≥ 5 holds/],
    ["while x > 0 do begin print x; if x > 9 then x := x - 4 else x := 0 end", /no tests/],
    ["while x > 0 do if x > 9 then begin x := x - 4; print x end else x := 0", /no tests/],
  ])("refuses %s", (body, reason) => refuses(ofN(body), "`x := x - 4`", reason));

  it("keeps the answers of generated loops", () => {
    const tests = ["x > 2", "x > 8", "x < 12", "x > 14", "y = 0", "v[0] > x", "noisy"];
    const moves = ["x := x - 1", "x := x - 3", "x, y := x - 1, 1 - y"];
    const bodies = choosing`begin function noisy; begin print x; return true end; x, y := 4 * n, 0;
      while x > 0 do if ${tests} then (if ${tests} then ${moves} else begin print x; ${moves} end) else ${moves};
      return x, y end`.map((body) => body.replace("(if", "begin if").replace("end)", "end end"));
    const { fired, refused } = firingsOn(jumpThreading, onNumbers(bodies), { runs: 100 });
    expect(fired).toBeGreaterThan(15);
    expect(refused).toBeGreaterThan(15);
  });
});
