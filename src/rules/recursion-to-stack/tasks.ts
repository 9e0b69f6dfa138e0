/** Cuts a procedure's body, at its calls of itself, into tasks that run to their end without one. */
import { callsOf, exitsOf, isBranching } from "../../analysis/control.js";
import { effectsOf } from "../../analysis/effects.js";
import { factsOf } from "../../analysis/facts.js";
import { livenessOf } from "../../analysis/liveness.js";
import { ifThen, variable } from "../../syntax/build.js";
import { freshen } from "../../syntax/names.js";
import { mapSequences } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { refuse } from "../rule.js";

/** What follows a branching is copied into its branches, which can double the code again and again. */
const MOST_STATEMENTS = 2000;

/** A task to do later, with the values that it needs. Task 0 is the whole body. */
export interface Item {
  readonly task: number;
  readonly values: ReadonlyMap<string, T.Expression>;
}

/** A statement and all that follows it in the same call. */
interface Rest {
  readonly statement: T.Statement;
  readonly next?: Rest;
}

const followedBy = (sequence: T.Sequence, next?: Rest): Rest | undefined =>
  sequence.reduceRight<Rest | undefined>((rest, statement) => ({ statement, next: rest }), next);

export class Tasks {
  readonly bodies: T.Sequence[] = [[]];
  /** By the `skip` that stands for its push, whose shape is not known until all the tasks are. */
  readonly items = new Map<T.Statement, Item>();
  /** The parameters, and the locals of the blocks that were cut open. */
  readonly variables = new Set<string>();
  private readonly numbers = new Map<T.Statement, number>();
  private size = 0;

  constructor(
    private readonly program: T.Program,
    private readonly procedure: T.Routine,
  ) {
    for (const { name, isArray } of procedure.parameters) if (!isArray) this.variables.add(name);
    this.bodies[0] = this.translate(followedBy(procedure.body));
  }

  private translate(rest: Rest | undefined): T.Sequence {
    if (!rest || rest.statement.kind === "return") return [];
    if (++this.size > MOST_STATEMENTS) refuse("the loop would be too long to read", this.procedure);
    const { statement, next } = rest;
    if (!interrupts(statement, this.procedure)) return [freshen(statement), ...this.translate(next)];
    if (statement.kind === "invoke") return this.pushCalls(statement, next, statement);
    if (statement.kind === "while") return [this.pushTask(rest, statement)];
    if (statement.kind === "block") {
      for (const local of statement.declarations) {
        if (local.kind !== "scalar") refuse(`${local.name} cannot be kept on a stack`, local);
        this.variables.add(local.name);
      }
      return this.translate(followedBy(statement.body, next));
    }
    if (!isBranching(statement)) refuse("this loop cannot be taken up again in its middle", statement);
    return [mapSequences(statement, (branch) => this.translate(followedBy(branch, next)))];
  }

  /** Pushes what follows the call, and then the call. All of it happens where `first` stood. */
  private pushCalls(call: T.Invoke, next: Rest | undefined, first: T.Invoke): T.Sequence {
    const values = new Map<string, T.Expression>();
    this.procedure.parameters.forEach(({ name, isArray }, i) => {
      const argument = call.args[i];
      if (!isArray) values.set(name, freshen(argument));
      else if (argument.kind !== "variable" || argument.name !== name) refuse("an array cannot be pushed", argument);
    });
    const push = this.push({ task: 0, values });
    if (!next || next.statement.kind === "return") return [push];
    const later = next.statement;
    const effects = effectsOf(this.program);
    const isFixedCall =
      later.kind === "invoke" &&
      later.name === call.name &&
      effects.isPure(later.args) &&
      !effects.interference(this.procedure, later.args);
    return [...(isFixedCall ? this.pushCalls(later, next.next, first) : [this.pushTask(next, first)]), push];
  }

  private pushTask(rest: Rest, at: T.Statement): T.Statement {
    const { statement, next } = rest;
    const needed = [...livenessOf(this.program).before(statement)].filter((name) => this.variables.has(name));
    const unset = needed.find((name) => !factsOf(this.program).isSetAt(at, name));
    if (unset) refuse(`${unset} would be pushed, and may be unset`, at);
    let task = this.numbers.get(statement);
    if (task === undefined) {
      this.numbers.set(statement, (task = this.bodies.push([]) - 1));
      this.bodies[task] =
        statement.kind === "while" && interrupts(statement, this.procedure)
          ? [ifThen(statement.test, this.translate(followedBy(statement.body, rest)), this.translate(next))]
          : this.translate(rest);
    }
    return this.push({ task, values: new Map(needed.map((name) => [name, variable(name)])) });
  }

  private push(item: Item): T.Statement {
    const standIn: T.Statement = { kind: "skip" };
    this.items.set(standIn, item);
    return standIn;
  }
}

/** Does the statement call the procedure, or return from it? */
export const interrupts = (statement: T.Statement, procedure: T.Routine): boolean =>
  callsOf(statement, procedure.name).length > 0 || exitsOf(statement).length > 0;
