import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { NO_SOLVER } from "../../../src/evidence/solver.js";
import { derive, runScript, scriptOf } from "../../../src/index.js";
import { reading, scripted } from "../../support/scripts.js";

const program = `algorithm total(n);
begin
  function square(x); return x * x;
  function cube(x); return x * x * x;
  s := square(n);
  t := cube(n);
  return s + t
end`;

const fibonacci = readFileSync("examples/fibonacci.alg", "utf8");

describe("steps", () => {
  test("with no target a rule is applied wherever it fits", () => {
    const { rules, last } = scripted(program, "inlining");
    expect(rules).toEqual(["inlining", "inlining"]);
    expect(last).not.toContain("function");
  });

  test("`in` alone keeps it within a part", () => {
    const { last } = scripted(program, "unfolding in `t := _`");
    expect(last).toContain("s := square(n); t := n * n * n");
  });

  test.each([
    "renaming s to u",
    "renaming s to `u`;",
    "renaming s to\n  `u`",
    'renaming s\n  to "u"',
    "try renaming s // why not\n  to u",
    "renaming x\n  in square\n  to v; (* and *) renaming s to u",
    "begin renaming s to u end",
  ])("may be laid out as %j", (commands) => expect(scripted(program, commands).last).toContain("return u + t"));

  test("a refusal keeps the steps so far and gives the script's line", () => {
    const { rules, refused, line } = scripted(program, "inlining square\n\ntail-call-elimination cube\ninlining cube");
    expect([rules, refused?.rule, line]).toEqual([["inlining"], "tail-call-elimination", 4]);
    expect(refused?.span?.source.name).toBe("step 1");
  });

  test("so does a target that matches nothing", () => {
    const { rules, reason, line } = scripted(program, "inlining square\nunfolding `square(_)`");
    expect([rules, reason, line]).toEqual([["inlining"], "`square(_)` matches nothing in the program", 3]);
  });

  test("`search` goes on as derive does", () => {
    expect(scripted(fibonacci, "search").steps.at(-1)!.text).toBe(derive(fibonacci).steps.at(-1)!.text);
  });
});

describe("try, repeat and define", () => {
  test("`try` undoes the whole of a refused group", () => {
    const { rules, refused, last } = scripted(
      program,
      "try begin inlining square; inlining nothing end\ninlining cube",
    );
    expect([rules, refused]).toEqual([["inlining"], undefined]);
    expect(last).toContain("function square");
  });

  test.each([
    ["an ambiguous target", "unfolding `_(n)`", /matches 2 places/],
    ["a wrong step", "replacement `s + t` by `s - t`", /is wrong/],
  ])("%s is not passed over", (_, command, reason) => {
    for (const word of ["try", "repeat"]) expect(scripted(program, `${word} ${command}`).reason).toMatch(reason);
  });

  test("`repeat` stops at a refusal", () => {
    const { rules, refused } = scripted(program, "repeat unfolding `_(n)` #1");
    expect([rules, refused]).toEqual([["unfolding", "unfolding"], undefined]);
  });

  test("`repeat` drops a round that brings an earlier program back", () => {
    const { rules, refused } = scripted(program, "repeat begin renaming s to u; renaming u to s end\nrepeat begin end");
    expect([rules, refused]).toEqual([[], undefined]);
  });

  test("`repeat` is refused if it never settles, even under `try`", () => {
    const { reason, line } = scripted("algorithm a; return 1", "try repeat annotation with `ensures true`");
    expect([reason, line]).toEqual(["the program is still changing after 100 rounds", 2]);
  });

  test("a definition runs where it is used", () => {
    const { rules } = scripted(program, "define open-one unfolding `_(n)` #1\nrenaming s to u\nopen-one; open-one");
    expect(rules).toEqual(["renaming", "unfolding", "unfolding"]);
  });

  test("definitions that double each other are cut short", () => {
    const doubling = Array.from({ length: 60 }, (_, i) => `define d${i + 1} begin d${i}; d${i} end`).join("\n");
    expect(scripted(program, `define d0 begin end\n${doubling}\nd60`).reason).toMatch(/limit of 20000 commands/);
  });
});

describe("assume", () => {
  const odd = "algorithm odd(n); requires n ≥ 0; begin s := 0; for i := 1 to n do s := s + 2 * i - 1; return s end";

  test("marks what has no proof, and only that", () => {
    const commands = "assume annotation `return _` before `assert s = n * n`\nassume renaming s to u";
    const { evidence, steps } = scripted(odd, commands, { solver: NO_SOLVER });
    expect(evidence).toEqual(["assumed", "proved"]);
    expect(steps[1].conditions).toMatchObject([{ evidence: "assumed", by: "the script" }]);
  });

  test("does not let a wrong step through", () => {
    expect(scripted(odd, "assume replacement `return _` by `return n`").refused?.counterexample).toBeDefined();
  });
});

describe("expect", () => {
  const files = { "e.alg": program.replaceAll("square", "second").replace(/\bt\b/g, "u") };

  test("allows for other names", () => expect(scripted(program, 'expect "e.alg"', { files }).refused).toBeUndefined());

  test("shows what differs", () => {
    const { reason, line } = scripted(program, 'inlining cube\nexpect "e.alg"', { files });
    expect(line).toBe(3);
    expect(reason).toMatch(/^step 1 is not the program of e.alg\n[^]*- +u := cube\(n\)[^]*\+ +t := n \* n \* n/);
  });
});

describe("titles and prose", () => {
  const remarks = (commands: string) => scripted(program, commands).steps.map(({ title, prose }) => [title, prose]);

  test("go with the next step, and at the end with the last", () => {
    const commands = "# Morris–Pratt’s\n> It's `begin (* and \"\n>\n> More.\ninlining\n> That is all.";
    expect(remarks(commands).slice(1)).toEqual([
      ["Morris–Pratt’s", "It's `begin (* and \"\n\nMore."],
      [undefined, "That is all."],
    ]);
  });

  test("of a step that was passed over give way to the next title", () => {
    expect(remarks("# A\n> a\ntry inlining nothing\n# B\ninlining cube")[1]).toEqual(["B", undefined]);
  });
});

describe("from", () => {
  const read = reading({
    "lib/p.alg": program,
    "lib/first.steps": '# First\nfrom "./p.alg"\ndefine rest inlining cube\ninlining square',
    "a.steps": 'from "b.steps"',
    "b.steps": 'from "a.steps"',
  });

  test("another script goes on from its end, with its definitions", () => {
    const { steps, source } = runScript('# Second\nfrom "lib\\first.steps"\nrest', { fileName: "second.steps", read });
    expect(steps.map(({ target }) => target)).toEqual([undefined, "square", "cube"]);
    expect([source.name, steps[0].title]).toEqual(["lib/p.alg", "Second"]);
  });

  test("a circle is an error", () => {
    expect(() => runScript('from "a.steps"', { read })).toThrow(/in a circle/);
  });
});

describe("scriptOf", () => {
  const essence = ({ steps }: ReturnType<typeof derive>) =>
    steps.map(({ rule, text, evidence, title, prose }) => ({ rule, text, evidence, title, prose }));

  test.each(["algorithm1", "edit-distance"])("repeats the search on %s", (name) => {
    const text = readFileSync(`examples/${name}.alg`, "utf8");
    const found = derive(text, { fileName: "p.alg" });
    expect(found.steps.length).toBeGreaterThan(1);
    expect(essence(runScript(scriptOf(found), { read: () => text }))).toEqual(essence(found));
  });

  test("keeps arguments, assumptions, titles and prose", () => {
    const commands = [
      "# Open\n> one\n>\n> two\nrepeat unfolding `_(n)` #1",
      "assume replacement `return _` by `r := n * n * (n + 1); // '`'\n return r`",
      "renaming r to total",
    ];
    const first = scripted(program, commands.join("\n"), { solver: NO_SOLVER });
    expect(first.evidence).toEqual(["proved", "proved", "assumed", "proved"]);
    const again = runScript(scriptOf(first), { read: () => program, solver: NO_SOLVER });
    expect(essence(again)).toEqual(essence(first));
  });
});
