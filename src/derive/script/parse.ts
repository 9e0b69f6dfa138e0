/** From a text to a script. The code between its backquotes is read later, once it is known what it should be. */
import { type Grammar, makeRecipe, type Node as Match, type Semantics } from "ohm-js";
import { treeOf } from "../../syntax/actions.js";
import { InputError } from "../../syntax/errors.js";
import { checkSize, isStackOverflow, MAX_NESTING, nestedTooDeeply } from "../../syntax/limits.js";
import { RECIPE } from "../../syntax/steps.generated.js";
import { tidy } from "../../syntax/tokens.js";
import type { Source, Span } from "../../syntax/tree.js";
import type { Command, Remark, Script, Selector, WrittenArgument } from "./script.js";
import { scriptSyntaxError } from "./syntax-errors.js";

/** Titles, prose and quoted text, which keep their dashes and accents as they were typed. */
const VERBATIM = /(^[^\S\n]*)([#>].*$)|(?<!['‘’\\])["“”„][^"“”„\n]*["“”„]/gm;

function tidyScript(text: string): string {
  const lines = text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const parts: string[] = [];
  let done = 0;
  for (const { 0: whole, 1: indentation = "", index } of lines.matchAll(VERBATIM)) {
    parts.push(tidy(lines.slice(done, index + indentation.length)), whole.slice(indentation.length));
    done = index + whole.length;
  }
  return parts.join("") + tidy(lines.slice(done));
}

let grammar: Grammar | undefined;
let semantics: Semantics | undefined;
let source: Source;
let depth = 0;

const spanOf = (first: Match, last = first): Span => ({
  source,
  start: first.source.startIdx,
  end: last.source.endIdx,
});
const unquoted = ({ source: { startIdx, endIdx } }: Match): Span => ({ source, start: startIdx + 1, end: endIdx - 1 });

function nested<Tree>(match: Match): Tree {
  if (++depth > MAX_NESTING) throw nestedTooDeeply(spanOf(match));
  const tree = treeOf<Tree>(match);
  depth--;
  return tree;
}

function application(whole: Match, name: Match, within: Match, args: Match, target?: Selector): Command {
  return { kind: "apply", span: spanOf(whole), name: spanOf(name), target, within: treeOf(within), args: treeOf(args) };
}

const createSemantics = (steps: Grammar): Semantics =>
  steps.createSemantics().addOperation<unknown>("tree", {
    script: (_gap, remarks, origin, commands, _end): Script => ({
      source,
      remarks: treeOf(remarks),
      from: treeOf(origin),
      commands: treeOf(commands),
    }),
    origin: (_from, _blanks, file, _ending) => unquoted(file),
    remarks: (remarks, _gaps) => treeOf(remarks),
    remark(sign, _text): Remark {
      const span = spanOf(this);
      if (sign.sourceString === "#") return { kind: "title", span, text: this.sourceString.replace(/^#+/, "").trim() };
      return { kind: "prose", span, text: this.sourceString.replace(/^>\s?/, "").trimEnd() };
    },
    commands: (_gaps, items, _gap) => treeOf(items),
    item_command: (command, _ending) => treeOf(command),
    command_group: (begin, commands, _end): Command => ({
      kind: "group",
      span: spanOf(begin),
      commands: nested(commands),
    }),
    command_modified: (modifier, _lines, command): Command => ({
      kind: modifier.sourceString as "try" | "repeat" | "assume",
      span: spanOf(modifier),
      command: nested(command),
    }),
    command_define: (define, _blanks, name, _lines, command): Command => ({
      kind: "define",
      span: spanOf(define, name),
      name: spanOf(name),
      command: nested(command),
    }),
    command_expect: (expect, _blanks, file): Command => ({
      kind: "expect",
      span: spanOf(expect, file),
      file: unquoted(file),
    }),
    command_search: (search): Command => ({ kind: "search", span: spanOf(search) }),
    command_anywhere(name, within, args, _ending) {
      return application(this, name, within, args);
    },
    command_targeted(name, _blanks, place, within, args) {
      return application(this, name, within, args, treeOf(place));
    },
    command_continuation(args): Command {
      return { kind: "continuation", span: spanOf(this), args: treeOf(args) };
    },
    place(selector, ordinal): Selector {
      const isName = selector.ctorName === "word";
      const span = isName ? spanOf(selector) : unquoted(selector);
      return { kind: isName ? "name" : "pattern", span, ordinal: treeOf<number[]>(ordinal)[0] };
    },
    ordinal(_blanks, sign, digits) {
      const ordinal = Number(digits.sourceString);
      if (ordinal === 0) throw new InputError("matches are counted from 1", spanOf(sign, digits));
      return ordinal;
    },
    within: (_blanks, _in, _more, place) => treeOf(place),
    argument_plain: (_blanks, keyword, _more, value): WrittenArgument => ({
      keyword: spanOf(keyword),
      value: spanOf(value),
    }),
    argument_quoted: (_blanks, keyword, _lines, value): WrittenArgument => ({
      keyword: spanOf(keyword),
      value: unquoted(value),
    }),
  });

export function parseScript(text: string, fileName: string): Script {
  checkSize(text, fileName);
  grammar ??= makeRecipe(RECIPE);
  semantics ??= createSemantics(grammar);
  [source, depth] = [{ name: fileName, text: tidyScript(text) }, 0];
  try {
    const match = grammar.match(source.text, "script");
    if (match.failed()) throw scriptSyntaxError(match, source);
    return semantics(match).tree();
  } catch (error) {
    throw isStackOverflow(error) ? nestedTooDeeply({ source, start: 0, end: 0 }) : error;
  }
}
