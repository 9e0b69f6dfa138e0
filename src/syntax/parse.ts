/** From a text to a tree whose names are still as written. */
import { type Grammar, makeRecipe, type MatchResult, type Semantics } from "ohm-js";
import { type Actions, type SpanOf, treeActions } from "./actions.js";
import { RECIPE } from "./alg.generated.js";
import { checkDepth, checkNesting, checkSize, isStackOverflow, nestedTooDeeply } from "./limits.js";
import { syntaxError } from "./syntax-errors.js";
import { tidy, tokensOf, withPlainKeywords } from "./tokens.js";
import type * as T from "./tree.js";

// Ohm has these, but its declarations leave them out.
declare module "ohm-js" {
  export function makeRecipe(recipe: string): Grammar;
  interface FailedMatchResult {
    getRightmostFailures(): { type: string; text: string }[];
  }
}

export const UNNAMED_FILE = "<program>";

/** The source that spans refer to: the text, tidied. */
export function sourceOf(text: string, fileName = UNNAMED_FILE): T.Source {
  checkSize(text, fileName);
  return { name: fileName, text: tidy(text) };
}

/** A matcher remembers what it has matched, so after a pass from the inside out no descent is deep. */
function matchWhole(grammar: Grammar, text: string, startRule: string): MatchResult {
  try {
    return grammar.match(text, startRule);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    const matcher = grammar.matcher();
    matcher.setInput(text);
    matcher.match("InsideOut");
    return matcher.match(startRule);
  }
}

/** Reads the whole source by a rule of the grammar. */
export type Parser = <Tree>(source: T.Source, startRule: string) => Tree;

/** A parser for the language's grammar, or for one that extends it and has `moreActions` for its own rules. */
export function parserFor(recipe: string, moreActions?: (spanOf: SpanOf) => Actions): Parser {
  let grammar: Grammar | undefined;
  let semantics: Semantics | undefined;
  let current: T.Source;
  const spanOf: SpanOf = (first, last = first) => ({
    source: current,
    start: first.source.startIdx,
    end: last.source.endIdx,
  });

  return <Tree>(source: T.Source, startRule: string): Tree => {
    grammar ??= makeRecipe(recipe);
    semantics ??= grammar.createSemantics().addOperation("tree", { ...treeActions(spanOf), ...moreActions?.(spanOf) });
    const tokens = tokensOf(source);
    checkNesting(tokens);
    current = source;
    try {
      const match = matchWhole(grammar, withPlainKeywords(source, tokens), startRule);
      if (match.failed()) throw syntaxError(match, source, tokens);
      return semantics(match).tree();
    } catch (error) {
      // Statements can also nest with no bracket to count.
      throw isStackOverflow(error) ? nestedTooDeeply(tokens[0]) : error;
    }
  };
}

const parse = parserFor(RECIPE);

export function parseProgram(text: string, fileName?: string): T.Program {
  const program = parse<T.Program>(sourceOf(text, fileName), "Program");
  checkDepth([program]);
  return program;
}

interface Fragments {
  Expression: T.Expression;
  Sequence: T.Sequence;
  Declaration: readonly T.Declaration[];
}

/** Reads a part of a program. `resolveFragment` then gives its names their meaning at some place. */
export function parseFragment<Rule extends keyof Fragments>(
  rule: Rule,
  text: string,
  fileName?: string,
): Fragments[Rule] {
  const fragment = parse<Fragments[Rule]>(sourceOf(text, fileName), rule);
  checkDepth(([] as T.Node[]).concat(fragment));
  return fragment;
}
