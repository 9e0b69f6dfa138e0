/** Of guesses that differ only in a constant, the solver sees just the strongest that is still standing. */
import { substitute } from "../../syntax/names.js";
import type { Expression } from "../../syntax/tree.js";
import { keyOf } from "../keys.js";

/** Coefficients by term; the constant's key is empty. */
type Linear = Map<string, bigint>;

function addTo(sum: Linear, e: Expression, sign: bigint): Linear {
  const add = (key: string, amount: bigint): Linear => sum.set(key, (sum.get(key) ?? 0n) + amount);
  if (e.kind === "integer") return add("", sign * e.value);
  if (e.kind !== "binary" || (e.operator !== "+" && e.operator !== "-")) return add(keyOf(e), sign);
  return addTo(addTo(sum, e.left, sign), e.right, e.operator === "+" ? sign : -sign);
}

const textOf = (sum: Linear): string =>
  [...sum]
    .filter(([, amount]) => amount !== 0n)
    .map(String)
    .toSorted()
    .join(" ");

interface Rank {
  /** Guesses of one family are ordered by strength. */
  readonly family: string;
  readonly slack: bigint;
}

function rankOf(guess: Expression, depth = 0): Rank {
  const within = (context: string, part: Expression): Rank => {
    const { family, slack } = rankOf(part, depth + 1);
    return { family: `${context} ${family}`, slack };
  };
  if (guess.kind === "quantifier" && guess.quantifier === "all") {
    const ends = [guess.low, guess.high].map((end) => textOf(addTo(new Map(), end, 1n)));
    return within(
      ends.join(".."),
      substitute(guess.body, new Map([[guess.name, { kind: "variable", name: `#${depth}` }]])),
    );
  }
  if (guess.kind === "binary" && guess.operator === "implies") return within(keyOf(guess.left), guess.right);
  if (guess.kind === "binary" && guess.operator === "or") return within(keyOf(guess.right), guess.left);
  const operator = guess.kind === "comparison" && guess.operators.length === 1 ? guess.operators[0] : "=";
  if (guess.kind !== "comparison" || operator === "=" || operator === "≠") return { family: keyOf(guess), slack: 0n };
  // As terms + slack ≥ 0.
  const sign = operator === "≥" || operator === ">" ? 1n : -1n;
  const sum = addTo(addTo(new Map(), guess.operands[0], sign), guess.operands[1], -sign);
  const slack = (sum.get("") ?? 0n) - (operator === "<" || operator === ">" ? 1n : 0n);
  return { family: textOf(sum.set("", 0n)), slack };
}

/** Each family from its strongest guess to its weakest, with no two alike. */
export function familiesOf(guesses: readonly Expression[]): Expression[][] {
  const families = new Map<string, Map<bigint, Expression>>();
  for (const guess of guesses) {
    const { family, slack } = rankOf(guess);
    families.set(family, (families.get(family) ?? new Map()).set(slack, guess));
  }
  return [...families.values()].map((family) =>
    [...family].toSorted(([a], [b]) => (a < b ? -1 : 1)).map(([, guess]) => guess),
  );
}
