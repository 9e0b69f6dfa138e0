/** Names for generated code: the author's own where the target language allows, and never two that clash. */
import type { Binding } from "../syntax/bindings.js";
import { sourceName } from "../syntax/names.js";
import { children } from "../syntax/traverse.js";
import type { Node } from "../syntax/tree.js";
import type { Plan } from "./plan.js";

export interface NamingRules {
  /** A legal identifier like this name, and none that the language or the generated code has a use for. */
  spell(name: string, binding?: Binding): string;
  /** Is it declared just where it is bound, so that another binding elsewhere may be spelt alike? */
  isScoped(binding: Binding): boolean;
}

export class Identifiers {
  private readonly chosen = new Map<string, string>();
  private readonly visible = new Set<string>();
  private readonly used = new Set<string>();
  private readonly serials = new Map<string, number>();

  constructor(
    plan: Plan,
    private readonly rules: NamingRules,
  ) {
    const choose = (binding: Binding): string => {
      const identifier = this.unlike(this.visible, rules.spell(sourceName(binding.name), binding));
      this.chosen.set(binding.name, identifier);
      return identifier;
    };
    const isGlobal = (binding: Binding): boolean => !binding.binder || binding.kind === "input";
    const bindings = [...plan.bindings.values()];
    for (const binding of bindings) if (isGlobal(binding)) choose(binding);
    for (const binding of bindings) if (!isGlobal(binding) && !rules.isScoped(binding)) choose(binding);
    const visit = (node: Node): void => {
      const own = bindersIn(node)
        .filter(({ name }) => !this.chosen.has(name))
        .map(({ name }) => choose(plan.bindings.get(name)!));
      children(node).forEach(visit);
      for (const identifier of own) this.visible.delete(identifier);
    };
    visit(plan.program);
  }

  /** A label gets its identifier when it is first asked for. */
  of(name: string): string {
    if (!this.chosen.has(name)) this.chosen.set(name, this.fresh(sourceName(name)));
    return this.chosen.get(name)!;
  }

  /** One that nothing else has. */
  fresh(suggestion: string): string {
    return this.unlike(this.used, this.rules.spell(suggestion));
  }

  /** Lets the name stand for any text. */
  define(name: string, text: string): void {
    this.chosen.set(name, text);
  }

  private unlike(taken: ReadonlySet<string>, stem: string): string {
    let identifier = stem;
    while (taken.has(identifier)) {
      this.serials.set(stem, (this.serials.get(stem) ?? 1) + 1);
      identifier = this.rules.spell(`${stem}${this.serials.get(stem)}`);
    }
    this.visible.add(identifier);
    this.used.add(identifier);
    return identifier;
  }
}

function bindersIn(node: Node): readonly { readonly name: string }[] {
  if (node.kind === "block") return node.declarations;
  if (node.kind === "routine") return node.parameters;
  return node.kind === "for" || node.kind === "quantifier" ? [node] : [];
}
