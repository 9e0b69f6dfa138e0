/**
 * Users' own rules. Such a rule sees and gives text, so it depends on nothing inside the workbench, and it is trusted
 * with nothing: what it proposes is checked as a replacement is.
 */
import { refuse, type Rule, type RuleParameter, type Target } from "../rules/rule.js";
import { spanOfText, textOf } from "../rules/shared/arguments.js";
import { compared } from "../rules/shared/comparison.js";
import { spliced } from "../rules/shared/splice.js";
import { InputError } from "../syntax/errors.js";
import { namesIn } from "../syntax/names.js";
import { printCode } from "../syntax/print.js";
import { RESERVED } from "../syntax/alg.generated.js";
import { isDeclaration, isStatement } from "../syntax/traverse.js";
import type { Node, Program } from "../syntax/tree.js";
import { sameTarget, spelt } from "./script/locate.js";
import { type Found, matchesOf, parsePattern, type Pattern, spellingIn } from "./script/pattern.js";
import { COMMAND_WORDS } from "./script/script.js";

/** What a rule's pattern has matched. */
export interface Match {
  /** The code of each named hole, by its name without the `_` or `...`. It is bracketed to stand anywhere. */
  readonly holes: Readonly<Record<string, string>>;
  /** All of the matched code. */
  readonly code: string;
  /** The script's arguments, by keyword. */
  readonly args: Readonly<Partial<Record<string, string>>>;
  /** A name like `suggestion` that the program does not use and no earlier call has given. */
  fresh(suggestion: string): string;
}

/** New code in which `_` stands for the old, perhaps with declarations for the outermost block; or why there is none. */
export type Proposed = string | { readonly by: string; readonly declaring?: string } | { readonly refuse: string };

export interface OwnRule {
  /** Words joined by hyphens. */
  readonly name: string;
  /** One line, for the list of rules. */
  readonly summary: string;
  /** Where it fits: a pattern as in a script, whose holes may have names, as `_x` and `...rest` have. */
  readonly pattern: string;
  readonly parameters?: readonly RuleParameter[];
  /** For `derivant rules NAME`: before ⟹ after, what must hold, and a program that it fits. */
  readonly schema?: string;
  readonly conditions?: readonly string[];
  readonly example?: { readonly program: string; readonly step?: string };
  rewrite(match: Match): Proposed;
}

/** Gives a rule its type. A file for `--rules` exports one, or a list of them, as its default. */
export const defineRule = (rule: OwnRule): OwnRule => rule;

const NEEDS_BRACKETS = new Set<Node["kind"]>(["binary", "comparison", "conditional", "empty", "unary"]);

function holeText(filling: readonly Node[] | string, program: Program): string {
  if (typeof filling === "string") return spellingIn(program)(filling);
  const print = (code: Node | Target): string => printCode(spelt(code, program)).trim();
  if (filling.length === 0) return "";
  if (filling.every(isDeclaration)) return filling.map(print).join(";\n");
  if (!filling.every(isStatement)) {
    return filling.map((node) => (NEEDS_BRACKETS.has(node.kind) ? `(${print(node)})` : print(node))).join(", ");
  }
  // A statement that holds others could take an `else` that follows it.
  const isClosed = filling.length === 1 && !/^(if|while|for)$/.test(filling[0].kind);
  return isClosed ? print(filling) : `begin ${print(filling)} end`;
}

function matchFor({ target, holes }: Found, program: Program, args: Match["args"]): Match {
  const taken = new Set([...namesIn(program)].map(spellingIn(program)));
  return {
    holes: Object.fromEntries([...holes].map(([name, filling]) => [name, holeText(filling, program)])),
    code: holeText(target, program),
    args,
    fresh(suggestion) {
      let name = suggestion;
      for (let digit = 1; taken.has(name) || RESERVED.has(name.toLowerCase()); digit++) name = suggestion + digit;
      taken.add(name);
      return name;
    },
  };
}

/** Users' code may give or throw anything. */
function proposalOf(rule: OwnRule, match: Match, at: Node): { by: string; declaring?: string } {
  let proposed: unknown;
  try {
    proposed = rule.rewrite(match);
  } catch (error) {
    throw new InputError(`the rule ${rule.name} failed: ${error instanceof Error ? error.message : String(error)}`);
  }
  if (typeof proposed === "string") return { by: proposed };
  const { by, declaring, refuse: reason } = (proposed ?? {}) as Record<string, unknown>;
  if (typeof reason === "string") return refuse(reason, at);
  if (typeof by === "string" && (declaring === undefined || typeof declaring === "string")) return { by, declaring };
  // A promise that nobody awaits would end the process if it failed.
  if (proposed instanceof Promise) proposed.catch(() => {});
  const hint = "`rewrite` returns text, `{ by, declaring }` or `{ refuse }`, and cannot be `async`";
  throw new InputError(`the rule ${rule.name} gave no code`, undefined, hint);
}

const COMPARED = "wherever the old program answers, the new one returns and prints the same: proved, or else tested";

function asRule(own: OwnRule, pattern: Pattern): Rule {
  const { name, summary, parameters } = own;
  const codeOf = (text: string) => spanOfText(text, `<code from ${name}>`);
  return {
    name,
    summary,
    parameters,
    schema: own.schema ?? `${own.pattern}   ⟹   …`,
    conditions: [...(own.conditions ?? []), COMPARED],
    example: own.example ?? { program: "" },
    keepsAnnotations: true,
    targets: (program) => matchesOf(pattern, program).map(({ target }) => target),
    apply(program, target, context, args) {
      const found = matchesOf(pattern, program).find((candidate) => sameTarget(candidate.target, target));
      if (!found) refuse(`the target does not match \`${own.pattern}\``, target[0]);
      const texts = Object.fromEntries(Object.entries(args).map(([keyword, span]) => [keyword, span && textOf(span)]));
      const { by, declaring } = proposalOf(own, matchFor(found, program, texts), target[0]);
      const next = spliced(program, target, codeOf(by), declaring ? codeOf(declaring) : undefined);
      const sentence = summary.replace(/^./, (letter) => letter.toUpperCase()).replace(/\.?$/, ".");
      return compared(program, { program: next, summary: sentence, what: "its result", span: target[0].span }, context);
    },
  };
}

const isText = (value: unknown): value is string => typeof value === "string" && value.trim() !== "";
const isWord = (value: unknown): value is string => isText(value) && /^\p{L}(-?[\p{L}\d_])*$/u.test(value);
const isListOf = (value: unknown, test: (item: never) => boolean): boolean =>
  value === undefined || (Array.isArray(value) && value.every((item) => test(item as never)));
const isParameter = (item: RuleParameter | undefined): boolean =>
  isWord(item?.keyword) && !/^(in|end)$/.test(item.keyword) && /^(name|expression|code|text)$/.test(item.takes);

/** What is wrong with a rule that no compiler has checked. */
function flawOf(rule: Partial<OwnRule>, taken: readonly string[]): string | undefined {
  if (!isWord(rule.name)) return "needs a `name` of words joined by hyphens";
  if (taken.includes(rule.name) || rule.name === "in") return "has a name that is in use";
  if (!isText(rule.summary)) return "needs a `summary`";
  if (!isText(rule.pattern)) return "needs a `pattern`";
  if (typeof rule.rewrite !== "function") return "needs a function `rewrite`";
  if (!isListOf(rule.parameters, isParameter)) return "needs a `keyword` and a valid `takes` for each parameter";
  if (!isListOf(rule.conditions, isText)) return "needs a list of texts as its `conditions`";
  if (rule.example !== undefined && !isText(rule.example?.program)) return "needs a `program` in its `example`";
  return undefined;
}

/** The given rules and then the user's. */
export function withOwnRules(rules: readonly Rule[], own: readonly OwnRule[] = []): readonly Rule[] {
  const all = [...rules];
  for (const rule of own) {
    const flaw = flawOf(rule ?? {}, [...COMMAND_WORDS, ...all.map(({ name }) => name)]);
    if (flaw) throw new InputError(`${isText(rule?.name) ? `the rule ${rule.name}` : "a rule"} ${flaw}`);
    all.push(asRule(rule, parsePattern(spanOfText(rule.pattern, `<pattern of ${rule.name}>`))));
  }
  return all;
}
