import { describe, expect, test } from "vitest";
import { loadProgram } from "../../src/syntax/load.js";
import { parseFragment, parseProgram } from "../../src/syntax/parse.js";
import { findAll, sameTree } from "../../src/syntax/traverse.js";
import { errorOf, example, inProgram } from "./support.js";

const expression = (text: string) => parseFragment("Expression", text);
const statements = (text: string) => parseFragment("Sequence", text);

test.each([
  ["a - b - c", "(a - b) - c", "a - (b - c)"],
  ["a + b * c", "a + (b * c)", "(a + b) * c"],
  ["a div b mod c", "(a div b) mod c", "a div (b mod c)"],
  ["-a div b", "(-a) div b", "-(a div b)"],
  ["a implies b implies c", "a implies (b implies c)", "(a implies b) implies c"],
  ["a or b implies c", "(a or b) implies c", "a or (b implies c)"],
  ["a or b and c", "a or (b and c)", "(a or b) and c"],
  ["not a = b and c", "(not (a = b)) and c", "((not a) = b) and c"],
  ["not S empty", "not (S empty)", "S not empty"],
  ["0 ≤ i + 1 < m", "0 ≤ (i + 1) < m", "(0 ≤ i + 1) < m"],
  ["if a then b else c + 1", "if a then b else (c + 1)", "(if a then b else c) + 1"],
])("%s groups as %s", (text, same, other) => {
  expect(sameTree(expression(text), expression(same))).toBe(true);
  expect(sameTree(expression(text), expression(other))).toBe(false);
});

test.each([
  ["S <= x; a[1] <= S; (a, b) <= S", "S ⇐ x; a[1] ⇐ S; (a, b) ⇐ S"],
  ["x ← a <= b >= c <> d != e", "x := a ≤ b ≥ c ≠ d ≠ e"],
  ["x := −a × b − 1", "x := -a * b - 1"],
  ["x := a cand b ∧ ¬c cor d ∨ e ⇒ f", "x := a and b and not c or d or e implies f"],
  ["do a -> x := y [] b -> T [] c -> skip od", "do a → x := y ▯ b → T ▯ c → skip od"],
  ["WHILE Not x DO Begin y := (ALL i IN 1..n: TRUE) END", "while not x do y := (all i in 1..n: true)"],
  ["if a then x := 1; else x := 2", "if a then x := 1 else x := 2"],
  ["if a then if b then x := 1 else x := 2", "if a then begin if b then x := 1 else x := 2 end"],
  ["; x := 1;; while a do; ", "x := 1; while a do skip"],
  ["x (* := 2 *) := // 3\n 1", "x := 1"],
  ["T()", "T"],
])("%s reads as %s", (text, same) => {
  expect(sameTree(statements(text), statements(same))).toBe(true);
});

test("literals", () => {
  const values = String.raw`f(-1, 123456789012345678901234567890, 'a', '\n', '\'', ''', '\\', '😀', '\u{3c3}', '’')`;
  expect(expression(values).args.map(({ value }) => value)).toEqual([
    -1n,
    123456789012345678901234567890n,
    97,
    10,
    39,
    39,
    92,
    0x1f600,
    0x3c3,
    0x2019,
  ]);
});

test("a name may begin with a keyword, or be a word that is special elsewhere", () => {
  const names = "all some count in result min max abs old lemma invariant dot ending iff σ 名 x_1 constructor".split(
    " ",
  );
  const program = loadProgram(inProgram(names.map((name) => `${name} := 1; print ${name} + 1`).join(";")));
  expect(findAll(program, "assign").map(({ targets }) => targets[0].name)).toEqual(names);
});

test("a span covers its node and no more", () => {
  const text = "algorithm a; begin  if (x + 1) * 2 > y then  return  // why\n  else T  end";
  const covered = findAll(parseProgram(text), "if", "binary", "return", "invoke").map(({ span }) =>
    text.slice(span.start, span.end),
  );
  expect(covered).toEqual([text.slice(20, -5), "(x + 1) * 2", "x + 1", "return", "T"]);
});

describe("a listing as people type and paste it is the same program", () => {
  const clean = example("count-naive").replace("return count", "définition := 'é' = '#'; return count");
  test.each<[string, (text: string) => string]>([
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["CR", (text) => text.replaceAll("\n", "\r")],
    ["tabs", (text) => text.replaceAll("  ", "\t")],
    ["no-break spaces", (text) => text.replaceAll(" ", "\u00a0")],
    ["thin and zero-width spaces", (text) => text.replaceAll(" ", "\u2009\u200b")],
    ["curly quotes", (text) => text.replace(/'(.)'/g, "‘$1’")],
    ["ligatures", (text) => text.replaceAll("fi", "ﬁ")],
    ["dashes", (text) => text.replaceAll("-", "–")],
    ["decomposed accents", (text) => text.normalize("NFD")],
  ])("%s", (_form, change) => {
    expect(change(clean)).not.toBe(clean);
    expect(sameTree(loadProgram(change(clean)), loadProgram(clean))).toBe(true);
  });

  test("but a symbol is what stands between its quotes", () => {
    const values = expression("f('\u00a0', 'ﬁ', '–', '\u212b', '\t')").args.map(({ value }) => value);
    expect(values).toEqual([0xa0, 0xfb01, 0x2013, 0x212b, 9]);
  });
});

describe("syntax errors", () => {
  test("show the place, the line, the cause and the fix", () => {
    expect(errorOf(inProgram("\tσ𝑥 = 1")).text).toBe(
      "a.alg:3:5: `=` compares and does not assign\n  3 |  σ𝑥 = 1\n    |     ^\n  hint: write `:=` to assign",
    );
  });

  test.each([
    ["for i = 1 to n do skip", "3:7", "write `:=` to assign"],
    ["if x := 1 then skip", "3:6", "write `=` to compare"],
    ["x := 1\ny := 2", "3:7", "add `;` after `1`"],
    ["stack S\nx := 1", "3:8", "add `;` after `S`"],
    ["procedure P(x)\n skip; P(1)", "3:15", "add `;` after `)`"],
    ["while n > 0 do\n  begin\n    x := 1;\nreturn x", "7:4", "add `end` to close the `begin` on line 4"],
    ["if n > 0 then begin skip else skip", "3:26", "add `end` to close the `begin` on line 3"],
    ["whle n > 0 do skip", "3:1", "did you mean `while`?"],
    ["if n > 0 thn skip", "3:10", "did you mean `then`?"],
    ["to := 1", "3:1", "`to` is a reserved word"],
    ["x := 1 + * 2", "3:10", "expected an expression, but found `*`"],
    ["x := (1 + 2", "4:1", "expected `)`, but found `end`"],
    ["while n > 0 begin skip end", "3:13", "expected `do`, but found `begin`"],
    ["do n > 0 → skip", "4:1", "expected `;`, `▯` or `od`, but found `end`"],
    ["x := 'ab'", "3:6", "a symbol is one character"],
    ["x := '\\u{110000}'", "3:6", "no such code point"],
    ["x := n / 2", "3:8", "write `div`"],
    ["x := 1 + if n > 0 then 1 else 2", "3:10", "in brackets"],
    ["x := 1; integer y; y := 1", "3:9", "declarations come before the statements"],
    ["skip (* open", "3:6", "never closed"],
    ["x := \u0007", "3:6", "found the character U+0007"],
  ])("%j", (body, place, words) => {
    const { text } = errorOf(inProgram(body));
    expect(text).toContain(`a.alg:${place}: `);
    expect(text).toContain(words);
  });

  test("an empty text", () => {
    expect(errorOf("").message).toBe("expected `algorithm`, but found the end of the file");
  });

  test("a very long line is cut around the marker", () => {
    const [, line, marker] = errorOf(inProgram(`x := ${"1 + ".repeat(200)}$ ${"+ 1".repeat(200)}`)).text.split("\n");
    expect(line.length).toBeLessThan(200);
    expect(line[marker.indexOf("^")]).toBe("$");
  });
});
