/** Says in users' words why a text does not parse, and names the fix for the usual slips. */
import type { FailedMatchResult } from "ohm-js";
import { RESERVED } from "./alg.generated.js";
import { InputError, placeOf } from "./errors.js";
import type { Token } from "./tokens.js";
import type { Source, Span } from "./tree.js";
import { alternatives, similarName } from "./wording.js";

/** Where the parser stopped. */
interface Stop {
  /** All of the text's tokens but its comments. */
  readonly tokens: readonly Token[];
  /** None at the end of the text. */
  readonly found?: Token;
  readonly previous?: Token;
  readonly next?: Token;
  readonly span: Span;
  /** Words and signs in backquotes, and descriptions such as `a name`. */
  readonly expected: ReadonlySet<string>;
}

const code = (text: string): string => `\`${text}\``;
const codes = (words: string): string[] => words.split(" ").map(code);

const STATEMENT_STARTS = [...codes("( { begin if while repeat for do case goto return print assert skip"), "a name"];
const DECLARATION_STARTS = codes("integer boolean symbol array stack procedure function lemma");
const EXPRESSION_STARTS = [...codes("( if true false"), "a name", "a number", "a symbol", "a quantifier"];
const CONTRACT_STARTS = codes("requires ensures decreases");
/** What could go on with a complete expression is seldom what is missing. */
const CONTINUATIONS = [...codes("+ * empty"), "an operator", "a label's colon"];

function expectations(match: FailedMatchResult): Set<string> {
  const expected = new Set<string>();
  for (const { type, text } of match.getRightmostFailures()) {
    // A keyword fails as `"do"` or, before more letters, as `not ("do" a namePart)`.
    const keyword = /^not \("(\w+)"/.exec(text)?.[1];
    if (type === "string" || keyword) expected.add(code(keyword ?? text));
    else if (!text.startsWith("not ")) expected.add(text === "end of input" ? "the end of the file" : text);
  }
  return expected;
}

function describeExpected({ expected }: Stop): string {
  let parts = [...expected].reverse();
  const replace = (members: readonly string[], ...names: string[]): void => {
    parts = [...names, ...parts.filter((part) => !members.includes(part))];
  };
  if (expected.has("a number")) replace(EXPRESSION_STARTS, "an expression");
  if (expected.has("`while`") && expected.has("`skip`")) replace(STATEMENT_STARTS, "a statement");
  if (expected.has("`stack`")) replace(DECLARATION_STARTS, "a declaration");
  if (expected.has("`requires`")) replace(CONTRACT_STARTS);
  if (expected.has("`*`")) replace(codes("( [ :="));
  const needed = parts.filter((part) => !CONTINUATIONS.includes(part));
  return alternatives(needed.length > 0 ? needed : parts);
}

function describeFound({ found }: Stop): string {
  if (!found) return "the end of the file";
  if (/^[\p{C}\p{Z}\p{M}]/u.test(found.text)) {
    return `the character U+${found.text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  }
  return code(found.text.length > 40 ? `${found.text.slice(0, 40)}…` : found.text);
}

const unexpected = (stop: Stop, hint?: string): InputError =>
  new InputError(`expected ${describeExpected(stop)}, but found ${describeFound(stop)}`, stop.span, hint);

type Diagnosis = (stop: Stop) => InputError | undefined;

const badSymbol: Diagnosis = ({ found, span }) =>
  found &&
  /^['"‘’“”]/.test(found.text) &&
  (found.kind === "sign" || !/^'([^\\]|\\[ntr0\\'"]|\\u\{[\da-f]+\})'$/iu.test(found.text))
    ? new InputError("a symbol is one character between single quotes", span, "write 'a', '\\n', '\\\\' or '\\u{3c3}'")
    : undefined;

const equalsForBecomes: Diagnosis = ({ found, previous, expected, span }) => {
  if (found?.text === "=" && (expected.has("`:=`") || previous?.text === ":")) {
    return new InputError("`=` compares and does not assign", span, "write `:=` to assign");
  }
  if (found?.text === ":=" && expected.has("`*`") && !expected.has("`;`")) {
    return new InputError("`:=` assigns and does not compare", span, "write `=` to compare");
  }
  return undefined;
};

const FOREIGN = new Map([
  ["==", "write `=` to compare"],
  ["&", "write `and`"],
  ["|", "write `or`, or `▯` or `[]` between guards"],
  ["!", "write `not`"],
  ["%", "write `mod`"],
  ["/", "write `div` to divide, or `//` to begin a comment"],
  ["#", "a comment begins with `//`"],
  ["+=", "write `x := x + 1`"],
  ["-=", "write `x := x - 1`"],
  ["elif", "write `else if`"],
  ["elsif", "write `else if`"],
  ["elseif", "write `else if`"],
]);

const foreignNotation: Diagnosis = (stop) => {
  const { found, previous, next } = stop;
  const spellings = [`${previous?.text}${found?.text}`, `${found?.text}${next?.text}`, found?.text ?? ""];
  const hint = spellings.map((spelling) => FOREIGN.get(spelling)).find(Boolean);
  return hint ? unexpected(stop, hint) : undefined;
};

const misspeltKeyword: Diagnosis = ({ tokens, found, previous, next, expected }) => {
  const misspelt = (token: Token | undefined, keywords: readonly string[]): InputError | undefined => {
    const meant = token?.kind === "name" ? similarName(token.text, keywords) : undefined;
    if (!token || !meant) return undefined;
    return new InputError(`${code(token.text)} is not a keyword`, token, `did you mean ${code(meant)}?`);
  };
  const keywords = [...RESERVED];
  const isAssigned = next !== undefined && [":=", "←", "⇐", "[", ","].includes(next.text);
  const wanted = isAssigned ? [] : keywords.filter((word) => expected.has(code(word)));
  // A misspelt keyword that begins a statement reads as a call, and the parser stops just after it.
  const afterCall = expected.has("`⇐`") && previous !== tokens[0];
  return misspelt(found, wanted) ?? (afterCall ? misspelt(previous, keywords) : undefined);
};

const reservedAsName: Diagnosis = ({ found, previous, next, expected }) => {
  const isAssigned = (word?: Token, sign?: Token): boolean => word?.kind === "keyword" && sign?.text === ":=";
  const onlyName = expected.has("a name") && !expected.has("`if`") && next !== undefined && /^[,;()[]$/.test(next.text);
  const word = isAssigned(previous, found) ? previous : isAssigned(found, next) || onlyName ? found : undefined;
  if (word?.kind !== "keyword") return undefined;
  return new InputError(`${code(word.text)} is a reserved word and cannot be a name`, word, "choose another name");
};

const missingSemicolon: Diagnosis = (stop) => {
  const { found, previous, expected } = stop;
  if (!found || !previous || !expected.has("`;`") || expected.has("`skip`")) return undefined;
  const starts = [...STATEMENT_STARTS, ...DECLARATION_STARTS, ...CONTRACT_STARTS];
  if (found.kind !== "name" && !starts.includes(code(found.text))) return undefined;
  if (expected.has("the end of the file")) return undefined;
  const after = { ...previous, start: previous.end };
  return new InputError(`missing \`;\` before ${describeFound(stop)}`, after, `add \`;\` after ${code(previous.text)}`);
};

/** The `begin` or `case` that lacks its `end`: the first whose `end` is indented less than it, or else the last open. */
function unclosedBlock({ tokens, span }: Stop): Token | undefined {
  const indentation = ({ source: { text }, start }: Token): number =>
    text.slice(text.lastIndexOf("\n", start) + 1, start + 1).search(/\S/);
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.start >= span.start) break;
    if (token.text === "begin" || token.text === "case") open.push(token);
    const opener = token.text === "end" ? open.pop() : undefined;
    if (opener && indentation(token) < indentation(opener)) return opener;
  }
  return open.at(-1);
}

const missingEnd: Diagnosis = (stop) => {
  const { found, expected } = stop;
  if (!expected.has("`end`")) return undefined;
  if (found && DECLARATION_STARTS.includes(code(found.text))) {
    return unexpected(stop, "declarations come before the statements of a block: move this up, or add a missing `end`");
  }
  if (found?.text === "fi" && !stop.tokens.some(({ text }) => text === "→" || text === "->")) {
    return unexpected(stop, "`if … then` needs no `fi`");
  }
  if (found && !["else", "until", "od", "fi", "▯"].includes(found.text)) return undefined;
  const opener = unclosedBlock(stop);
  if (!opener) return undefined;
  const close = `add \`end\` to close the ${code(opener.text)} on line ${placeOf(opener).line}`;
  if (found?.text === "else") return unexpected(stop, `${close}, or put all that follows \`then\` in \`begin … end\``);
  return new InputError(`missing \`end\` before ${describeFound(stop)}`, stop.span, close);
};

const misplaced: Diagnosis = (stop) => {
  const { found, expected } = stop;
  if (expected.has("`algorithm`")) return unexpected(stop, "a program begins like `algorithm name(n);`");
  if (expected.has("the end of the file") && found?.kind !== "sign") {
    return unexpected(stop, "the algorithm ends before this: look for an `end` too many or a missing `begin`");
  }
  if (found?.text === ":=" && expected.has("`;`") && expected.size === 2) {
    return unexpected(stop, "declare the variable first, and assign it in a statement");
  }
  if (found?.text === "]" && expected.has("`:`")) return unexpected(stop, "give both bounds, as in `a[1:n]`");
  if (found?.kind === "name" && expected.has("`)`") && !expected.has("`*`")) {
    return unexpected(stop, "put `,` between names; the types are `integer`, `boolean` and `symbol`");
  }
  if (expected.has("a number") && (found?.text === "if" || found?.text === "not")) {
    return unexpected(stop, `put \`${found.text} …\` in brackets here`);
  }
  return undefined;
};

const DIAGNOSES = [
  badSymbol,
  foreignNotation,
  equalsForBecomes,
  reservedAsName,
  misspeltKeyword,
  missingSemicolon,
  missingEnd,
  misplaced,
];

export function syntaxError(match: FailedMatchResult, source: Source, allTokens: readonly Token[]): InputError {
  const last = allTokens.at(-1);
  if (last?.text.startsWith("(*") && !last.text.slice(2).endsWith("*)")) {
    return new InputError("this comment is never closed", { ...last, end: last.start + 2 }, "end it with `*)`");
  }
  const tokens = allTokens.filter((token) => token.kind !== "comment");
  const offset = match.getInterval().startIdx;
  const passed = tokens.filter((token) => token.end <= offset).length;
  const [previous, found, next]: (Token | undefined)[] = [tokens[passed - 1], tokens[passed], tokens[passed + 1]];
  const end = previous?.end ?? 0;
  const span = found ?? { source, start: end, end };
  const stop: Stop = { tokens, previous, found, next, span, expected: expectations(match) };
  for (const diagnose of DIAGNOSES) {
    const error = diagnose(stop);
    if (error) return error;
  }
  return unexpected(stop);
}
