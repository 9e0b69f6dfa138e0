/** Rules by their names, and how a script calls one. */
import type { Rule } from "../rules/rule.js";
import { InputError } from "../syntax/errors.js";
import type { Span } from "../syntax/tree.js";
import { editDistance } from "../syntax/wording.js";

/** No name is this long, and comparing a longer word would only take time. */
const LONGEST = 60;

/** A name that holds the word, or begins as it does, is nearer than the count of edits says. */
function nearestName(word: string, names: readonly string[]): string {
  const typed = word.slice(0, LONGEST).toLowerCase();
  const distance = (name: string): number => {
    const edits = editDistance(typed, name);
    if (typed.length < 4) return edits;
    const isRelated = name.startsWith(typed.slice(0, 4)) || name.includes(typed);
    return edits / Math.max(typed.length, name.length) - (isRelated ? 0.3 : 0);
  };
  return names.reduce((best, name) => (distance(name) < distance(best) ? name : best));
}

export function unknownRule(name: string, known: readonly string[], span?: Span): InputError {
  const hint = `did you mean \`${nearestName(name, known)}\`? \`derivant rules\` lists them all`;
  return new InputError(`there is no rule called \`${name}\``, span, hint);
}

export function ruleNamed(name: string, rules: readonly Rule[]): Rule {
  const rule = rules.find((candidate) => candidate.name === name);
  if (rule) return rule;
  throw unknownRule(
    name,
    rules.map((other) => other.name),
  );
}

const PLACEHOLDERS = { name: "NAME", expression: "`EXPRESSION`", code: "`CODE`", text: '"TEXT"' } as const;

/** The line of a script that takes a step by the rule, with what is optional in brackets. */
export function usageOf({ name, parameters = [] }: Rule): string {
  const parts = parameters.map(({ keyword, takes, required }) => {
    const part = `${keyword} ${PLACEHOLDERS[takes]}`;
    return required ? part : `[${part}]`;
  });
  return [name, "[TARGET]", ...parts].join(" ");
}
