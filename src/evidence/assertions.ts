/** A program in which the claims that runs ignore are assertions, so that a run can show one false. */
import { bindingsOf, isArray } from "../syntax/bindings.js";
import * as B from "../syntax/build.js";
import { freeNames, freshName, freshen, substitute } from "../syntax/names.js";
import { findAll, mapChildren, mapNodes, rewrite } from "../syntax/traverse.js";
import type * as T from "../syntax/tree.js";
import { typesOf } from "../syntax/types.js";
import { routinesOf } from "./symbolic/routines.js";

type Claims = readonly (T.Note | T.Contract)[];

const partsOf = (claims: Claims, role: string): T.Expression[] =>
  claims.filter((claim) => claim.role === role).flatMap(({ claim }) => B.operandsOf(claim, "and"));

/** The assertion stands where the claim does, so a fault points at the claim. */
const asserting = (test: T.Expression, at: T.Node): T.Statement => ({
  kind: "assert",
  test: freshen(test),
  span: at.span,
});

export function withAssertions(program: T.Program): T.Program {
  const isPure = (e: T.Expression): boolean => routinesOf(program).footprint(e).writes.size === 0;
  const changed = rewrite(program, {
    statement: (node) => ("notes" in node && node.notes.length > 0 ? checkedLoop(node, isPure, program) : undefined),
    declaration(node) {
      if (node.kind !== "routine") return undefined;
      const contracts = node.contracts.filter(({ role }) => role === "requires");
      return {
        ...node,
        role: node.role === "lemma" ? "procedure" : node.role,
        contracts,
        body: checkedBody(node, program),
      };
    },
  });
  return {
    ...changed,
    contracts: changed.contracts.filter(({ role }) => role === "requires"),
    body: checkedBody(changed, program),
  };
}

function checkedLoop(loop: T.Loop, isPure: (e: T.Expression) => boolean, program: T.Program): T.Sequence {
  const invariants = (counter?: T.Expression): T.Statement[] =>
    partsOf(loop.notes, "invariant").map((claim) => asserting(at(claim, counter), claim));
  const at = (e: T.Expression, counter?: T.Expression): T.Expression =>
    counter && loop.kind === "for" ? substitute(e, new Map([[loop.name, counter]])) : e;
  const tests =
    loop.kind === "guardedLoop" ? loop.arms.map(({ test }) => test) : loop.kind === "for" ? [loop.from] : [loop.test];
  const notes = loop.notes.filter(({ role }) => role === "decreases");
  const isMeasured =
    notes.length > 0 &&
    tests.every(isPure) &&
    notes.every(({ claim }) => typesOf(program).ofExpression(claim) === "integer");

  const iteration = (body: T.Sequence, counter?: T.Expression, goesOn: T.Expression = B.boolean(true)): T.Sequence => {
    if (!isMeasured) return body;
    const saved = notes.map(() => freshName("measure"));
    const falls = notes.reduceRight((later, { claim }, i) => {
      const [before, now] = [B.variable(saved[i]), at(claim, counter)];
      const less = B.conjunction([B.compare(now, "<", before), B.compare(before, "≥", B.integer(0))]);
      return B.disjunction([less, B.conjunction([B.compare(freshen(now), "=", before), later])]);
    }, B.boolean(false));
    const save = B.assignAll(
      saved,
      notes.map(({ claim }) => freshen(claim)),
    );
    return B.declaring(saved.map(B.scalar), [save, ...body, asserting(B.binary(goesOn, "implies", falls), notes[0])]);
  };
  switch (loop.kind) {
    case "while":
      return [...invariants(), { ...loop, notes: [], body: [...iteration(loop.body), ...invariants()] }];
    case "guardedLoop":
      return [
        ...invariants(),
        {
          ...loop,
          notes: [],
          arms: loop.arms.map((arm) => ({ ...arm, body: [...iteration(arm.body), ...invariants()] })),
        },
      ];
    case "repeat":
      return [{ ...loop, notes: [], body: [...invariants(), ...iteration(loop.body, undefined, B.not(loop.test))] }];
    case "for": {
      const next = B.binary(B.variable(loop.name), loop.direction === "to" ? "+" : "-", B.integer(1));
      const body = [...iteration(loop.body, next), ...invariants(next)];
      return [...(isPure(loop.from) ? invariants(loop.from) : []), { ...loop, notes: [], body }];
    }
  }
}

function checkedBody(owner: T.Routine | T.Program, program: T.Program): T.Sequence {
  const isWhole = (e: T.Expression): e is T.Variable =>
    e.kind === "variable" && isArray(bindingsOf(program).get(e.name));
  // An old value is saved on entry, which cannot be done for one that depends on a bound variable or on the result.
  const canSave = (claim: T.Expression): boolean =>
    findAll(claim, "builtin").every(
      (e) =>
        e.builtin !== "old" ||
        (findAll(e, "result").length === 0 &&
          [...freeNames(e)].every((name) => bindingsOf(program).get(name)?.kind !== "quantifier")),
    );
  const saved = new Map<string, T.Expression>();
  const save = (e: T.Expression): T.Expression => {
    const name = freshName("old");
    saved.set(name, e);
    return B.variable(name);
  };
  const stated = partsOf(owner.contracts, "ensures").filter(canSave);
  if (stated.length === 0) return owner.body;
  const scalars = owner.kind === "routine" ? owner.parameters.filter((parameter) => !parameter.isArray) : [];
  const passed = new Map(scalars.map(({ name }) => [name, save(B.variable(name))]));
  const promises = stated.map((claim) => {
    const current = rewrite(claim, {
      expression: (_, e) => (e.kind === "builtin" && e.builtin === "old" ? save(e.args[0]) : undefined),
    });
    return { claim, test: substitute(current, passed) };
  });
  const types = typesOf(program).ofResults(owner.kind === "routine" ? owner.name : undefined);

  const leaving = (given: readonly T.Expression[]): T.Sequence => {
    const results =
      given.length === 0
        ? []
        : types.map((_, i) => (given[i] && isWhole(given[i]) ? given[i] : B.variable(freshName("result"))));
    const temporaries = results.filter((result) => !given.includes(result));
    const resultOf = ({ indices, span }: T.NodeOf<"result">): T.Expression => {
      const [first, ...rest] = indices;
      const [result, at] =
        results.length > 1 && first?.kind === "integer"
          ? [results[Number(first.value) - 1], rest]
          : [results[0], indices];
      return at.length > 0 ? { ...B.index(result.name, at), span } : result;
    };
    const checks = promises
      .filter(({ test }) =>
        findAll(test, "result").every(
          ({ indices }) => results.length === 1 || (results.length > 1 && indices[0]?.kind === "integer"),
        ),
      )
      .map(({ claim, test }) =>
        asserting(
          mapNodes(test, (node) => (node.kind === "result" ? resultOf(node) : node)),
          claim,
        ),
      );
    const evaluation =
      temporaries.length > 0
        ? [
            B.assignAll(
              temporaries,
              given.filter((value) => !isWhole(value)),
            ),
          ]
        : [];
    return B.declaring(
      temporaries.map(({ name }) => B.scalar(name)),
      [...evaluation, ...checks, B.returns(results)],
    );
  };
  const visit = (node: T.Node): T.Node | T.Sequence =>
    node.kind === "routine" ? node : node.kind === "return" ? leaving(node.values) : mapChildren(node, visit);
  const body = owner.body.flatMap((statement) => visit(statement) as T.Statement | T.Sequence);
  const saving = [...saved].map(([name, e]) => B.assign(name, freshen(e)));
  return B.declaring([...saved.keys()].map(B.scalar), [...saving, ...body, ...(types.length === 0 ? leaving([]) : [])]);
}
