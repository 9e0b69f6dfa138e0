/** Collects the instructions and the variables of a flowchart. */
import { type EffectAnalysis, effectsOf } from "../../../analysis/effects.js";
import { type Binding, bindingsOf, isArray, isConstant } from "../../../syntax/bindings.js";
import { assign, variable } from "../../../syntax/build.js";
import { freshName } from "../../../syntax/names.js";
import { findAll } from "../../../syntax/traverse.js";
import type * as T from "../../../syntax/tree.js";
import { type Types, typesOf } from "../../../syntax/types.js";
import { type Instruction, type Label, type Local, type Procedure, scopeOf } from "./flowchart.js";

export const newLabel = (): Label => ({ address: NaN });

function kindOf(binding: Binding): Local["kind"] {
  if (isArray(binding)) return binding.kind === "parameter" ? "reference" : "array";
  return binding.kind === "stack" ? "stack" : "scalar";
}

export class Builder {
  readonly code: Instruction[] = [];
  readonly locals = new Map<string, Local>();
  readonly procedures = new Map<T.Routine | undefined, Procedure>();
  readonly types: Types;
  readonly effects: EffectAnalysis;
  /** The procedure and the innermost loop whose code is being added. */
  procedure: Procedure;
  loop: T.Loop | undefined;
  private readonly labels = new Map<string, Label>();

  constructor(readonly program: T.Program) {
    this.types = typesOf(program);
    this.effects = effectsOf(program);
    const bindings = bindingsOf(program);
    for (const routine of [undefined, ...findAll(program, "routine")]) {
      const level = routine ? this.procedures.get(bindings.get(routine.name)!.owner)!.level + 1 : 0;
      const results = this.types.ofResults(routine?.name);
      this.procedures.set(routine, { routine, level, entry: newLabel(), parameters: [], results, end: NaN });
    }
    this.procedure = this.procedures.get(undefined)!;
    for (const binding of bindings.values()) {
      if (isConstant(binding) || binding.kind === "routine") continue;
      const { name } = binding;
      const owner = this.procedures.get(binding.owner)!;
      const type = this.types.ofName(name);
      const scope: Local | undefined = binding.block && { name: scopeOf(name), kind: "scope", type, owner };
      const local: Local = { name, kind: kindOf(binding), type, owner, scope, isCounter: binding.kind === "for" };
      this.locals.set(name, local);
      if (binding.kind === "parameter") owner.parameters.push(local);
      if (scope) this.locals.set(scope.name, scope);
    }
  }

  emit(instruction: Instruction): void {
    this.code.push(instruction);
  }

  labelNamed(name: string): Label {
    if (!this.labels.has(name)) this.labels.set(name, newLabel());
    return this.labels.get(name)!;
  }

  mark(label: Label): void {
    label.address = this.code.length;
  }

  head(label = newLabel(), isTestedLast = false): Label {
    this.mark(label);
    this.emit({ kind: "head", isTestedLast });
    return label;
  }

  jump(to: Label): void {
    this.emit({ kind: "jump", to });
  }

  temporary(type: T.ScalarType, suggestion = "v", owner = this.procedure): T.Variable {
    const name = freshName(suggestion);
    this.locals.set(name, { name, kind: "scalar", type, owner, isTemporary: true });
    return variable(name);
  }

  /** Evaluates the value now, for use later. */
  hold(value: T.Expression, type: T.ScalarType, suggestion?: string): T.Expression {
    if (value.kind === type) return value;
    const held = this.temporary(type, suggestion);
    this.emit(assign(held, value));
    return held;
  }
}
