/** Random trees of every form that the grammar has, with no regard for scopes or types. */
import fc from "fast-check";
import { plainBody } from "../../src/syntax/actions.js";

const name = fc.constantFrom("x", "k", "S", "σ", "count", "in", "lemma", "all", "ends", "iffy", "a_rather_long_name");
const type = fc.constantFrom("integer", "boolean", "symbol");
const some = (item, minLength = 1, maxLength = 3) => fc.array(item, { minLength, maxLength });
const node = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), ...fields }, { noNullPrototype: true });
const maybe = (item) => fc.option(item, { nil: undefined, freq: 2 });

export const { expression, program } = fc.letrec((tie) => {
  const e = tie("expression");
  const body = tie("sequence").map((statements) => plainBody(statements));
  const place = fc.oneof(node("variable", { name }), node("index", { name, indices: some(e, 1, 2) }));
  const range = node("range", { low: e, high: e });
  const notes = some(node("note", { role: fc.constantFrom("invariant", "decreases"), claim: e }), 0, 2);
  const contracts = some(
    node("contract", { role: fc.constantFrom("requires", "ensures", "decreases"), claim: e }),
    0,
    2,
  );
  const arms = some(node("guardedArm", { test: e, body }));
  const declaration = fc.oneof(
    node("scalar", { name, type }),
    node("stack", { name }),
    node("array", { name, type: maybe(type), bounds: some(fc.oneof(range, node("alphabet")), 1, 2), fill: maybe(e) }),
    node("routine", {
      role: fc.constantFrom("procedure", "function", "lemma"),
      name,
      parameters: some(node("parameter", { name, type: maybe(type), isArray: fc.boolean() }), 0),
      contracts,
      body,
    }),
  );
  const simple = fc.oneof(
    node("assign", { targets: some(place), values: some(e) }),
    node("assign", { targets: some(place, 2), values: some(e, 1, 1), chained: fc.constant(true) }),
    node("push", { name, values: some(e) }),
    node("pop", { name, targets: some(place, 2) }),
    node("invoke", { name, args: some(e, 0) }),
    ...["clear", "goto", "label"].map((kind) => node(kind, { name })),
    node("return", { values: some(e, 0) }),
    node("print", { values: some(e) }),
    node("assert", { test: e }),
    node("skip"),
  );
  const choice = node("if", {
    test: e,
    consequent: body,
    alternative: tie("sequence").map((statements) => plainBody(statements, true)),
  });
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthIdentifier: "expression" },
      { weight: 10, arbitrary: fc.oneof(node("variable", { name }), node("integer", { value: fc.bigInt(-3n, 3n) })) },
      node("boolean", { value: fc.boolean() }),
      node("symbol", { value: fc.oneof(fc.nat(300), fc.nat(0x10ffff), fc.constantFrom(39, 92, 0x2019, 0x212b)) }),
      node("index", { name, indices: some(e) }),
      node("call", { name, args: some(e, 0) }),
      node("empty", { name, negated: fc.boolean() }),
      // The negation of a literal is a literal.
      node("unary", { operator: fc.constantFrom("-", "not"), operand: e.filter(({ value }) => !(value >= 0n)) }),
      {
        weight: 5,
        arbitrary: node("binary", {
          operator: fc.constantFrom("+", "-", "*", "div", "mod", "and", "or", "implies"),
          left: e,
          right: e,
        }),
      },
      fc.tuple(e, some(fc.tuple(fc.constantFrom(..."=≠<≤>≥"), e), 1, 2)).map(([first, links]) => ({
        kind: "comparison",
        operators: links.map(([operator]) => operator),
        operands: [first, ...links.map(([, operand]) => operand)],
      })),
      node("conditional", { test: e, consequent: e, alternative: e }),
      node("quantifier", { quantifier: fc.constantFrom("all", "some", "count"), name, low: e, high: e, body: e }),
    ),
    sequence: fc.oneof(some(tie("statement"), 0, 1), some(tie("statement"), 1, 3)),
    statement: fc.oneof(
      { maxDepth: 3, depthIdentifier: "statement" },
      { weight: 6, arbitrary: simple },
      { weight: 5, arbitrary: choice },
      node("block", { declarations: some(declaration), body }),
      node("while", { notes, test: e, body }),
      node("repeat", { notes, test: e, body }),
      node("for", { notes, name, from: e, direction: fc.constantFrom("to", "downto"), to: e, body }),
      node("guardedLoop", { notes, arms }),
      node("guardedIf", { arms }),
      node("case", { subject: e, arms: some(node("caseArm", { values: some(e, 0, 2), body })) }),
    ),
    program: node("program", {
      name,
      inputs: some(node("input", { name, type: maybe(type), range: maybe(range) }), 0),
      contracts,
      body,
    }),
  };
});
