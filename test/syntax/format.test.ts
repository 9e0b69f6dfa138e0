import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseProgram, sourceOf } from "../../src/syntax/parse.js";
import { formatSource, printCode } from "../../src/syntax/print.js";
import { tokensOf } from "../../src/syntax/tokens.js";
import { sameTree } from "../../src/syntax/traverse.js";
import { example, EXAMPLES } from "./support.js";
import { program } from "./trees.js";

const options = fc.record({ width: fc.constantFrom(20, 60, 100), ascii: fc.boolean() });
const commentsIn = (text: string) =>
  tokensOf(sourceOf(text))
    .filter(({ kind }) => kind === "comment")
    .map((comment) => comment.text);

test("any tree prints as a text that parses to it", () => {
  const roundTrip = fc.property(program, options, (tree, settings) => {
    const text = printCode(tree, settings);
    expect(sameTree(parseProgram(text), tree), text).toBe(true);
    expect(formatSource(text, settings)).toBe(text);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 200 });
});

test("comments anywhere are kept in order, and a second formatting changes nothing", () => {
  const forms = [" // #\n", "\n// #\n", " (* # *) ", "\n\n(* #\n   more *)\n\n", "\n\n", "(* # *)\n"];
  const insertions = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...forms)), { minLength: 1, maxLength: 12 });
  const texts = fc.oneof(
    program.map((tree) => printCode(tree)),
    fc.constantFrom(...EXAMPLES.map(({ text }) => text)),
    fc.constant("algorithm a; begin begin if a then begin x := 1 end else begin if b then else skip end; L: end end;"),
  );
  const keepsComments = fc.property(texts, insertions, options, (plain, inserted, settings) => {
    const tokens = tokensOf(sourceOf(plain)).filter(({ kind }) => kind !== "comment");
    const text = inserted
      .map(([at, form], i) => ({ offset: tokens[at % tokens.length].end, comment: form.replace("#", `c${i}`) }))
      .sort((a, b) => b.offset - a.offset)
      .reduce((sofar, { offset, comment }) => sofar.slice(0, offset) + comment + sofar.slice(offset), plain);
    const formatted = formatSource(text, settings);
    expect(commentsIn(formatted), text).toEqual(commentsIn(text));
    expect(sameTree(parseProgram(formatted), parseProgram(plain)), text).toBe(true);
    expect(formatSource(formatted, settings), text).toBe(formatted);
  });
  fc.assert(keepsComments, { seed: 2, numRuns: 200 });
});

describe("layout", () => {
  test.each(["algorithm1", "ackermann", "distinct1", "hanoi", "overlap", "right-to-left"])(
    "%s comes back from a single line",
    (name) => {
      const text = example(name).replace(/\/\/.*\n/g, "");
      expect(formatSource(text.replace(/\s+/g, " "))).toBe(text);
    },
  );

  test("comments and single blank lines stay where they stood", () => {
    const text = `// Heading.

(* A second
   paragraph. *)
algorithm a(
  n, // a number
  symbol p[1:m]
); // the inputs
requires n ≥ 0; // why
begin
  integer i, j; // counters
  integer k;

  // What P does.
  procedure P;
    skip; // nothing yet

  i := 0;
  while i < n do // each number
    begin
      if i = 1 then j := 1 // the first
      // Any other.
      else j := 2;

      i := i + 1
      // Done with i.
    end;
  if i = 0 → skip // none
  // Some.
  ▯ i > 0 → print i
  fi;
  return j // the last
end
// The end.
`;
    expect(formatSource(text)).toBe(text);
    expect(formatSource(text.replaceAll("\n\n", "\n\n\n\n"))).toBe(text);
  });

  test("ascii and width", () => {
    const text = "algorithm a; do x ≠ 1 ∧ y ≥ 2 → S ⇐ 'σ' ▯ x ≤ 0 → skip od";
    expect(formatSource(text, { ascii: true, width: 28 })).toBe(
      "algorithm a;\nbegin\n  do x <> 1 and y >= 2 ->\n    S <= '\\u{3c3}'\n  [] x <= 0 -> skip\n  od\nend\n",
    );
  });

  test("an inner `if` with no `else` keeps its `begin … end`", () => {
    const formatted = formatSource("algorithm a; if b then begin while c do if d then x := 1 end else x := 2");
    expect(formatted.replace(/\s+/g, " ")).toContain("then begin while c do if d then x := 1 end else x := 2");
  });
});
