/**
 *   while c do s   ⟹   {invariant e} while c do s
 *
 * and likewise for contracts, lemmas and assertions. Runs ignore notes, `ensures` and lemmas, and a proof establishes
 * them before it uses them. Runs check `assert` and `requires`, so those must be shown to hold now.
 */
import { withAssertions } from "../evidence/assertions.js";
import { compareByRunning } from "../evidence/compare.js";
import { bindingsOf } from "../syntax/bindings.js";
import { printCode } from "../syntax/print.js";
import { isDeclaration, isLoop, isStatement, mapNodes, replaceNode, replaceStatements } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { analysed, refuse, type Rule, type Target } from "./rule.js";
import { checked, parseAt, readingsOf, resolveAt, statementsAt } from "./shared/arguments.js";
import { compared, refute } from "./shared/comparison.js";
import { withDeclarations } from "./shared/splice.js";

interface Annotated {
  readonly program: T.Program;
  readonly added: readonly T.Node[];
}

/** Resolves claims as if they stood in their owner, where its parameters or its counter are in scope. */
function claimsIn<Claim extends T.Note | T.Contract>(claims: readonly Claim[], owner: T.Node, program: T.Program) {
  const place: T.Statement = { kind: "skip" };
  if (owner.kind === "program" || owner.kind === "routine" || owner.kind === "for") {
    return resolveAt(claims, replaceNode(program, owner, { ...owner, body: [place, ...owner.body] }), place);
  }
  return resolveAt(claims, program, owner);
}

function withClaims(program: T.Program, [owner, ...others]: Target, code: T.Span): Annotated {
  const [[first]] = readingsOf(code, ["Notes", "Contracts", "Declarations"]);
  if (first.kind === "note") {
    if (!isLoop(owner) || others.length > 0) refuse("notes belong to a loop: name one as the target", first);
    const added = claimsIn(parseAt("Notes", code), owner, program);
    return { program: replaceNode(program, owner, { ...owner, notes: [...owner.notes, ...added] }), added };
  }
  if (first.kind === "contract") {
    if (!("contracts" in owner))
      refuse("contracts belong to a routine or the algorithm: name one as the target", first);
    const added = claimsIn(parseAt("Contracts", code), owner, program);
    const demand = owner === program ? added.find(({ role }) => role === "requires") : undefined;
    if (demand) refuse("a step cannot narrow the algorithm's inputs: put this `requires` in the source", demand);
    return { program: replaceNode(program, owner, { ...owner, contracts: [...owner.contracts, ...added] }), added };
  }
  const added = parseAt("Declarations", code);
  const other = added.find((declaration) => declaration.kind !== "routine" || declaration.role === "procedure");
  if (other) refuse("an annotation declares only lemmas and functions; `replacement` declares the rest", other);
  if (owner !== program) refuse("lemmas and functions go in the outermost block, so this step takes no target", first);
  return { program: withDeclarations(program, added), added };
}

function withRemarks(program: T.Program, target: Target, before?: T.Span, after?: T.Span): Annotated {
  if (!target.every(isStatement)) refuse("name the statements to put this before or after", { span: before ?? after });
  const [leading, trailing] = [before, after].map((code) => (code ? statementsAt(code, program, target[0]) : []));
  const added = [...leading, ...trailing];
  const usesLemma = (node: T.Statement): boolean => {
    const callee = node.kind === "invoke" ? bindingsOf(program).get(node.name)?.binder : undefined;
    return callee?.kind === "routine" && callee.role === "lemma";
  };
  const other = added.find((node) => node.kind !== "assert" && !usesLemma(node));
  if (other) refuse("an annotation adds only assertions and uses of lemmas; `replacement` adds other code", other);
  return { program: replaceStatements(program, target, [...leading, ...target, ...trailing]), added };
}

/** A measure is also evaluated where no claim needs it, so a fault in one would show nothing. */
const claimsAsserted = (program: T.Program): T.Program =>
  withAssertions(
    mapNodes(program, (node) =>
      "notes" in node ? { ...node, notes: node.notes.filter(({ role }) => role === "invariant") } : node,
    ),
  );

/** A claim that is false could never help a proof, so its author should hear of it at once. */
function tryClaims(old: T.Program, next: T.Program, span: T.Span): void {
  const asserted = claimsAsserted(next);
  const runs = compareByRunning(claimsAsserted(old), asserted, { effort: "quick" });
  if (runs.kind !== "different" || runs.difference.new.kind !== "fault") return;
  const at = runs.difference.new.span;
  refute("a new claim", asserted, runs.difference, at?.source === span.source ? at : span);
}

const isCheckedByRuns = (node: T.Node): boolean =>
  node.kind === "assert" || (node.kind === "contract" && node.role === "requires");

function describe(node: T.Node): string {
  if (isDeclaration(node)) return `the ${node.kind === "routine" ? node.role : node.kind} ${node.name}`;
  return `\`${printCode(node).replace(/\s+/g, " ").trim().replace(/;$/, "")}\``;
}

export const annotation: Rule = {
  name: "annotation",
  summary: "adds invariants, contracts, lemmas or assertions for a later proof, and changes no behaviour",
  schema: "while c do s   ⟹   {invariant e} while c do s",
  conditions: [
    "a new `assert`, or `requires` of a routine, holds wherever the old program answers: proved, or else tested",
    "no run on small inputs shows a new claim false; what runs ignore is proved only when a later step relies on it",
  ],
  parameters: [
    { keyword: "with", takes: "code", required: false, meaning: "notes, contracts, or lemmas and functions" },
    { keyword: "before", takes: "code", required: false, meaning: "assertions and uses of lemmas, to come first" },
    { keyword: "after", takes: "code", required: false, meaning: "assertions and uses of lemmas, to follow" },
  ],
  example: {
    program: `algorithm double(n);
requires n ≥ 0;
begin
  i, s := 0, 0;
  while i < n do i, s := i + 1, s + 2;
  return s
end
`,
    step: "annotation `while _ do _` with `{invariant s = 2 * i and i ≤ n}`",
  },
  keepsAnnotations: true,
  targets: () => [],
  apply(old, target, context, { with: claims, before, after }) {
    const span = claims ?? before ?? after;
    if (!span) refuse("an annotation needs its code, which a script gives after `with`, `before` or `after`");
    if (claims && (before ?? after)) refuse("give `with` in one step, and `before` or `after` in another", { span });
    const { program, added } = claims ? withClaims(old, target, claims) : withRemarks(old, target, before, after);
    if (added.length === 0) refuse("there is nothing to add", { span });
    tryClaims(old, checked(program), span);
    const summary = `Adds ${added.map(describe).join(", ")}.`;
    if (added.some(isCheckedByRuns)) return compared(old, { program, summary, what: "a new claim", span }, context);
    const claim = "runs ignore what is added; its truth is not claimed here, and is proved where a step relies on it";
    return { program, summary, conditions: analysed(claim) };
  },
};
