/**
 *   A; while G and S not empty do begin z ⇐ S; B end   ⟹   procedure R(z); if G then B*;  A*
 *
 * Each item on the stack is an obligation to call R (Bird 1977). A* and B* make their changes of state first and
 * then call R for the items that they would have pushed, last item first.
 */
import { effectsOf } from "../../analysis/effects.js";
import { livenessOf } from "../../analysis/liveness.js";
import { bindingsOf, routineNamed } from "../../syntax/bindings.js";
import * as build from "../../syntax/build.js";
import { boundNames, freeNames, freshName, isFresh, rename, shadowName } from "../../syntax/names.js";
import { printCode } from "../../syntax/print.js";
import { findAll, replaceNode, replaceStatements, rewrite } from "../../syntax/traverse.js";
import type { Program, Routine, Sequence } from "../../syntax/tree.js";
import { type Rule, analysed, refuse } from "../rule.js";
import { tidy } from "../shared/tidy.js";
import { prepared, stackLoopOf } from "./prepare.js";
import { type StackLoop, loadingOf } from "./shape.js";
import { Translation } from "./translation.js";

export const stackToRecursion: Rule = {
  name: "stack-to-recursion",
  summary: "Replaces a stack and the loop that empties it by a recursive procedure.",
  schema: "A; while G and S not empty do begin z ⇐ S; B end   ⟹   procedure R(z); if G then B*;  A*",
  conditions: [
    "S is popped in one place, once in each turn of a loop that runs while S has items.",
    "S is pushed only in that loop and just before it, and is tested nowhere in between.",
    "G has no effect, and no item that it leaves on S is read later.",
  ],
  example: {
    program: `algorithm leaves(n);
begin
  stack S;
  S ⇐ n;
  c := 0;
  while S not empty do
    begin
      x ⇐ S;
      if x < 2 then c := c + 1 else begin S ⇐ x - 2; S ⇐ x - 1 end
    end;
  return c
end`,
  },

  targets: (program) => findAll(program, "stack").map((stack) => [stack]),

  apply(source, [declaration]) {
    if (declaration.kind !== "stack") refuse("this is not a stack", declaration);
    const stack = declaration.name;
    const program = prepared(source, stack);
    const found = stackLoopOf(program, stack);
    const loading = loadingOf(program, stack, found);

    const handler = freshName("R");
    const own = ownVariables(program, found);
    const handlerWrites = new Set(
      [...effectsOf(program).of(found.body).writes.keys()].filter((name) => !own.includes(name)),
    );
    const setting = { program, stack, handler, handlerWrites };
    const inLoop = new Translation({
      ...setting,
      locals: new Set([...own, ...boundNames(found.body)]),
      isInLoop: true,
    });
    const inLoading = new Translation({ ...setting, locals: boundNames(loading), isInLoop: false });
    const routines = [handlerFor(handler, found, own, inLoop), ...inLoop.procedures];
    const start = inLoading.sequence(loading);
    routines.push(...inLoading.procedures);

    const declared = withRoutines(program, stack, [...loading, found.loop], start, routines);
    const isMine = (name: string): boolean =>
      isFresh(name) || inLoading.counters.has(name) || inLoop.counters.has(name);
    const guard = found.guards.length > 0 ? printCode(build.conjunction(found.guards)) : undefined;
    const helpers = routines
      .slice(1)
      .map(({ name }) => name)
      .join(" and ");
    return {
      program: tidy(withoutStack(declared, stack), isMine),
      summary: `Each item on ${stack} becomes a call of ${handler}${helpers ? `, and ${helpers} ${routines.length > 2 ? "make" : "makes"} the calls for code that pushed several` : ""}.`,
      conditions: analysed(
        `${stack} is popped in one place, once in each turn of its loop`,
        `${stack} is empty before it is loaded, and is pushed only there and in the loop`,
        ...(guard ? [`${guard} has no effect, and no item that it leaves on ${stack} is read`] : []),
      ),
    };
  },
};

/** The scalars that each turn sets before it reads them, and that nothing else sees: they can belong to R. */
function ownVariables(program: Program, { loop, body }: StackLoop): string[] {
  const [effects, liveness, bindings] = [effectsOf(program), livenessOf(program), bindingsOf(program)];
  const { writes, calls } = effects.of(loop);
  const callees = [...calls.keys()].map((name) => effects.of(routineNamed(program, name)));
  const live = [liveness.before(loop), liveness.after(loop), liveness.after(body.at(-1)!)];
  return [...writes.keys()].filter(
    (name) =>
      !["array", "stack"].includes(bindings.get(name)!.kind) &&
      !live.some((names) => names.has(name)) &&
      !callees.some((callee) => callee.reads.has(name) || callee.writes.has(name)),
  );
}

function handlerFor(
  name: string,
  { pop, guards, body }: StackLoop,
  own: readonly string[],
  translation: Translation,
): Routine {
  const earlier = freeNames(body.slice(0, Math.max(body.indexOf(pop), 0)));
  const isParameter = pop.targets.map(
    (target) =>
      body.includes(pop) &&
      own.includes(target.name) &&
      !earlier.has(target.name) &&
      findAll(pop, "variable").filter((other) => other.name === target.name).length === 1,
  );
  const parameters = pop.targets.map((target, i) => (isParameter[i] ? target.name : freshName("x")));
  const copied = pop.targets.flatMap((_, i) => (isParameter[i] ? [] : [i]));
  const receive =
    copied.length > 0
      ? [
          build.assignAll(
            copied.map((i) => pop.targets[i]),
            copied.map((i) => build.variable(parameters[i])),
          ),
        ]
      : [];
  const calls = rewrite(translation.sequence(body), {
    statement: (node) => (node.kind === "pop" && node.name === pop.name ? receive : undefined),
  });
  const guarded = guards.length > 0 ? [build.ifThen(build.conjunction(guards), calls)] : calls;
  const locals = own.filter((local) => !parameters.includes(local));
  const routine = build.routine(
    "procedure",
    name,
    parameters.map(build.parameter),
    build.declaring(locals.map(build.scalar), guarded),
  );
  return rename(
    routine,
    new Map(own.map((local) => [local, parameters.includes(local) ? shadowName(local) : freshName(local)])),
  );
}

/** The routines take the stack's place if they can see from there all that they use. */
function withRoutines(
  program: Program,
  stack: string,
  old: Sequence,
  start: Sequence,
  routines: readonly Routine[],
): Program {
  const { block, binder } = bindingsOf(program).get(stack)!;
  const hidden = boundNames(block!);
  for (const { name } of block!.declarations) hidden.delete(name);
  if ([...freeNames(routines)].some((name) => hidden.has(name))) {
    return replaceStatements(program, old, build.declaring(routines, start));
  }
  return replaceNode(replaceStatements(program, old, start), binder!, routines);
}

/** Wherever the stack is still emptied or tested, it is empty already. */
function withoutStack(program: Program, stack: string): Program {
  return rewrite(program, {
    statement: (node) => (node.kind === "clear" && node.name === stack ? [] : undefined),
    expression: (node) => (node.kind === "empty" && node.name === stack ? build.boolean(!node.negated) : undefined),
    declaration: (node) => (node.name === stack ? [] : undefined),
  });
}
