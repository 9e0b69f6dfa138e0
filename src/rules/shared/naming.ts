import { bindingsOf } from "../../syntax/bindings.js";
import { boundNames, rename, shadowName } from "../../syntax/names.js";
import { printedNames } from "../../syntax/readable.js";
import type { Program, Span } from "../../syntax/tree.js";
import { refuse } from "../rule.js";

/** The program with one name spelt as the author wants it. Refuses if that would capture a use, or displace a name. */
export function renamedTo(program: Program, name: string, wanted: string, at: { readonly span?: Span }): Program {
  const inUse = (): never => refuse(`the name ${wanted} is in use here`, at);
  const renaming = new Map([[name, shadowName(wanted)]]);
  if (bindingsOf(program).get(name)?.kind === "global") {
    // An undeclared variable has the plain name, so a local of that name needs another unique one.
    renaming.set(name, wanted);
    if (boundNames(program).has(wanted)) renaming.set(wanted, shadowName(wanted));
    else if (name !== wanted && bindingsOf(program).has(wanted)) inUse();
  }
  const renamed = rename(program, renaming);
  const spelt = printedNames(renamed);
  for (const [old, spelling] of printedNames(program)) {
    if (spelt.get(renaming.get(old) ?? old) !== (old === name ? wanted : spelling)) inUse();
  }
  return renamed;
}
