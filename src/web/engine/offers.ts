/** The rules for a selection. Listing them applies none, so it is quick; each is tried afterwards, by itself. */
import { sameTarget } from "../../derive/script/locate.js";
import { RULES } from "../../rules/index.js";
import type { Rule, Target } from "../../rules/rule.js";
import { bindingsOf } from "../../syntax/bindings.js";
import { contains } from "../../syntax/traverse.js";
import type { Program } from "../../syntax/tree.js";
import { programOf } from "./listings.js";
import type { Place, Range } from "./protocol.js";
import { placesIn, selectedIn, surroundingsOf } from "./selection.js";

export interface Offer extends Pick<Rule, "name" | "summary" | "schema"> {
  readonly parameters: NonNullable<Rule["parameters"]>;
  /** It cannot be tried before the user has given its arguments. */
  readonly isSteered: boolean;
  /** Where the rule itself proposes to work: at the selection, inside it, or else nearest around it. */
  readonly places: readonly Place[];
  /** How many more it proposes. */
  readonly unlisted: number;
}

export interface Offers {
  readonly selected: Place;
  readonly isWhole: boolean;
  /** From the program inwards. */
  readonly surroundings: readonly Place[];
  readonly rules: readonly Offer[];
}

const MOST_PLACES = 6;

const holds = (outer: Target, inner: Target): boolean =>
  inner.every((node) => contains(outer, (other) => other === node));

function targetsNear(rule: Rule, program: Program, selected: Target): Target[] {
  const all = rule.targets(program);
  const [first] = selected;
  const named = selected.length === 1 && "name" in first ? bindingsOf(program).get(first.name)?.binder : undefined;
  const exact = all.filter((target) => sameTarget(target, selected) || (target.length === 1 && target[0] === named));
  const inside = all.filter((target) => !exact.includes(target) && holds(selected, target));
  if (exact.length + inside.length > 0) return [...exact, ...inside];
  const around = all.filter((target) => holds(target, selected));
  return around.filter((target) => around.every((other) => holds(other, target))).slice(0, 1);
}

/** With no selection, the whole program is meant. */
export function offersFor(text: string, selection?: Range): Offers {
  const program = programOf(text);
  const selected = selection ? selectedIn(program, selection) : [program];
  const placeOf = placesIn(program);
  const rules = RULES.map((rule): Offer => {
    const { name, summary, schema, parameters = [] } = rule;
    const targets = targetsNear(rule, program, selected);
    // A rule with several forms, such as annotation, requires none of its arguments but needs one.
    const needsSome = parameters.length > 1 && targets.length === 0;
    const isSteered = needsSome || parameters.some(({ required }) => required);
    const places = targets.slice(0, MOST_PLACES).map(placeOf);
    return { name, summary, schema, parameters, isSteered, places, unlisted: targets.length - places.length };
  });
  const surroundings = surroundingsOf(program, selected).map(placeOf);
  return { selected: placeOf(selected), isWhole: selected[0] === program, surroundings, rules };
}
