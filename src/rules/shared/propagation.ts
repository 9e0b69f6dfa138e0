/** Removes an assignment by putting its value at every read that it reaches. */
import { exitsOf } from "../../analysis/control.js";
import { type EffectAnalysis, effectsOf } from "../../analysis/effects.js";
import { type Liveness, livenessOf } from "../../analysis/liveness.js";
import { bindingsOf, routineNamed } from "../../syntax/bindings.js";
import { substitute } from "../../syntax/names.js";
import {
  type Code,
  children,
  findAll,
  isExpression,
  mapChildren,
  mapSequences,
  rewrite,
  sequencesOf,
} from "../../syntax/traverse.js";
import type { Assignment, Expression, Node, Program, Routine, Sequence, Statement } from "../../syntax/tree.js";
import { keepingPairs } from "./structure.js";

/** Worth no name: a literal, a variable, either plus a constant, or an entry at such a place. */
export function isTrivial(value: Expression): boolean {
  if (value.kind === "index") return value.indices.every((index) => index.kind !== "index" && isTrivial(index));
  if (value.kind !== "binary") return value.kind === "variable" || "value" in value;
  return ["+", "-"].includes(value.operator) && value.left.kind === "variable" && value.right.kind === "integer";
}

/** The program with one such assignment removed, if there is one. */
export function propagateOnce(program: Program, isMine: (name: string) => boolean): Program | undefined {
  const bindings = bindingsOf(program);
  const search = (node: Node, owner: Routine | undefined): Program | undefined => {
    for (const sequence of sequencesOf(node)) {
      for (const [position, statement] of sequence.entries()) {
        if (statement.kind !== "assign" || statement.targets.length !== statement.values.length) continue;
        for (const [pair, { kind, name }] of statement.targets.entries()) {
          if (kind !== "variable" || !isMine(name) || bindings.get(name)?.owner !== owner) continue;
          const rest = new Propagation(program, statement, pair).into(sequence.slice(position + 1));
          if (!rest) continue;
          const others = keepingPairs(
            statement,
            statement.targets.map((_, i) => i !== pair),
          );
          const changed = [...sequence.slice(0, position), others, ...rest].flat();
          return rewrite(program, { sequence: (_, original) => (original === sequence ? changed : undefined) });
        }
      }
    }
    for (const child of children(node)) {
      const found = isExpression(child) ? undefined : search(child, child.kind === "routine" ? child : owner);
      if (found) return found;
    }
    return undefined;
  };
  return search(program, undefined);
}

class Propagation {
  private readonly effects: EffectAnalysis;
  private readonly liveness: Liveness;
  private readonly name: string;
  private readonly value: Expression;

  constructor(
    private readonly program: Program,
    private readonly definition: Assignment,
    private readonly pair: number,
  ) {
    this.effects = effectsOf(program);
    this.liveness = livenessOf(program);
    this.name = definition.targets[pair].name;
    this.value = definition.values[pair];
  }

  into(rest: Sequence): Sequence | undefined {
    const { definition, effects, name, value } = this;
    const others = definition.targets.filter((_, i) => i !== this.pair);
    if (others.some((other) => other.name === name || effects.of(value).reads.has(other.name))) return undefined;
    if (!effects.isPure([...definition.targets, ...definition.values])) return undefined;
    if (!isTrivial(value) && !this.isReadOnceAtOnce(rest)) return undefined;
    return this.sequence(rest, this.liveness.after(rest.at(-1) ?? definition).has(name));
  }

  /** Moving a computation is worth it only into the next statement, where it still runs once. */
  private isReadOnceAtOnce([next]: Sequence): boolean {
    if (!next || !["assign", "return", "push"].includes(next.kind) || findAll(next, "quantifier").length > 0)
      return false;
    const overwrites = next.kind === "assign" && next.targets.some((target) => target.name === this.name);
    const reads = findAll(next, "variable").filter(({ name }) => name === this.name).length - (overwrites ? 1 : 0);
    return reads === 1 && (overwrites || !this.liveness.after(next).has(this.name) || next.kind === "return");
  }

  private sequence(sequence: Sequence, isLiveAtEnd: boolean): Sequence | undefined {
    const changed: Statement[] = [];
    for (const [position, statement] of sequence.entries()) {
      if (!this.liveness.before(statement).has(this.name)) return [...changed, ...sequence.slice(position)];
      if (this.disturbs(statement)) {
        const last = this.lastReader(statement);
        return last && [...changed, last, ...sequence.slice(position + 1)];
      }
      const escapes = exitsOf(statement).some(
        (jump) => jump.kind === "goto" && this.liveness.before(jump).has(this.name),
      );
      if (statement.kind === "label" || escapes || this.isReadByCallee(statement)) return undefined;
      changed.push(this.replaced(statement));
      if (statement.kind === "return" || statement.kind === "goto")
        return [...changed, ...sequence.slice(position + 1)];
    }
    return isLiveAtEnd ? undefined : changed;
  }

  /** A statement that changes the variable or its value. No later read may depend on the assignment. */
  private lastReader(statement: Statement): Statement | undefined {
    const isLiveAfter = this.liveness.after(statement).has(this.name);
    if (statement.kind === "if") {
      if (this.disturbs(statement.test) || this.isReadByCallee(statement.test)) return undefined;
      const branches = sequencesOf(statement).map((branch) => this.sequence(branch, isLiveAfter));
      if (branches.includes(undefined)) return undefined;
      return { ...mapSequences(statement, () => branches.shift()!), test: this.replaced(statement.test) };
    }
    if (statement.kind !== "assign" && statement.kind !== "invoke") return undefined;
    if (this.disturbs(children(statement)) || this.isReadByCallee(statement)) return undefined;
    const isTarget = (node: Node): boolean =>
      statement.kind === "assign" && node.kind === "variable" && statement.targets.includes(node);
    const overwrites = children(statement).some((node) => isTarget(node) && "name" in node && node.name === this.name);
    if (isLiveAfter && !overwrites) return undefined;
    return mapChildren(statement, (child) => (isTarget(child) ? child : this.replaced(child)));
  }

  private disturbs(code: Code): boolean {
    return this.effects.of(code).writes.has(this.name) || this.effects.interference(code, this.value) !== undefined;
  }

  private isReadByCallee(code: Code): boolean {
    const callees = [...this.effects.of(code).calls.keys(), ...findAll(code, "routine").map(({ name }) => name)];
    return callees.some((name) => this.effects.of(routineNamed(this.program, name)).reads.has(this.name));
  }

  private replaced<N extends Node>(node: N): N {
    return substitute<N>(node, new Map([[this.name, this.value]]));
  }
}
