// Two rules of one's own, for loops. Try them with:
//   derivant derive own-rules.alg --rules own-rules.ts --pass loop-fusion --pass loop-unrolling
import { defineRule } from "derivant";

const loopFusion = defineRule({
  name: "loop-fusion",
  summary: "runs two loops over the same range as one",
  schema: "for i := a to b do s; for i := a to b do t   ⟹   for i := a to b do begin s; t end",
  pattern: "for _i := _low to _high do _first; for _j := _low to _high do _second",
  example: {
    program: `algorithm sums(a[1:n]);
begin
  s, q := 0, 0;
  for i := 1 to n do s := s + a[i];
  for i := 1 to n do q := q + a[i] * a[i];
  return s, q
end`,
  },
  // Nothing here asks whether the loops are independent: each use of the rule is checked.
  rewrite({ holes: { i, j, low, high, first, second } }) {
    if (i !== j) return { refuse: `the loops count with different names, ${i} and ${j}` };
    return `for ${i} := ${low} to ${high} do begin ${first}; ${second} end`;
  },
});

const loopUnrolling = defineRule({
  name: "loop-unrolling",
  summary: "writes out a loop with constant bounds",
  pattern: "for _i := _low to _high do _body",
  example: { program: "algorithm cube(x); begin y := 1; for i := 1 to 3 do y := y * x; return y end" },
  rewrite({ holes: { i, low, high, body } }) {
    const count = Number(high) - Number(low) + 1;
    if (!(count >= 0 && count <= 8)) return { refuse: "the bounds are not constants at most 8 apart" };
    const rounds = Array.from({ length: count }, (_, k) => `${i} := ${Number(low) + k}; ${body}`);
    return `integer ${i}; ${rounds.join("; ")}`;
  },
});

export default [loopFusion, loopUnrolling];
