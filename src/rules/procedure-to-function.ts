/**
 *   procedure T; B;  … T …   ⟹   function f(x); begin y := x; B[y for j]; return y end;  … j := f(j) …
 *
 * The function takes the changing variables that T needs and returns those that are read afterwards. Procedures that T
 * calls and that touch the same variables change with it.
 */
import { callsOf, fallsThrough, mapEnds } from "../analysis/control.js";
import { effectsOf } from "../analysis/effects.js";
import { factsOf } from "../analysis/facts.js";
import { livenessOf } from "../analysis/liveness.js";
import { bindingsOf, routineNamed } from "../syntax/bindings.js";
import * as build from "../syntax/build.js";
import { boundNames, freshName, rename, shadowName, substitute } from "../syntax/names.js";
import { findAll, findOwn, rewrite } from "../syntax/traverse.js";
import type { Invoke, Program, Routine, Sequence, Statement } from "../syntax/tree.js";
import { type Rule, analysed, refuse } from "./rule.js";
import { hasCall, simplifyNode } from "./shared/algebra.js";
import { routineTarget } from "./shared/targets.js";
import { tidy } from "./shared/tidy.js";

interface Conversion {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly written: readonly string[];
}

export const procedureToFunction: Rule = {
  name: "procedure-to-function",
  summary: "Turns a procedure that writes only scalars into an assignment of a function with no effects.",
  schema: "procedure T; B;  … T …   ⟹   function f(x); begin y := x; B; return y end;  … j := f(j) …",
  conditions: [
    "The procedure prints nothing, and writes no array or stack outside itself.",
    "No function that it calls touches the variables that it is given.",
    "Those variables are set at every call.",
  ],
  example: {
    program: `algorithm leaves(n);
begin
  procedure R(x);
    if x < 2 then c := c + 1 else begin R(x - 1); R(x - 2) end;
  c := 0;
  R(n);
  return c
end`,
  },

  targets: (program) =>
    findAll(program, "routine")
      .filter(({ role }) => role === "procedure")
      .map((routine) => [routine]),

  apply(program, target) {
    const procedure = routineTarget(target, "procedure");
    const conversions = new Map<string, Conversion>();
    plan(program, procedure, conversions);
    for (const member of conversions.keys()) completeInputs(program, routineNamed(program, member), conversions);
    const { name, inputs, outputs } = conversions.get(procedure.name)!;
    if (outputs.length === 0) refuse(`nothing that ${procedure.name} writes is read afterwards`, procedure);
    if (
      [...conversions.keys()].some(
        (other) => other !== procedure.name && boundNames(routineNamed(program, other)).has(procedure.name),
      )
    ) {
      refuse(`${procedure.name} is declared inside a procedure that it calls; convert that one`, procedure);
    }
    const locals = new Set<string>();
    const converted = rewrite(program, {
      statement: (node) =>
        node.kind === "invoke" && conversions.has(node.name)
          ? assignment(node, conversions.get(node.name)!)
          : undefined,
      declaration: (node) => {
        const conversion = conversions.get(node.name);
        if (!conversion || node.kind !== "routine") return undefined;
        const made = conversion.outputs.length > 0 ? [asFunction(node, conversion)] : [];
        for (const local of boundNames(made)) locals.add(local);
        return made;
      },
    });
    const args = [...procedure.parameters.map((parameter) => parameter.name), ...inputs];
    return {
      program: withBaseCasesFirst(
        tidy(converted, (local) => locals.has(local)),
        locals,
      ),
      summary: `All that ${procedure.name} does is ${outputs.join(", ")} := ${name}(${args.join(", ")}), for a function ${name} with no effects.`,
      conditions: analysed(
        `${procedure.name} prints nothing, and of what it writes only ${outputs.join(", ")} may be read afterwards`,
        ...(inputs.length > 0 ? [`every call finds ${inputs.join(", ")} set`] : []),
      ),
    };
  },
};

function plan(program: Program, procedure: Routine, conversions: Map<string, Conversion>): void {
  const [bindings, effects, liveness] = [bindingsOf(program), effectsOf(program), livenessOf(program)];
  const { writes, prints, calls } = effects.of(procedure);
  if (prints) refuse(`${procedure.name} prints`, prints);
  for (const [name, writer] of writes) {
    const { kind } = bindings.get(name)!;
    if (kind === "array" || kind === "stack") refuse(`${procedure.name} writes the ${kind} ${name}`, writer);
  }
  const written = [...writes.keys()];
  const outputs = written.filter((name) => liveness.afterCalls(procedure).has(name));
  const changing = scalarsThatChange(program);
  const inputs = [...liveness.neededBy(procedure, outputs)].filter((name) => changing.has(name));
  conversions.set(procedure.name, { name: freshName("f"), inputs, outputs, written });
  const inside = boundNames(procedure);
  for (const [name, call] of calls) {
    const callee = routineNamed(program, name);
    const touched = effects.of(callee);
    const shared = [...written, ...inputs].find(
      (variable) => touched.reads.has(variable) || touched.writes.has(variable),
    );
    if (!shared || inside.has(name) || conversions.has(name) || callee.role === "lemma") continue;
    if (callee.role === "function") refuse(`the function ${name} touches ${shared}; inline it first`, call);
    plan(program, callee, conversions);
  }
}

/** What a callee only hands back must reach it too. Passing a variable reads it, so each must be set. */
function completeInputs(program: Program, procedure: Routine, conversions: Map<string, Conversion>): void {
  const conversion = conversions.get(procedure.name)!;
  const handedBack = [...effectsOf(program).of(procedure).calls.keys()].flatMap((name) => {
    const exposed = livenessOf(program).neededBy(routineNamed(program, name), []);
    return (conversions.get(name)?.inputs ?? []).filter((input) => !exposed.has(input));
  });
  const inside = boundNames(procedure);
  const inputs = [...new Set([...conversion.inputs, ...handedBack.filter((name) => !inside.has(name))])];
  conversions.set(procedure.name, { ...conversion, inputs });
  for (const call of callsOf(program, procedure.name)) {
    const unset = inputs.find((name) => call.kind === "invoke" && !factsOf(program).isSetAt(call, name));
    if (unset) refuse(`${unset} may be unset at this call of ${procedure.name}`, call);
  }
}

/** The scalars that a loop or a routine assigns. Another has one value while it matters, and can stay outside. */
function scalarsThatChange(program: Program): Set<string> {
  const repeated =
    findAll(program, "label").length > 0
      ? [program]
      : findAll(program, "routine", "while", "repeat", "for", "guardedLoop");
  const targets = findAll(repeated, "assign", "pop").flatMap((node) => node.targets);
  return new Set(targets.filter(({ kind }) => kind === "variable").map(({ name }) => name));
}

function assignment(call: Invoke, { name, inputs, outputs }: Conversion): Sequence {
  if (outputs.length > 0)
    return [build.assignAll(outputs, [build.call(name, [...call.args, ...inputs.map(build.variable)])])];
  // Only the arguments' effects remain.
  return call.args.filter(hasCall).flatMap((argument) => {
    const unused = freshName("v");
    return build.declaring([build.scalar(unused)], [build.assign(unused, argument)]);
  });
}

function asFunction(procedure: Routine, { name, inputs, outputs, written }: Conversion): Routine {
  const finish = build.returns(outputs.map(build.variable));
  const returns = new Set(findOwn(procedure.body, "return"));
  const body = mapEnds(
    rewrite(procedure.body, {
      statement: (_, original) => (original.kind === "return" && returns.has(original) ? finish : undefined),
    }),
    (end) => (fallsThrough(end) ? [...end, finish] : end),
  );
  // A lone variable is x on entry and y as it changes. Several keep their names.
  const outer = [...new Set([...inputs, ...written])];
  const isLone = written.length === 1 && outer.length === 1;
  const own = new Map(outer.map((variable) => [variable, isLone ? freshName("y") : shadowName(variable)]));
  const parameters = inputs.map((input) => (isLone ? freshName("x") : own.get(input)!));
  const locals = [...own.values()].filter((local) => !parameters.includes(local));
  const start = isLone ? parameters.map((x) => build.assign(locals[0], build.variable(x))) : [];
  return build.routine(
    "function",
    name,
    [...procedure.parameters, ...parameters.map(build.parameter)],
    build.declaring(locals.map(build.scalar), [...start, ...rename(body, own)]),
  );
}

/** `if x ≠ 2 then … else return x - 1` reads better as `if x = 2 then return 1 else …`. */
function withBaseCasesFirst(program: Program, functions: ReadonlySet<string>): Program {
  const isExit = (branch: Sequence): boolean => branch.length === 1 && branch[0].kind === "return" && !hasCall(branch);
  const turned = (node: Statement): Statement | undefined => {
    if (node.kind !== "if" || !isExit(node.alternative) || isExit(node.consequent)) return undefined;
    const test = build.not(node.test);
    const [left, right] = test.kind === "comparison" && test.operators.join() === "=" ? test.operands : [];
    const known = new Map(left?.kind === "variable" && right.kind === "integer" ? [[left.name, right]] : []);
    return build.ifThen(
      test,
      rewrite(substitute(node.alternative, known), { expression: simplifyNode }),
      node.consequent,
    );
  };
  return rewrite(program, {
    declaration: (node) => (functions.has(node.name) ? rewrite(node, { statement: turned }) : undefined),
  });
}
