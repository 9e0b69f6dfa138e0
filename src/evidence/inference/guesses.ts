/** The facts proposed for one program. They only shrink, as runs and then the solver refute them. */
import { operandsOf, variable } from "../../syntax/build.js";
import { namesIn, sourceName, substitute } from "../../syntax/names.js";
import { findAll } from "../../syntax/traverse.js";
import type * as T from "../../syntax/tree.js";
import { typesOf } from "../../syntax/types.js";
import { type Valuation, magnitude } from "../evaluate.js";
import { keyOf } from "../keys.js";
import type { Guesses, Point, Policy } from "../symbolic/machine.js";
import { routinesOf } from "../symbolic/routines.js";
import { observe, survives } from "./observe.js";
import { familiesOf } from "./strength.js";
import { type Surroundings, surroundingsOf } from "./surroundings.js";
import { Templates } from "./templates.js";

interface Proposals<Guess = T.Expression> {
  readonly before: readonly Guess[];
  readonly after: readonly Guess[];
  readonly measures: ReadonlyMap<string, T.Expression>;
}

export const NO_GUESSES: Guesses = { before: () => [], after: () => [], measures: () => new Map(), floor: 0n };

/** `refuted` is shared with the search that fills it. Where annotations are not claims, they are guesses. */
export function guessesFor(
  program: T.Program,
  annotations: Policy["annotations"],
  refuted: ReadonlySet<object>,
): Guesses {
  const places = surroundingsOf(program);
  const observations = places.length > 0 ? observe(program, places) : undefined;
  const ranked = new Map<Point, Proposals<readonly T.Expression[]>>();
  for (const place of places) {
    const { before, after, measures } = propose(program, place, annotations);
    const seen = observations!.get(place.point)!;
    const plausible = (guesses: readonly T.Expression[], records: readonly Valuation[]): T.Expression[][] =>
      familiesOf(guesses.filter((guess) => survives(guess, seen.names, records)));
    ranked.set(place.point, { before: plausible(before, seen.before), after: plausible(after, seen.after), measures });
  }
  const standing = (families: Proposals<readonly T.Expression[]>["before"] = []): T.Expression[] =>
    families.flatMap((family) => family.find((guess) => !refuted.has(guess)) ?? []);
  return {
    before: (point) => standing(ranked.get(point)?.before),
    after: (routine) => standing(ranked.get(routine)?.after),
    measures: (point) => ranked.get(point)?.measures ?? new Map(),
    floor: -findAll(program, "integer").reduce((sum, { value }) => sum + magnitude(value), 2n),
  };
}

function propose(program: T.Program, place: Surroundings, annotations: Policy["annotations"]): Proposals {
  const { point } = place;
  const [templates, routines] = [new Templates(program, place), routinesOf(program)];
  const stated: readonly (T.Note | T.Contract)[] =
    point.kind === "routine" ? point.contracts : "notes" in point ? point.notes : [];
  const claims = (role: string): T.Expression[] =>
    stated.filter((note) => note.role === role && routines.footprint(note).writes.size === 0).map(({ claim }) => claim);
  const hints = (role: string): T.Expression[] =>
    annotations === "claimed" ? [] : claims(role).flatMap((claim) => operandsOf(claim, "and"));
  const measures = [
    ...templates.measures(),
    ...claims("decreases").filter((e) => typesOf(program).ofExpression(e) === "integer"),
  ];

  if (point.kind !== "routine") {
    return {
      before: [...templates.invariants(), ...hints("invariant")],
      after: [],
      measures: new Map(measures.map((e) => [keyOf(e), e])),
    };
  }
  // Mutually recursive routines may agree on a parameter's place or on its name.
  const aliases = [(_: string, i: number) => `parameter ${i}`, (name: string) => `parameter ${sourceName(name)}`]
    .slice(0, routines.component(point).length > 1 ? 2 : 1)
    .map((alias) => new Map(point.parameters.map(({ name }, i) => [name, variable(alias(name, i))])));
  const keyed = new Map(aliases.flatMap((alias) => measures.map((e) => [keyOf(substitute(e, alias)), e] as const)));
  if (point.role === "lemma") return { before: [], after: [], measures: keyed };

  // A stated contract is a claim about every argument that meets it, not only about those that this program passes.
  const isOwnClaim = annotations === "claimed" && claims("ensures").length > 0;
  const isCalled =
    findAll(program, "call", "invoke").filter(({ name }) => name === point.name).length >
    findAll(point, "call", "invoke").filter(({ name }) => name === point.name).length;
  const isAllowed = (guess: T.Expression): boolean =>
    !isOwnClaim || (isCalled && !point.parameters.some(({ name }) => namesIn(guess).has(name)));
  return {
    before: templates.preconditions().filter(isAllowed),
    after: [...templates.postconditions(point), ...hints("ensures")],
    measures: keyed,
  };
}

/** A proof that its author wrote out often needs no inferred facts, which cost far more than it does. */
export function isAnnotated(program: T.Program): boolean {
  return findAll(program.body, "note", "contract").length > 0;
}

/** Guesses that come from the program's own text have a place in it. */
export const isStated = (guess: object): boolean => "span" in guess;

export function statedOnly(guesses: Guesses): Guesses {
  return {
    ...guesses,
    before: (point) => guesses.before(point).filter(isStated),
    after: (routine) => guesses.after(routine).filter(isStated),
  };
}
