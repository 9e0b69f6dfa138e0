import { describe, expect, test } from "vitest";
import { z3 } from "../../../src/cli/z3-host.js";
import { replayRecord } from "../../../src/derive/record/replay.js";
import { changed, recorded, TOOL } from "../../support/records.js";

const record = recorded();
const inlined = recorded('from "sum.alg"\ninlining twice');
const LATER = "derivant 10.0.0";

const failures = (text, tool = TOOL, options = {}) =>
  replayRecord(text, tool, options).failures.map(({ step, reason }) => `${step ?? "record"}: ${reason}`);

const edit = (number, from, to) => (copy) => {
  const step = copy.steps[number];
  expect(step.program).toMatch(from);
  step.program = step.program.replace(from, to);
};

function raise(step, evidence) {
  step.evidence = evidence;
  for (const condition of step.conditions) condition.evidence = evidence;
}

test("an untouched record holds, and gives its derivation back", () => {
  const { verdict, steps, derivation } = replayRecord(JSON.stringify(record), TOOL);
  expect(verdict).toBe("holds");
  expect(steps.map(({ evidence }) => evidence)).toEqual([undefined, "proved", "tested", "assumed", "proved"]);
  expect(steps.filter(({ note }) => note)).toEqual([]);
  expect(derivation.steps.map(({ text }) => text)).toEqual(record.steps.map(({ program }) => program));
  expect(derivation.steps[1]).toMatchObject({ title: "No call", prose: "Its body is `x * 2`." });
});

describe.each([
  ["with its old hash", false, TOOL],
  ["with a new hash", true, TOOL],
  ["with a new hash, in a later version", true, LATER],
])("a changed record %s", (_name, rehash, tool) => {
  const found = (change) => failures(changed(record, change, { rehash }), tool);

  test.each([0, 1, 2, 3, 4])("fails at a wrong program in step %i, and at no other step", (number) => {
    const named = found(edit(number, ":= 0", ":= 1")).map((failure) => failure.split(":")[0]);
    expect(named).toEqual(rehash ? [`${number}`] : [`${number}`, "record"]);
  });

  test.each([
    ["a raised label", (r) => void (r.steps[2].evidence = "proved"), /^2: it is labelled proved, but is only tested/],
    ["raised labels", (r) => raise(r.steps[2], "proved"), /^2: it is labelled proved, but is only tested/],
    ["an assumption called proved", (r) => raise(r.steps[3], "proved"), /^3: it is labelled proved/],
    ["a raised condition", (r) => void (r.steps[2].conditions[0].evidence = "proved"), /^2: .*labelled proved/],
    ["hidden conditions", (r) => void (r.steps[2].conditions = []), /^2: its conditions are labelled proved/],
    ["a raised whole", (r) => void (r.evidence = "proved"), /^record: .*labelled proved, but step 3 is only assumed/],
    ["a program that is none", edit(1, "begin", "begun"), /^1: its program cannot be read: .*line/],
    ["other inputs", edit(4, /\ba\[/g, "b["), /^4: .*has no input/],
    ["narrower inputs", edit(4, "begin", "requires n > 1;\nbegin"), /^4: .*does not accept the input/],
    ["another source", (r) => void (r.source.text = r.source.text.replace("* 2", "* 3")), /^0: its program is not/],
    ["a source that is none", (r) => void (r.source.text = "?"), /^0: the source cannot be read/],
    [
      "a sound rule's name on a replacement",
      (r) => void ((r.steps[2].rule = "inlining"), raise(r.steps[2], "proved")),
      /^2: the rule is refused/,
    ],
    [
      "an unknown rule's name on it",
      (r) => void ((r.steps[2].rule = "magic"), raise(r.steps[2], "proved")),
      /^2: it is labelled proved/,
    ],
    [
      "a command that assumes",
      (r) => void ((r.steps[2].command = `assume ${r.steps[2].command}`), raise(r.steps[2], "proved")),
      /^2: it is labelled proved/,
    ],
    ["a step left out", (r) => void r.steps.splice(2, 2), /^2: the rule gives another program/],
  ])("fails at %s", (_what, change, expected) => expect(found(change)[0]).toMatch(expected));
});

test("any other change fails by the hash", () => {
  for (const change of [(r) => (r.script += "\n"), (r) => (r.steps[1].prose = "?"), (r) => (r.extra = 1)]) {
    expect(failures(changed(record, change, { rehash: false }))).toEqual([expect.stringMatching(/^record: the hash/)]);
  }
});

test("fields of a later release are hashed and otherwise passed over", () => {
  expect(failures(changed(record, (r) => (r.steps[1].cost = { growth: "n" })))).toEqual([]);
});

describe("where the rule now gives another program", () => {
  const untidy = edit(1, "s := 0", "s := 1; s := s - 1");

  test("the recorded one must earn its label as a replacement", () => {
    const text = changed(inlined, untidy);
    const { verdict, steps } = replayRecord(text, LATER, { solver: z3 });
    expect([verdict, steps[1].evidence]).toEqual(["holds", "proved"]);
    expect(steps[1].note).toMatch(/checked as a replacement/);
    expect(failures(changed(inlined, edit(1, "return s", "return 2 * s - s")), LATER)).toEqual([
      "1: the rule gives another program, and the recorded one is only tested",
    ]);
  });

  test("other names need no solver", () => {
    expect(failures(changed(inlined, edit(1, /\bs\b/g, "u")), LATER)).toEqual([]);
  });

  test("nothing excuses it if the hash is wrong", () => {
    const found = failures(changed(inlined, untidy, { rehash: false }), LATER, { solver: z3 });
    expect(found[0]).toBe("1: the rule gives another program");
  });

  test("runs excuse it only in another version", () => {
    const text = changed(record, (r) => (edit(2, "return s", "return s + s - s")(r), (r.steps.length = 3)));
    expect(failures(text, LATER)).toEqual([]);
    expect(failures(text, TOOL)).toEqual([expect.stringMatching(/^2: the rule gives another program/)]);
  });

  test("after a specialization it is compared with the rule's", () => {
    const special = recorded('from "sum.alg"\nspecialization with `a=1,2`');
    expect(failures(changed(special, edit(1, "6", "2 * 3")), LATER, { solver: z3 })).toEqual([]);
    expect(failures(changed(special, edit(1, "6", "7")), LATER, { solver: z3 })[0]).toMatch(/^1: .*returns 7/);
  });
});

test("a step by a user's own rule is checked without the rule", () => {
  const rules = [
    { name: "doubling", summary: "adds", pattern: "_x * 2", rewrite: ({ holes: { x } }) => `${x} + ${x}` },
  ];
  const own = recorded('from "sum.alg"\ndoubling\ninlining twice', {}, { rules, solver: z3 });
  const { verdict, steps } = replayRecord(JSON.stringify(own), TOOL, { solver: z3 });
  expect(verdict).toBe("holds");
  expect(steps[1]).toMatchObject({ rule: "doubling", evidence: "proved", note: expect.stringMatching(/not built in/) });
  const wrong = replayRecord(changed(own, edit(1, "x + x", "x + 2")), TOOL, { solver: z3 });
  expect(wrong.steps.map((step) => step.verdict)).toEqual(["holds", "fails", "skipped"]);
  expect(wrong.derivation.steps).toHaveLength(1);
});
