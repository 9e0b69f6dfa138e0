/**
 *   … old …   ⟹   … new …
 *
 * The author writes the new code. The two programs are compared whole, so the new code may rely on all that holds where
 * it stands.
 */
import { printCode } from "../syntax/print.js";
import { isDeclaration, isExpression } from "../syntax/traverse.js";
import type { Node } from "../syntax/tree.js";
import { counted } from "../syntax/wording.js";
import { refuse, type Rule, type Target } from "./rule.js";
import { compared } from "./shared/comparison.js";
import { spliced } from "./shared/splice.js";

function describe(target: Target): string {
  const [first] = target;
  if (target.length === 1 && isDeclaration(first)) return `the declaration of ${first.name}`;
  const code = printCode(target).trim();
  if (!code.includes("\n")) return `\`${code}\``;
  if (isExpression(first)) return "an expression";
  return target.length > 1
    ? counted(target.length, isDeclaration(first) ? "declaration" : "statement")
    : nounFor(first);
}

const nounFor = (node: Node): string =>
  "notes" in node ? "a loop" : node.kind === "block" ? "a block" : "a statement";

export const replacement: Rule = {
  name: "replacement",
  summary: "puts the author's code in the place of statements, an expression or a declaration, and checks the result",
  schema: "… old …   ⟹   … new …",
  conditions: ["wherever the old program answers, the new one returns and prints the same: proved, or else tested"],
  parameters: [
    { keyword: "by", takes: "code", required: true, meaning: "the new code, in which `_` stands for the old" },
    { keyword: "declaring", takes: "code", required: false, meaning: "new declarations for the outermost block" },
  ],
  example: {
    program: `algorithm distance(a, b);
begin
  if a > b then d := a - b else d := b - a;
  return d
end
`,
    step: "replacement `if _ then _` by `d := abs(a - b)`",
  },
  keepsAnnotations: true,
  targets: () => [],
  apply(program, target, context, { by, declaring }) {
    if (!by) refuse("a replacement needs its new code, which a script gives after `by`");
    const next = spliced(program, target, by, declaring);
    const summary = `The author's code takes the place of ${describe(target)}.`;
    return compared(program, { program: next, summary, what: "the new code", span: by }, context);
  },
};
