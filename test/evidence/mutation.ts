/** Seeded small changes to right programs, and what the prover and `check` make of them. */
import { z3 } from "../../src/cli/z3-host.js";
import { lastStep } from "../../src/derive/derivation.js";
import { derive } from "../../src/derive/derive.js";
import { check, proveEquivalent } from "../../src/evidence/check.js";
import { seeded } from "../../src/evidence/draft.js";
import { everythingOf, prove } from "../../src/evidence/prove.js";
import { samplesFor } from "../../src/evidence/samples.js";
import { interpreter } from "../../src/run/interpreter.js";
import { formatJson } from "../../src/run/json.js";
import { binary, integer, not } from "../../src/syntax/build.js";
import { InputError } from "../../src/syntax/errors.js";
import { loadProgram } from "../../src/syntax/load.js";
import { printProgram } from "../../src/syntax/print.js";
import { replaceNode, walk } from "../../src/syntax/traverse.js";
import type { Expression, Node, Program } from "../../src/syntax/tree.js";
import { typesOf } from "../../src/syntax/types.js";
import { example, exampleText } from "./support.js";

const NEIGHBOUR = { "<": "≤", "≤": "<", ">": "≥", "≥": ">", "=": "≤", "≠": "<" } as const;

/** Every off-by-one, flipped test and dropped statement in the code. Annotations stay as they are. */
function changesOf(program: Program) {
  const changes: [Node, Node | Node[]][] = [];
  const offByOne = (e: Expression) => {
    if (typesOf(program).ofExpression(e) !== "integer") return;
    changes.push([e, binary(e, "+", integer(1))], [e, binary(e, "-", integer(1))]);
  };
  walk(program.body, (node) => {
    if (node.kind === "note" || node.kind === "contract" || (node.kind === "routine" && node.role === "lemma"))
      return false;
    if (node.kind === "assign" || node.kind === "return") node.values.forEach(offByOne);
    if (node.kind === "index") node.indices.forEach(offByOne);
    if (node.kind === "call") node.args.forEach(offByOne);
    if (node.kind === "for") [node.from, node.to].forEach(offByOne);
    if (node.kind === "range") [node.low, node.high].forEach(offByOne);
    if (node.kind === "comparison") {
      changes.push(
        [node, not(node)],
        [node, { ...node, operators: node.operators.with(0, NEIGHBOUR[node.operators[0]]) }],
      );
    }
    if (["assign", "invoke", "push", "goto", "if", "while", "for"].includes(node.kind)) changes.push([node, []]);
    return true;
  });
  return changes;
}

export function mutantsOf(program: Program, wanted: number, seed: number) {
  const [changes, random] = [changesOf(program), seeded(seed)];
  const mutants = new Map<string, Program>();
  while (mutants.size < wanted && changes.length > 0) {
    const [[node, replacement]] = changes.splice(random(changes.length), 1);
    try {
      const text = printProgram(replaceNode(program, node, replacement));
      mutants.set(text, loadProgram(text));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return [...mutants.values()];
}

/** By the plain interpreter, on inputs of another seed than `check` uses. */
function misbehaves(original: Program, mutant: Program) {
  const [right, suspect] = [interpreter(original), interpreter(mutant)];
  return samplesFor(original, { effort: "thorough", seed: 77 }).some((input) => {
    const expected = right(input, { maxSteps: 5000 });
    if (expected.kind !== "answer") return false;
    const got = suspect(input, { maxSteps: 500_000, maxDigits: 10_000 });
    return (
      got.kind !== "answer" || formatJson([got.result, got.printed]) !== formatJson([expected.result, expected.printed])
    );
  });
}

const derived = (name: string, passes?: string[]) => () =>
  lastStep(derive(exampleText(name), { passes, solver: z3 })).program;

export const SUBJECTS = [
  { name: "count-naive.alg", load: () => example("count-naive"), isVerified: true, mutants: 30 },
  { name: "kmp-verified.alg", load: () => example("kmp-verified"), isVerified: true, mutants: 4 },
  {
    name: "algorithm1.alg with recursion for its stack",
    load: derived("algorithm1", ["stack-to-recursion"]),
    mutants: 30,
  },
  { name: "algorithm1.alg derived", load: derived("algorithm1"), mutants: 50 },
  { name: "overlap.alg with recursion for its stack", load: derived("overlap", ["stack-to-recursion"]), mutants: 30 },
  {
    name: "threshold.alg with recursion for its stack",
    load: derived("threshold", ["stack-to-recursion"]),
    mutants: 15,
  },
  {
    name: "ackermann.alg with recursion for its stack",
    load: derived("ackermann", ["stack-to-recursion"]),
    mutants: 10,
  },
  { name: "fibonacci.alg derived", load: derived("fibonacci"), mutants: 20 },
  { name: "edit-distance.alg derived", load: derived("edit-distance"), mutants: 15 },
  { name: "hanoi.alg with recursion for its stack", load: derived("hanoi", ["stack-to-recursion"]), mutants: 15 },
];

/** The prover is asked with no runs before it, which would hide its faults. */
export function judge(original: Program, mutant: Program, isVerified = false) {
  const proof = isVerified ? prove(mutant, everythingOf(mutant), z3, true) : proveEquivalent(original, mutant, z3);
  const isProved = "findings" in proof && proof.findings.every(({ open }) => !open);
  const isCaught = check(original, mutant, { solver: isProved ? undefined : z3 }).verdict === "different";
  return { isProved, isCaught, isWrong: isCaught || misbehaves(original, mutant) };
}
