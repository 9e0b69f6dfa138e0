import fc from "fast-check";
import { expect, test } from "vitest";
import { planScript } from "../../../src/derive/script/plan.js";
import { RULES } from "../../../src/rules/index.js";
import { formatMessage, InputError } from "../../../src/syntax/errors.js";
import { reading } from "../../support/scripts.js";

const read = reading({ "p.alg": "algorithm p(n); return n", "bad.alg": "algorithm p(n);\nreturn n +" });
const plan = (text: string) => planScript(text, "t.steps", RULES, read);

function errorOf(text: string): string {
  try {
    plan(text);
    return "no error";
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return formatMessage(error.message, error.span, error.hint);
  }
}

test.each([
  ["", "t.steps:1:1: a script first names its source"],
  ["algorithm p(n); return n", "give its file the ending .alg"],
  ["from p.alg", "in double quotes"],
  ['from "p.alg', "t.steps:1:6: this text is never closed"],
  ['from ""', "the name of the file is empty"],
  ['from "q.alg"', "t.steps:1:7: cannot read q.alg"],
  ['from "bad.alg"', "bad.alg:2:11: expected an expression"],
])("the start %j is an error", (text, message) => expect(errorOf(text)).toContain(message));

test.each([
  ["tabulaton f", "t.steps:2:1: there is no rule called `tabulaton`", "did you mean `tabulation`?"],
  ["inline f", "2:1", "did you mean `inlining`?"],
  ["tail-call", "2:1", "did you mean `tail-call-elimination`?"],
  ["Memoize f", "2:1", "did you mean `memoization`?"],
  ["try begin\n  serach\nend", "3:3", "did you mean `search`?"],
  ["inlining while _ do _", "2:16", "put code between backquotes"],
  ["inlining `while _ do", "2:10", "this code is never closed"],
  ["inlining ``", "2:11", "this pattern is empty"],
  ["inlining `while _ od _`", "2:19", "`do`"],
  ['inlining "f"', "2:11", "a target is a name, or code in backquotes"],
  ["inlining f #0", "2:12", "counted from 1"],
  ["inlining f # why", "2:14", "a comment begins with `//`"],
  ["(* inlining", "2:1", "this comment is never closed"],
  ["begin inlining f", "2:17", "close the `begin` on line 2"],
  ["end", "2:1", "this `end` has no `begin`"],
  ["repeat", "2:7", "expected a command"],
  ['from "p.alg"', "2:1", "a script has one `from`"],
  ["expect p.alg", "2:8", "in double quotes"],
  ['expect "q.alg"', "2:9", "cannot read q.alg"],
  ["replacement `n`", "2:1", "replacement needs `by`"],
  ["replacement `n` bye `n`", "2:17", "did you mean `by`?"],
  ["replacement `n` by `n` by `n`", "2:24", "given twice"],
  ["replacement `n` by\n  `x := 1;\n   y := (x`", "4:11", "the end of the code"],
  ["renaming n to", "2:12", "`to` needs a value"],
  ["renaming n to while", "2:15", "reserved word"],
  ["define inlining search", "2:8", "has a meaning already"],
  ["define again again", "2:14", "no rule called `again`"],
  ["define d search\nd f", "3:1", "takes no target"],
  [`${"try ".repeat(101)}search`, "2:", "limit of 100"],
  [`${"begin ".repeat(20_000)}`, "t.steps:", "limit of 100"],
  [`// ${"x".repeat(300_000)}`, "t.steps", "limit of 256 KB"],
])("error %#: %.40j", (commands, place, message) => {
  const error = errorOf(`from "p.alg"\n${commands}`);
  expect(error).toContain(place);
  expect(error).toContain(message);
});

const sample = `# Title
> Prose.
from "p.alg" // the source
define tidy begin try simplification; repeat inlining end
assume replacement \`while _ do _\` #2 in f by
  \`x := 'a'; _\` declaring \`array G[0:n]\`
annotation f with \`ensures result ≥ 0\`
tidy (* again *)
expect "p.alg"
search
`;

const signs = [
  "\n",
  "`",
  '"',
  "'",
  "#",
  ">",
  ";",
  "(*",
  "_",
  "...",
  "“",
  "\r",
  "\0",
  "\ud800",
  "𝒳",
  "\u0301",
  "__proto__",
  " in ",
];
const pieces = [...sample.split(/(?=[\s`])/), ...signs];

test("any text gives a plan or a message with its place", () => {
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(6), fc.constantFrom("", ...pieces));
  const mutants = fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), sample));
  const soups = fc.array(fc.constantFrom(...pieces)).map((parts) => `from "p.alg"\n${parts.join("")}`);
  let accepted = 0;
  fc.assert(
    fc.property(fc.oneof(mutants, soups, fc.string({ unit: "binary" })), (text) => {
      const error = errorOf(text);
      if (error === "no error") accepted++;
      else expect(error).toMatch(/^t\.steps:\d+:\d+: \S/);
      expect(error).not.toMatch(/undefined|NaN|\[object/);
    }),
    { seed: Number(process.env.SEED ?? 1977), numRuns: Number(process.env.RUNS ?? 1500) },
  );
  expect(errorOf(sample)).toBe("no error");
  expect(accepted).toBeGreaterThan(30);
});
