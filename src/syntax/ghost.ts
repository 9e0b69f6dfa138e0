/** Contracts, notes and lemmas speak about a run and must not change it. */
import { bindingsOf, routineNamed } from "./bindings.js";
import { InputError } from "./errors.js";
import { type Code, findAll, findOwn } from "./traverse.js";
import type * as T from "./tree.js";
import { quoted } from "./wording.js";

interface Effect {
  readonly node: T.Node;
  /** What it writes; nothing for `print`. */
  readonly name?: string;
}

const describe = ({ name }: Effect): string => (name === undefined ? "prints" : `changes ${quoted(name)}`);

function ownEffects(routine: T.Routine): Effect[] {
  return findOwn(routine, "assign", "pop", "push", "clear", "print").flatMap((node): Effect[] => {
    const targets = "targets" in node ? node.targets.map(({ name }) => ({ node, name })) : [];
    return node.kind === "assign" ? targets : [...targets, { node, name: "name" in node ? node.name : undefined }];
  });
}

export function checkGhostCode(program: T.Program): void {
  const bindings = bindingsOf(program);
  const harmless = new Set<string>();

  /** Does it print, or write what lives on after a call of `routine`? */
  function outlasts({ name }: Effect, routine: T.Routine): boolean {
    const owner = name === undefined ? undefined : bindings.get(name)?.owner;
    let around = bindings.get(routine.name)?.owner;
    while (around && around !== owner) around = bindings.get(around.name)?.owner;
    return around === owner;
  }

  function effectOfCalling(name: string): Effect | undefined {
    const called = routineNamed(program, name);
    const reached = new Set([called]);
    for (const routine of reached) {
      const effect = ownEffects(routine).find((own) => outlasts(own, called));
      if (effect) return effect;
      for (const call of findOwn(routine, "call", "invoke")) reached.add(routineNamed(program, call.name));
    }
    return undefined;
  }

  function checkCalls(code: Code, where: string): void {
    for (const { name, span } of findAll(code, "call", "invoke")) {
      const { role } = routineNamed(program, name);
      if (role === "procedure") throw new InputError(`${where} cannot call the procedure ${quoted(name)}`, span);
      const effect = role === "lemma" || harmless.has(name) ? undefined : effectOfCalling(name);
      if (effect) throw new InputError(`${where} cannot call ${quoted(name)}, which ${describe(effect)}`, span);
      harmless.add(name);
    }
  }

  for (const node of findAll(program, "contract", "note", "routine", "invoke")) {
    if (node.kind === "contract" || node.kind === "note") {
      checkCalls(node.claim, `\`${node.role}\``);
    } else if (node.kind === "invoke") {
      if (routineNamed(program, node.name).role === "lemma") checkCalls(node.args, "the argument of a lemma");
    } else if (node.role === "lemma") {
      const effect = ownEffects(node).find((own) => outlasts(own, node));
      if (effect) {
        const message = `the lemma ${quoted(node.name)} ${describe(effect)}`;
        throw new InputError(message, effect.node.span, "a lemma may change only the variables that it declares");
      }
      checkCalls(node.body, "a lemma");
    }
  }
}
