/** Conditions as a reader would state them. */
import { sourceName } from "../syntax/names.js";
import { printCode } from "../syntax/print.js";
import type { Node } from "../syntax/tree.js";
import type { Check } from "./symbolic/machine.js";

const shown = (node: Node): string => printCode(node).replaceAll(/\s*\n\s*/g, " ");

export function describeCheck({ kind, node, callee, within }: Check): string {
  const name = sourceName(callee?.name ?? ("name" in node ? node.name : ""));
  const owner = within.length > 0 ? `${sourceName(within.at(-1)!.name)} ` : "";
  switch (kind) {
    case "bounds":
      return `${shown(node)} is within bounds`;
    case "set":
      return `${shown(node)} is set`;
    case "pop":
      return `${name} is not empty`;
    case "divisor":
      return `${shown(node.kind === "binary" ? node.right : node)} is not 0`;
    case "arm":
      return node.kind === "case" ? "some arm of the case fits" : "some guard holds";
    case "returns":
      return `${name} returns a value`;
    case "defined":
      return `${shown(node)} can be evaluated`;
    case "assert":
      return shown(node);
    case "requires":
      return node.kind === "contract" ? shown(node) : `the call meets what ${name} requires`;
    case "invariantHolds":
      return `invariant ${shown(node)} holds on entry`;
    case "invariantKept":
      return `invariant ${shown(node)} is kept`;
    case "ensures":
      return `${owner}ensures ${shown(node)}`;
    case "decreases":
      return node.kind === "note"
        ? `${shown(node.claim)} decreases and is not negative`
        : `the measure decreases in the call of ${name}`;
    case "ends":
      return callee
        ? `the recursion through ${name} ends`
        : node.kind === "label"
          ? `the loop at ${name} ends`
          : "the loop ends";
    case "agrees":
      return "both programs return and print the same";
  }
}
