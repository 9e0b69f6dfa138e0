import { expect, test } from "vitest";
import { SUBJECTS, judge, mutantsOf } from "./mutation.js";

// A slice of `npm run mutation`, with a seed of its own.
test.each(SUBJECTS.filter(({ name }) => /count-naive|algorithm1/.test(name)))(
  "no wrong mutant of $name is proved",
  ({ load, isVerified }) => {
    const original = load();
    const wrong = mutantsOf(original, 5, 2)
      .map((mutant) => judge(original, mutant, isVerified))
      .filter(({ isWrong }) => isWrong);
    expect(wrong.length).toBeGreaterThan(2);
    expect(wrong.filter(({ isProved, isCaught }) => isProved || !isCaught)).toEqual([]);
  },
);
