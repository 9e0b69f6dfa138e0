/**
 *   h(x, s)   ⟹   s + h'(x),  where h'(x) = h(x, 0)
 *
 * Holds when s only flows, with factor 1, into one result. By induction on the depth of calls, that result is then s
 * plus something that does not depend on s, and nothing else depends on s at all.
 */
import { callsOf } from "../analysis/control.js";
import { effectsOf } from "../analysis/effects.js";
import { assign, assignAll, binary, declaring, integer, scalar, variable } from "../syntax/build.js";
import { boundNames, freshName, isFresh } from "../syntax/names.js";
import { children, findAll, isExpression, rewrite, walk } from "../syntax/traverse.js";
import type { Call, Expression, Node, Program, Routine, Sequence, Statement } from "../syntax/tree.js";
import { typesOf } from "../syntax/types.js";
import { Refusal, type Rule, analysed, attempt, refuse } from "./rule.js";
import { recursiveRoutines, routineTarget } from "./shared/targets.js";
import { tidy } from "./shared/tidy.js";

/** Which parameter is added to which result. */
interface Accumulator {
  readonly parameter: number;
  readonly result: number;
}

export const accumulatorFactoring: Rule = {
  name: "accumulator-factoring",
  summary: "Takes an argument that is only added to out of a function's arguments.",
  schema: "h(x, s)   ⟹   s + h'(x)",
  conditions: [
    "The function and the arguments of its calls have no effects.",
    "The argument is only added to, and ends in one result; no test and no other value depends on it.",
  ],
  example: {
    program: `algorithm leaves(n);
begin
  function h(x, s);
    if x < 2 then return s + 1 else return h(x - 2, h(x - 1, s));
  return h(n, 0)
end`,
  },

  targets: (program) => recursiveRoutines(program, "function"),

  apply(program, target) {
    const routine = routineTarget(target, "function");
    const { name, parameters } = routine;
    const effects = effectsOf(program);
    if (!effects.isPure(routine)) refuse(`${name} has an effect`, routine);
    const impure = callsOf(program, name).find(({ args }) => !effects.isPure(args));
    if (impure) refuse(`an argument of this call of ${name} has an effect`, impure);
    const disturbed = findAll(program, "assign").find(
      ({ targets, values }) => callsOf(values, name).length > 0 && targets.length > 1 && !effects.isPure(targets),
    );
    if (disturbed) refuse(`a target of this call of ${name} has an effect`, disturbed);
    const accumulator = findAccumulator(program, routine);
    const own = boundNames(routine);
    const total = parameters[accumulator.parameter].name;
    return {
      program: tidy(factored(program, routine, accumulator), (local) => isFresh(local) || own.has(local)),
      summary: `${name} only adds to ${total}, so its callers add it instead.`,
      conditions: analysed(
        `${name} has no effects`,
        `${total} is only added to, and no test or other value depends on it`,
      ),
    };
  },
};

function findAccumulator(program: Program, routine: Routine): Accumulator {
  const types = typesOf(program);
  let refusal = new Refusal(`${routine.name} has no integer argument and result`, routine.span);
  for (const [parameter, { name, isArray }] of routine.parameters.entries()) {
    for (const [result, type] of types.ofResults(routine.name).entries()) {
      if (isArray || type !== "integer" || types.ofName(name) !== "integer") continue;
      const outcome = attempt(() => new Flow(routine, { parameter, result }).check());
      if (!(outcome instanceof Refusal)) return { parameter, result };
      refusal = outcome;
    }
  }
  throw refusal;
}

/** Follows the accumulator through the body. A carrier is a local that always holds it plus something else. */
class Flow {
  private readonly total: string;
  private readonly carriers: Set<string>;

  constructor(
    private readonly routine: Routine,
    private readonly accumulator: Accumulator,
  ) {
    this.total = routine.parameters[accumulator.parameter].name;
    this.carriers = new Set([this.total]);
  }

  check(): void {
    const [nested] = findAll(this.routine.body, "routine");
    if (nested) refuse(`${this.routine.name} declares a routine of its own`, nested);
    const assignments = findAll(this.routine.body, "assign");
    for (let known = 0; known < this.carriers.size;) {
      known = this.carriers.size;
      for (const { targets, values, chained } of assignments) {
        const factors = this.factors(values, targets.length, chained);
        targets.forEach((to, i) => to.kind === "variable" && factors[i] === 1 && this.carriers.add(to.name));
      }
    }
    walk(this.routine.body, (node) => this.visit(node));
  }

  private visit(node: Node): boolean {
    if (isExpression(node)) this.expect(node, this.factor(node), 0);
    if (node.kind === "pop") for (const to of node.targets) this.expect(to, this.factor(to), 0);
    if (node.kind === "assign") {
      const factors = this.factors(node.values, node.targets.length, node.chained);
      node.targets.forEach((to, i) => this.expect(node, factors[i], this.factor(to)));
    }
    if (node.kind === "return") {
      const count = node.values.length === 1 ? this.accumulator.result + 1 : node.values.length;
      this.factors(node.values, count).forEach((factor, i) =>
        this.expect(node, factor, i === this.accumulator.result ? 1 : 0),
      );
    }
    return !isExpression(node) && node.kind !== "assign" && node.kind !== "return";
  }

  private expect(node: Node, factor: number, wanted: number): void {
    if (factor !== wanted)
      refuse(`no argument of ${this.routine.name} is only added to: ${this.total} is not, here`, node);
  }

  /** For each of the values that a right-hand side gives. */
  private factors(values: readonly Expression[], count: number, chained = false): number[] {
    if (values.length === count) return values.map((value) => this.factor(value));
    const factor = this.factor(values[0]);
    return Array.from({ length: count }, (_, i) =>
      chained || Number.isNaN(factor) || i === this.accumulator.result ? factor : 0,
    );
  }

  /** How many times the value holds the accumulator; NaN if it depends on it in another way. */
  private factor(node: Expression): number {
    if (node.kind === "variable") return this.carriers.has(node.name) ? 1 : 0;
    const factors = children(node).map((child) => this.factor(child as Expression));
    if (node.kind === "binary" && node.operator === "+") return factors[0] + factors[1];
    if (node.kind === "binary" && node.operator === "-") return factors[0] - factors[1];
    if (node.kind === "conditional") return factors[0] === 0 && factors[1] === factors[2] ? factors[1] : NaN;
    const passed = node.kind === "call" && node.name === this.routine.name ? this.accumulator.parameter : -1;
    return factors.some((factor, i) => factor !== 0 && i !== passed) ? NaN : (factors[passed] ?? 0);
  }
}

function factored(program: Program, routine: Routine, { parameter, result }: Accumulator): Program {
  const width = typesOf(program).ofResults(routine.name).length;
  const isCall = (node: Node | undefined): node is Call => node?.kind === "call" && node.name === routine.name;
  const shorter = <N extends { args: readonly Expression[] }>(call: N): N => ({
    ...call,
    args: call.args.toSpliced(parameter, 1),
  });
  /** Several results are received by name, and then put to their old use. */
  const receiving = (call: Call, use: (values: Expression[]) => Statement): Sequence => {
    const parts = Array.from({ length: width }, (_, i) => variable(freshName(i === result ? "d" : "r")));
    const values = (parts as Expression[]).with(result, binary(call.args[parameter], "+", parts[result]));
    return declaring(
      parts.map(({ name }) => scalar(name)),
      [assignAll(parts, [shorter(call)]), use(values)],
    );
  };
  const total = routine.parameters[parameter].name;
  return rewrite(program, {
    expression: (node) => (isCall(node) && width === 1 ? binary(node.args[parameter], "+", shorter(node)) : undefined),
    statement: (node) => {
      if (node.kind === "invoke" && node.name === routine.name) return shorter(node);
      if (width === 1 || !("values" in node) || !isCall(node.values[0])) return undefined;
      return receiving(node.values[0], (values) => ({ ...node, values }));
    },
    declaration: (node) => {
      if (node.kind !== "routine" || node.name !== routine.name) return undefined;
      const body = declaring([scalar(total)], [assign(total, integer(0)), ...node.body]);
      return { ...node, parameters: node.parameters.toSpliced(parameter, 1), contracts: [], body };
    },
  });
}
