/** Type inference by unification. What nothing constrains is an integer. */
import { type Binding, bindingsOf, isArray } from "./bindings.js";
import { InputError, placeOf } from "./errors.js";
import { children, findAll, findOwn, isExpression } from "./traverse.js";
import type * as T from "./tree.js";
import { counted, quoted } from "./wording.js";

export interface Types {
  /** The type of a variable, or of an array's entries. */
  ofName(name: string): T.ScalarType;
  ofExpression(expression: T.Expression): T.ScalarType;
  /** What a function returns, or with no name the algorithm. A whole array has the type of its entries. */
  ofResults(routineName?: string): T.ScalarType[];
  /** The parts of one item of a stack. */
  ofItems(stackName: string): T.ScalarType[];
}

/** A type that may not be known yet. Those that must be equal are linked. */
interface Slot {
  type?: T.ScalarType;
  link?: Slot;
  /** The code that settled it. */
  reason?: T.Span;
}

type Body = T.Program | T.Routine;

/** The key of the algorithm among the routines. */
const ALGORITHM = "";
const keyOf = (body: Body): string => (body.kind === "routine" ? body.name : ALGORITHM);
const titleOf = (body: Body): string => (body.kind === "routine" ? quoted(body.name) : "the algorithm");
const article = (type: T.ScalarType): string => `${type === "integer" ? "an" : "a"} ${type}`;
const slots = (count: number): Slot[] => Array.from({ length: count }, () => ({}));

function rootOf(slot: Slot): Slot {
  let root = slot;
  while (root.link) root = root.link;
  for (let step = slot; step.link;) [step.link, step] = [root, step.link];
  return root;
}

const settled = (slot: Slot): T.ScalarType => rootOf(slot).type ?? "integer";

/** The call in `return f(x)` or `a, b := f(x)`, which hands on all of f's values. */
const loneCall = (values: readonly T.Expression[]): T.Call | undefined =>
  values.length === 1 && values[0].kind === "call" ? values[0] : undefined;

/** How many values each routine returns, and the algorithm. */
function resultCounts(program: T.Program): Map<string, number> {
  const counts = new Map<string, number>();
  const handedOnBy = new Map<string, string[]>();
  const bodies = [program, ...findAll(program, "routine")];
  const returning = new Set<string>();
  for (const body of bodies) {
    for (const { values } of findOwn(body, "return").filter((statement) => statement.values.length > 0)) {
      const callee = loneCall(values)?.name;
      returning.add(keyOf(body));
      if (callee === undefined) counts.set(keyOf(body), counts.get(keyOf(body)) ?? values.length);
      else if (!handedOnBy.get(callee)?.push(keyOf(body))) handedOnBy.set(callee, [keyOf(body)]);
    }
  }
  for (const [callee, count] of counts) {
    for (const caller of handedOnBy.get(callee) ?? []) if (!counts.has(caller)) counts.set(caller, count);
  }
  for (const body of bodies) {
    const hasValue = body.kind === "routine" ? body.role === "function" : returning.has(ALGORITHM);
    if (!counts.has(keyOf(body))) counts.set(keyOf(body), hasValue ? 1 : 0);
  }
  return counts;
}

class Inference {
  /** The first thing that is wrong. Inference goes on after it, so that any tree has types. */
  error?: InputError;
  private readonly bindings: ReadonlyMap<string, Binding>;
  private readonly names = new Map<string, Slot>();
  private readonly results = new Map<string, Slot[]>();
  private readonly items = new Map<string, Slot[]>();
  private readonly resultUses = new Map<T.Expression, Slot>();
  private readonly ordered: { slot: Slot; span?: T.Span }[] = [];
  /** Which of the algorithm's values are whole arrays, and how many indices each takes. */
  private readonly returnedArrays: (readonly T.Bound["kind"][])[];

  constructor(program: T.Program) {
    this.bindings = bindingsOf(program);
    for (const [key, count] of resultCounts(program)) this.results.set(key, slots(count));
    const first = findOwn(program, "return").find(({ values }) => values.length > 0);
    this.returnedArrays = first?.values.map((value) => this.wholeArrayBounds(value)) ?? [];
    this.visit(program, program);
    for (const { slot, span } of this.ordered) {
      if (settled(slot) === "boolean") this.fail("booleans have no order", span, "compare them with `=` or `≠`");
    }
  }

  readonly types: Types = {
    ofName: (name) => settled(this.slotOf(name)),
    ofExpression: (expression) => this.typeOf(expression),
    ofResults: (name = ALGORITHM) => (this.results.get(name) ?? []).map(settled),
    ofItems: (name) => (this.items.get(name) ?? [{}]).map(settled),
  };

  private typeOf(node: T.Expression): T.ScalarType {
    switch (node.kind) {
      case "integer":
      case "boolean":
      case "symbol":
        return node.kind;
      case "variable":
      case "index":
        return settled(this.slotOf(node.name));
      case "call":
        return settled(this.results.get(node.name)?.[0] ?? {});
      case "builtin":
        return node.builtin === "old" ? this.typeOf(node.args[0]) : "integer";
      case "unary":
        return node.operator === "not" ? "boolean" : "integer";
      case "binary":
        return ["and", "or", "implies"].includes(node.operator) ? "boolean" : "integer";
      case "comparison":
      case "empty":
        return "boolean";
      case "conditional":
        return this.typeOf(node.consequent);
      case "quantifier":
        return node.quantifier === "count" ? "integer" : "boolean";
      case "result":
        return settled(this.resultUses.get(node) ?? this.results.get(ALGORITHM)?.[0] ?? {});
    }
  }

  private fail(message: string, span?: T.Span, hint?: string): void {
    this.error ??= new InputError(message, span, hint);
  }

  private slotOf(name: string): Slot {
    let slot = this.names.get(name);
    if (!slot) {
      const { kind, binder } = this.bindings.get(name) ?? {};
      // An array that a rule has made may leave its type to inference.
      const isInferred =
        !kind || ["global", "scalar", "parameter"].includes(kind) || (kind === "array" && !binder?.span);
      const declared = binder && "type" in binder ? binder.type : undefined;
      this.names.set(name, (slot = { type: declared ?? (isInferred ? undefined : "integer"), reason: binder?.span }));
    }
    return slot;
  }

  /** The kinds of an array's bounds; none for anything else. */
  private boundsOf(name: string): T.Bound["kind"][] {
    const binding = this.bindings.get(name);
    if (binding?.binder?.kind === "array") return binding.binder.bounds.map(({ kind }) => kind);
    return isArray(binding) ? ["range"] : [];
  }

  private wholeArrayBounds(value: T.Expression): T.Bound["kind"][] {
    return value.kind === "variable" ? this.boundsOf(value.name) : [];
  }

  /** `node` has the type `found` where `wanted` is needed; `receiver` names what needs it. */
  private unify(found: Slot, wanted: Slot, node: T.Node, receiver?: string): void {
    const [have, need] = [rootOf(found), rootOf(wanted)];
    if (have === need) return;
    if (!have.type || !need.type) {
      const [open, other] = have.type ? [need, have] : [have, need];
      if (other.type) Object.assign(open, { type: other.type, reason: node.span });
      else open.link = other;
    } else if (have.type !== need.type) {
      const subject = "name" in node ? `${node.kind === "index" ? "an entry of " : ""}${quoted(node.name)}` : "this";
      const demand = receiver ? `${receiver} ${article(need.type)}` : `${article(need.type)} is needed here`;
      const { reason, type } = need.reason ? need : have;
      const hint = reason && `line ${placeOf(reason).line} makes it ${article(type ?? "integer")}`;
      this.fail(`${subject} is ${article(have.type)}, but ${demand}`, node.span, hint);
    }
  }

  private expect(node: T.Expression, wanted: Slot | T.ScalarType, body: Body, receiver?: string): void {
    this.unify(this.infer(node, body), typeof wanted === "string" ? { type: wanted } : wanted, node, receiver);
  }

  private expectIndices(indices: readonly T.Expression[], bounds: readonly T.Bound["kind"][], body: Body): void {
    indices.forEach((index, i) => this.expect(index, bounds[i] === "alphabet" ? "symbol" : "integer", body));
  }

  private call({ name, args }: T.Call | T.Invoke, body: Body): Slot[] {
    const routine = this.bindings.get(name)?.binder;
    const parameters = routine?.kind === "routine" ? routine.parameters : [];
    args.forEach((argument, i) => {
      this.expect(argument, parameters[i] ? this.slotOf(parameters[i].name) : {}, body, `${quoted(name)} takes`);
    });
    return this.results.get(name) ?? [];
  }

  private result(node: T.NodeOf<"result">, body: Body): Slot {
    const results = this.results.get(keyOf(body)) ?? [];
    let [position, indices] = [0, node.indices];
    if (results.length === 0) this.fail(`${titleOf(body)} returns nothing, so there is no \`result\``, node.span);
    if (results.length > 1) {
      [position, indices] = [indices[0]?.kind === "integer" ? Number(indices[0].value) - 1 : -1, indices.slice(1)];
      const hint = `write \`result[1]\` to \`result[${results.length}]\``;
      if (!results[position]) this.fail(`${titleOf(body)} returns ${results.length} values`, node.span, hint);
    }
    const bounds = (body.kind === "program" && this.returnedArrays[position]) || [];
    if (indices.length !== bounds.length) {
      this.fail(
        `this \`result\` takes ${counted(bounds.length, "index", "indices")}, not ${indices.length}`,
        node.span,
      );
    }
    this.expectIndices(indices, bounds, body);
    this.resultUses.set(node, results[position] ?? {});
    return results[position] ?? {};
  }

  private infer(node: T.Expression, body: Body): Slot {
    switch (node.kind) {
      case "variable":
        return this.slotOf(node.name);
      case "index":
        this.expectIndices(node.indices, this.boundsOf(node.name), body);
        return this.slotOf(node.name);
      case "call": {
        const results = this.call(node, body);
        const hint = "take them apart first: `a, b := f(x)`";
        if (results.length > 1) this.fail(`${quoted(node.name)} returns ${results.length} values`, node.span, hint);
        return results[0] ?? {};
      }
      case "result":
        return this.result(node, body);
      case "comparison": {
        const slot = this.infer(node.operands[0], body);
        for (const operand of node.operands.slice(1)) this.expect(operand, slot, body, "it is compared with");
        if (node.operators.some((sign) => sign !== "=" && sign !== "≠")) this.ordered.push({ slot, span: node.span });
        return { type: "boolean" };
      }
      case "conditional": {
        this.expect(node.test, "boolean", body);
        const slot = this.infer(node.consequent, body);
        this.expect(node.alternative, slot, body, "the other branch is");
        return slot;
      }
      case "quantifier":
        for (const bound of [node.low, node.high]) this.expect(bound, "integer", body);
        this.expect(node.body, "boolean", body);
        return { type: this.typeOf(node) };
      default: {
        if (node.kind === "builtin" && node.builtin === "old") return this.infer(node.args[0], body);
        // What is left gives the type that it takes.
        const type = this.typeOf(node);
        for (const operand of children(node)) this.expect(operand as T.Expression, type, body);
        return { type };
      }
    }
  }

  /** Matches values with as many slots, and gives how many values there are. */
  private receive(
    values: readonly T.Expression[],
    wanted: Slot[],
    body: Body,
    receiver: (i: number) => string,
  ): number {
    const call = loneCall(values);
    const found = call ? this.call(call, body) : values.map((value) => this.infer(value, body));
    if (found.length === wanted.length) {
      found.forEach((slot, i) => this.unify(slot, wanted[i], call ?? values[i], receiver(i)));
    }
    return found.length;
  }

  private assignment({ targets, values, chained, span }: T.Assignment, body: Body): void {
    const wanted = targets.map((target) => this.infer(target, body));
    const receiver = (i: number): string => `${quoted(targets[i].name)} holds`;
    if (chained) {
      const found = this.infer(values[0], body);
      return wanted.forEach((slot, i) => this.unify(found, slot, values[0], receiver(i)));
    }
    const count = this.receive(values, wanted, body, receiver);
    if (count !== targets.length) {
      this.fail(`this assigns ${counted(count, "value")} to ${counted(targets.length, "variable")}`, span);
    }
  }

  private stackAccess(node: T.Push | T.Pop, body: Body): void {
    const parts = node.kind === "push" ? node.values : node.targets;
    const item = this.items.get(node.name) ?? slots(parts.length);
    this.items.set(node.name, item);
    if (item.length !== parts.length) {
      this.fail(`an item of ${quoted(node.name)} has ${counted(item.length, "part")}, not ${parts.length}`, node.span);
    }
    parts.forEach((part, i) => this.expect(part, item[i] ?? {}, body, `${quoted(node.name)} holds`));
  }

  private returned({ values, span }: T.NodeOf<"return">, body: Body): void {
    if (values.length === 0) return;
    const wanted = this.results.get(keyOf(body)) ?? [];
    const count = this.receive(values, wanted, body, () => `elsewhere ${titleOf(body)} returns`);
    if (count !== wanted.length) {
      this.fail(
        `this returns ${counted(count, "value")}, but elsewhere ${titleOf(body)} returns ${wanted.length}`,
        span,
      );
    }
    if (body.kind === "routine") return;
    values.forEach((value, i) => {
      if (String(this.wholeArrayBounds(value)) !== String(this.returnedArrays[i] ?? [])) {
        this.fail("the algorithm must return an array of the same shape everywhere, or nowhere", value.span);
      }
    });
  }

  private visit(node: T.Node, body: Body): void {
    let wanted: Slot | T.ScalarType | undefined;
    switch (node.kind) {
      case "assign":
        return this.assignment(node, body);
      case "push":
      case "pop":
        return this.stackAccess(node, body);
      case "return":
        return this.returned(node, body);
      case "invoke":
        return void this.call(node, body);
      case "case": {
        const subject = this.infer(node.subject, body);
        for (const arm of node.arms) {
          for (const value of arm.values) this.expect(value, subject, body, "the `case` is on");
          for (const statement of arm.body) this.visit(statement, body);
        }
        return;
      }
      case "contract":
      case "note":
        wanted = node.role === "decreases" ? "integer" : "boolean";
        break;
      case "for":
      case "range":
        wanted = "integer";
        break;
      case "array":
        wanted = this.slotOf(node.name);
        break;
      case "print":
        break;
      default:
        // Any other expression directly under a node is its test.
        wanted = "boolean";
    }
    for (const child of children(node)) {
      if (isExpression(child)) this.expect(child, wanted ?? {}, body);
      else this.visit(child, child.kind === "routine" ? child : body);
    }
  }
}

const cache = new WeakMap<T.Program, Inference>();

function inferenceOf(program: T.Program): Inference {
  let inference = cache.get(program);
  if (!inference) cache.set(program, (inference = new Inference(program)));
  return inference;
}

export const typesOf = (program: T.Program): Types => inferenceOf(program).types;

export function checkTypes(program: T.Program): void {
  const { error } = inferenceOf(program);
  if (error) throw error;
}
