/** Expressions and statements as text, in the syntax that JavaScript and C share. */
import { not } from "../syntax/build.js";
import type { Comparator, Expression } from "../syntax/tree.js";

/** An expression, and how tightly it binds. */
export interface Code {
  readonly text: string;
  readonly level: number;
}

/** `not` is placed below sums, so that a negation beside a comparison gets brackets. */
export const Level = {
  choice: 1,
  fallback: 2,
  or: 3,
  and: 4,
  comparison: 5,
  not: 6,
  sum: 7,
  product: 8,
  sign: 9,
  atom: 10,
} as const;

export const atom = (text: string): Code => ({ text, level: Level.atom });
export const operand = (code: Code, level: number): string => (code.level < level ? `(${code.text})` : code.text);
export const list = (codes: readonly (Code | string)[]): string =>
  codes.map((code) => (typeof code === "string" ? code : code.text)).join(", ");
export const applied = (name: string, ...args: readonly (Code | string)[]): Code => atom(`${name}(${list(args)})`);
export const numeral = (text: string): Code => ({ text, level: text.startsWith("-") ? Level.sign : Level.atom });

export function infix(left: Code, operator: "+" | "-" | "*" | "/" | "%", right: Code): Code {
  const level = operator === "+" || operator === "-" ? Level.sum : Level.product;
  return { text: `${operand(left, level)} ${operator} ${operand(right, level + 1)}`, level };
}

const RELATIONS = { "<": "<", "≤": "<=", ">": ">", "≥": ">=" };

/** `equals` is `==` or `===`. */
export function relation(left: Code, comparator: Comparator, right: Code, equals: string): Code {
  const sign = comparator === "=" ? equals : comparator === "≠" ? `!${equals.slice(1)}` : RELATIONS[comparator];
  return { text: `${operand(left, Level.sum)} ${sign} ${operand(right, Level.sum)}`, level: Level.comparison };
}

/** A run of `&&` or of `||`. The other of the two gets brackets. */
export function connect(operator: "and" | "or", parts: readonly Code[]): Code {
  if (parts.length === 1) return parts[0];
  const level = Level[operator];
  const texts = parts.map((part) => (part.level === level ? part.text : operand(part, Level.comparison)));
  return { text: texts.join(operator === "and" ? " && " : " || "), level };
}

export const negation = (code: Code): Code => ({ text: `!${operand(code, Level.atom)}`, level: Level.not });

/** The negation, pushed inwards. */
export function oppositeOf(node: Expression, translate: (node: Expression) => Code): Code {
  if (node.kind !== "binary") return translate(not(node));
  const left = node.operator === "implies" ? translate(node.left) : oppositeOf(node.left, translate);
  return connect(node.operator === "and" ? "or" : "and", [left, oppositeOf(node.right, translate)]);
}

export const choice = (test: Code, yes: Code, no: Code): Code => ({
  text: `${operand(test, Level.or)} ? ${operand(yes, Level.fallback)} : ${no.text}`,
  level: Level.choice,
});

/** The value of `code`, after the effects of `before`. */
export const after = (before: readonly string[], code: Code): Code =>
  before.length === 0 ? code : atom(`(${list([...before, code])})`);

export function assignment(place: string, value: Code): string {
  if (value.text === `${place} + 1`) return `${place}++;`;
  return value.text === `${place} - 1` ? `${place}--;` : `${place} = ${value.text};`;
}

export type Lines = readonly string[];

export const indented = (lines: Lines): string[] => lines.map((line) => (line ? `  ${line}` : line));
export const braced = (head: string, body: Lines, tail = ""): string[] => [
  `${head} {`.trimStart(),
  ...indented(body),
  `}${tail}`,
];

/** `if … else if … else …`; on one line if that is all it needs. */
export function ifChain(arms: readonly (readonly [test: Code, body: Lines])[], otherwise: Lines = []): string[] {
  const [[test, body]] = arms;
  const isShort = body.length === 1 && !body[0].startsWith("if ") && test.text.length + body[0].length < 100;
  if (arms.length === 1 && otherwise.length === 0 && isShort) return [`if (${test.text}) ${body[0]}`];
  return [
    ...arms.flatMap((arm, i) => [`${i === 0 ? "" : "} else "}if (${arm[0].text}) {`, ...indented(arm[1])]),
    ...(otherwise.length > 0 ? ["} else {", ...indented(otherwise)] : []),
    "}",
  ];
}

/** Groups of lines, with an empty line between those that have any. */
export const paragraphs = (groups: readonly Lines[]): string[] =>
  groups.filter((group) => group.length > 0).flatMap((group, i) => (i === 0 ? group : ["", ...group]));

/** The definitions that the code names, and those that they name in turn, in the library's order. */
export function neededFrom(library: Readonly<Record<string, string>>, code: string): string[] {
  const needed = new Set<string>();
  const scan = (text: string): void => {
    const bare = text.replace(/"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)'|\/\*[^]*?\*\/|\.\w+/g, " ");
    for (const [word] of bare.matchAll(/[\p{ID_Continue}$]+/gu)) {
      if (needed.has(word) || !Object.hasOwn(library, word)) continue;
      needed.add(word);
      scan(library[word]);
    }
  };
  scan(code);
  return Object.keys(library).flatMap((name) => (needed.has(name) ? library[name] : []));
}
