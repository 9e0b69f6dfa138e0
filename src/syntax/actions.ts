/** What tree each rule of grammar/alg.ohm stands for. */
import type { ActionDict, Node as Match } from "ohm-js";
import { InputError } from "./errors.js";
import { readSymbol } from "./symbols.js";
import type * as T from "./tree.js";

export type Actions = ActionDict<unknown>;
export type SpanOf = (first: Match, last?: Match) => T.Span;

/** The tree of a match; for a repetition, the list of them. */
export const treeOf = <Tree>(match: Match): Tree =>
  match.isIteration() ? (match.children.map(treeOf) as Tree) : match.tree();

const optional = <Tree>(match: Match): Tree | undefined => treeOf<Tree[]>(match)[0];
const list = <Tree>(first: Match, rest: Match): Tree[] => [treeOf<Tree>(first), ...treeOf<Tree[]>(rest)];
const expression = treeOf<T.Expression>;
const expressions = treeOf<T.Expression[]>;
const sequence = treeOf<T.Sequence>;
const wordOf = <Word extends string>(match: Match): Word => match.sourceString.toLowerCase() as Word;
const typed = (type: Match): { type?: T.ScalarType } => (type.numChildren > 0 ? { type: wordOf(type.child(0)) } : {});

const SIGNS: Readonly<Record<string, string>> = {
  "<=": "≤",
  ">=": "≥",
  "<>": "≠",
  "!=": "≠",
  "−": "-",
  "×": "*",
  cand: "and",
  "∧": "and",
  cor: "or",
  "∨": "or",
};
const signOf = <Sign extends string>({ sourceString }: Match): Sign => (SIGNS[sourceString] ?? sourceString) as Sign;

const written = new WeakMap<T.Sequence, T.Sequence>();

/** The sequence with the `begin … end` or the lone `skip` that the tree leaves out, for keeping comments. */
export const asWritten = (statements: T.Sequence): T.Sequence => written.get(statements) ?? statements;

/** A body without needless `begin … end`. A lone `skip` is the empty list, unless that would lose an `else`. */
export function plainBody(statements: T.Sequence, keepsSkip = false): T.Sequence {
  let body = statements;
  while (body.length === 1 && body[0].kind === "block" && body[0].declarations.length === 0) body = body[0].body;
  return body.length === 1 && body[0].kind === "skip" && !keepsSkip ? [] : body;
}

function bodyOf(match: Match, keepsSkip = false): T.Sequence {
  const statements = sequence(match);
  const body = plainBody(statements, keepsSkip);
  if (body === statements) return body;
  const copy = [...body];
  written.set(copy, statements);
  return copy;
}

function declarationActions(spanOf: SpanOf): Actions {
  /** The first name of `integer i, j` takes the keywords into its span. */
  const declared = (whole: Match, items: Match, make: (item: Match) => T.Declaration): T.Declaration[] =>
    items.asIteration().children.map((item, i) => ({ ...make(item), span: spanOf(i === 0 ? whole : item, item) }));
  return {
    Program(_algorithm, name, inputs, _semicolon, contracts, body, _last): T.Program {
      return {
        kind: "program",
        name: name.sourceString,
        inputs: optional<T.Input[]>(inputs) ?? [],
        contracts: treeOf(contracts),
        body: bodyOf(body),
        span: spanOf(this),
      };
    },
    Signature: (_open, items, _close) => treeOf(items.asIteration()),
    Input(type, name, _open, range, _close): T.Input {
      const bounds = range.numChildren > 0 ? { range: optional<T.Range>(range) } : {};
      return { kind: "input", name: name.sourceString, ...typed(type), ...bounds, span: spanOf(this) };
    },
    Contract(role, claim, _semicolon): T.Contract {
      return { kind: "contract", role: wordOf(role), claim: expression(claim), span: spanOf(role, claim) };
    },
    Declaration_arrays(type, _array, items) {
      return declared(this, items, (item) => ({ ...treeOf<T.ArrayDeclaration>(item), ...typed(type) }));
    },
    Declaration_scalars(type, names) {
      return declared(this, names, (name) => ({ kind: "scalar", name: name.sourceString, type: wordOf(type) }));
    },
    Declaration_stacks(_stack, names) {
      return declared(this, names, (name) => ({ kind: "stack", name: name.sourceString }));
    },
    Declaration_routine(role, name, parameters, _semicolon, contracts, body): T.Routine[] {
      return [
        {
          kind: "routine",
          role: wordOf(role),
          name: name.sourceString,
          parameters: optional<T.Parameter[]>(parameters) ?? [],
          contracts: treeOf(contracts),
          body: bodyOf(body),
          span: spanOf(this),
        },
      ];
    },
    Array(name, _open, bounds, _close, _becomes, fill): T.ArrayDeclaration {
      const filled = fill.numChildren > 0 ? { fill: optional<T.Expression>(fill) } : {};
      return { kind: "array", name: name.sourceString, bounds: treeOf(bounds.asIteration()), ...filled };
    },
    Bound_alphabet: (symbol): T.Bound => ({ kind: "alphabet", span: spanOf(symbol) }),
    Range(low, _colon, high): T.Range {
      return { kind: "range", low: expression(low), high: expression(high), span: spanOf(this) };
    },
    Parameter(type, name, open, _close): T.Parameter {
      const isArray = open.numChildren > 0;
      return { kind: "parameter", name: name.sourceString, ...typed(type), isArray, span: spanOf(this) };
    },
  };
}

function statementActions(spanOf: SpanOf): Actions {
  const at = (match: Match, statement: T.Statement): T.Statement => ({ ...statement, span: spanOf(match) });
  return {
    Sequence: (first, _semicolons, rest) => list<T.Sequence>(first, rest).flat(),
    Step: (labels, statement) => [...sequence(labels), ...sequence(statement)],
    Label: (name, colon): T.Statement => ({ kind: "label", name: name.sourceString, span: spanOf(name, colon) }),
    Statement_call(name, _open, args, _close) {
      return at(this, { kind: "invoke", name: name.sourceString, args: treeOf<T.Expression[][][]>(args).flat(2) });
    },
    Statement_block(_begin, declared, _semicolons, body, _end) {
      const declarations = treeOf<T.Declaration[][]>(declared).flat();
      return at(this, { kind: "block", declarations, body: bodyOf(body) });
    },
    Statement_if(first, _elses, rest, _else, last) {
      let alternative = last.numChildren > 0 ? bodyOf(last.child(0), true) : [];
      for (const branch of [first, ...rest.children].reverse()) {
        alternative = [{ ...treeOf<T.If>(branch), alternative, span: spanOf(branch, this) }];
      }
      return alternative[0];
    },
    Branch: (_if, test, _then, body): T.If => ({
      kind: "if",
      test: expression(test),
      consequent: bodyOf(body),
      alternative: [],
    }),
    Statement_guardedIf(_if, arms, _fi) {
      return at(this, { kind: "guardedIf", arms: treeOf(arms) });
    },
    Statement_loop(notes, loop) {
      return at(this, { ...treeOf<T.Loop>(loop), notes: treeOf(notes) });
    },
    Statement_case(_case, subject, _of, arms, _end) {
      return at(this, { kind: "case", subject: expression(subject), arms: treeOf(arms.asIteration()) });
    },
    Statement_goto(_goto, name) {
      return at(this, { kind: "goto", name: name.sourceString });
    },
    Statement_return(_return, values) {
      return at(this, { kind: "return", values: optional<T.Expression[]>(values) ?? [] });
    },
    Statement_print(_print, values) {
      return at(this, { kind: "print", values: expressions(values) });
    },
    Statement_assert(_assert, test) {
      return at(this, { kind: "assert", test: expression(test) });
    },
    Statement_skip: (skip) => at(skip, { kind: "skip" }),
    Transfer_clear(name, _becomes, _empty) {
      return at(this, { kind: "clear", name: name.sourceString });
    },
    Transfer_chain(first, _becomes, rest, _more, value) {
      return at(this, { kind: "assign", targets: list(first, rest), values: [expression(value)], chained: true });
    },
    Transfer_assign(targets, _becomes, values) {
      return at(this, { kind: "assign", targets: treeOf(targets), values: expressions(values) });
    },
    Transfer_pushTuple(name, _gets, _open, first, _comma, rest, _close) {
      return at(this, { kind: "push", name: name.sourceString, values: list(first, rest) });
    },
    Transfer_push(name, _gets, value) {
      return at(this, { kind: "push", name: name.sourceString, values: [expression(value)] });
    },
    Transfer_pop(target, _gets, name) {
      return at(this, { kind: "pop", targets: [treeOf(target)], name: name.sourceString });
    },
    Transfer_popTuple(_open, targets, _close, _gets, name) {
      return at(this, { kind: "pop", targets: treeOf(targets), name: name.sourceString });
    },
    Targets: (first, _commas, rest) => list(first, rest),
    Loop_while: (_while, test, _do, body): T.While => ({
      kind: "while",
      notes: [],
      test: expression(test),
      body: bodyOf(body),
    }),
    Loop_repeat: (_repeat, body, _until, test): T.Repeat => ({
      kind: "repeat",
      notes: [],
      body: bodyOf(body),
      test: expression(test),
    }),
    Loop_for: (_for, name, _becomes, from, direction, to, _do, body): T.For => ({
      kind: "for",
      notes: [],
      name: name.sourceString,
      from: expression(from),
      direction: wordOf(direction),
      to: expression(to),
      body: bodyOf(body),
    }),
    Loop_guarded: (_do, arms, _od): T.GuardedLoop => ({ kind: "guardedLoop", notes: [], arms: treeOf(arms) }),
    Note(_open, role, claim, _close): T.Note {
      return { kind: "note", role: wordOf(role), claim: expression(claim), span: spanOf(this) };
    },
    Guarded: (first, _bars, rest) => list(first, rest),
    Guard(test, _arrow, body): T.GuardedArm {
      return { kind: "guardedArm", test: expression(test), body: bodyOf(body), span: spanOf(this) };
    },
    Case_else(_else, _arrow, body): T.CaseArm {
      return { kind: "caseArm", values: [], body: bodyOf(body), span: spanOf(this) };
    },
    Case_values(values, _arrow, body): T.CaseArm {
      return { kind: "caseArm", values: expressions(values), body: bodyOf(body), span: spanOf(this) };
    },
  };
}

function expressionActions(spanOf: SpanOf): Actions {
  function groupLeft(first: Match, operators: Match, rest: Match): T.Expression {
    let left = expression(first);
    for (let i = 0; i < rest.numChildren; i++) {
      const right = rest.child(i);
      const operator = signOf<T.ArithmeticOperator | T.LogicalOperator>(operators.child(i));
      left = { kind: "binary", operator, left, right: expression(right), span: spanOf(first, right) };
    }
    return left;
  }

  function prefixed(operator: "-" | "not", signs: Match, last: Match): T.Expression {
    let operand = expression(last);
    for (let i = signs.numChildren - 1; i >= 0; i--) {
      const span = spanOf(signs.child(i), last);
      operand =
        operator === "-" && operand.kind === "integer" && operand.value >= 0n
          ? { kind: "integer", value: -operand.value, span }
          : { kind: "unary", operator, operand, span };
    }
    return operand;
  }

  return {
    Expression(choices, first, _implies, rest) {
      const operands = [first, ...rest.children];
      let tail = expression(operands[operands.length - 1]);
      for (const left of operands.slice(0, -1).reverse()) {
        tail = { kind: "binary", operator: "implies", left: expression(left), right: tail, span: spanOf(left, this) };
      }
      for (const choice of choices.children.toReversed()) {
        const [test, consequent] = expressions(choice);
        tail = { kind: "conditional", test, consequent, alternative: tail, span: spanOf(choice, this) };
      }
      return tail;
    },
    Choice: (_if, test, _then, consequent, _else) => [expression(test), expression(consequent)],
    Disjunction: groupLeft,
    Conjunction: groupLeft,
    Negation: (nots, operand) => prefixed("not", nots, operand),
    Emptiness(name, not, _empty): T.Expression {
      return { kind: "empty", name: name.sourceString, negated: not.numChildren > 0, span: spanOf(this) };
    },
    Comparison(first, comparators, rest): T.Expression {
      if (rest.numChildren === 0) return expression(first);
      const operators = comparators.children.map(signOf<T.Comparator>);
      return { kind: "comparison", operators, operands: list(first, rest), span: spanOf(this) };
    },
    Sum: groupLeft,
    Product: groupLeft,
    Factor: (minuses, operand) => prefixed("-", minuses, operand),
    Call(name, _open, args, _close): T.Call {
      return { kind: "call", name: name.sourceString, args: optional(args) ?? [], span: spanOf(this) };
    },
    Quantified(_open, quantifier, name, _in, low, _dots, high, _colon, body, _close): T.Quantifier {
      return {
        kind: "quantifier",
        quantifier: wordOf(quantifier),
        name: name.sourceString,
        low: expression(low),
        high: expression(high),
        body: expression(body),
        span: spanOf(this),
      };
    },
    Bracketed: (_open, inner, _close) => expression(inner),
    Target({ sourceString: name }, _open, indices, _close): T.Place {
      if (indices.numChildren === 0) return { kind: "variable", name, span: spanOf(this) };
      return { kind: "index", name, indices: expressions(indices.child(0)), span: spanOf(this) };
    },
    Expressions: (first, _commas, rest) => list(first, rest),
    number(_digits): T.Expression {
      return { kind: "integer", value: BigInt(this.sourceString), span: spanOf(this) };
    },
    truth: (word): T.Expression => ({ kind: "boolean", value: wordOf(word) === "true", span: spanOf(word) }),
    symbol(_open, _body, _close): T.Expression {
      const value = readSymbol(this.sourceString);
      if (value > 0x10ffff) throw new InputError("Unicode has no such code point", spanOf(this), "the last is 10ffff");
      return { kind: "symbol", value, span: spanOf(this) };
    },
  };
}

export function treeActions(spanOf: SpanOf): Actions {
  return {
    ...declarationActions(spanOf),
    ...statementActions(spanOf),
    ...expressionActions(spanOf),
  };
}
