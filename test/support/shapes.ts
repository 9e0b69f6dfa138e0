/** Generated programs of the shapes that the core rules are for, as `{source, inputs}`. Nearly all end without a fault. */
import fc from "fast-check";
import { seeded } from "../../src/evidence/draft.js";

const HEADER = "algorithm generated(v[1:n], a);";

function shaped(write) {
  const input = fc.record({
    v: fc.array(fc.integer({ min: 0, max: 4 }), { maxLength: 4 }),
    a: fc.integer({ min: -1, max: 5 }),
  });
  return fc.tuple(fc.noBias(fc.nat()), fc.array(input, { minLength: 4, maxLength: 4 })).map(([seed, inputs]) => {
    const random = seeded(seed);
    const pick = (...choices) => {
      const choice = choices[random(choices.length)];
      return typeof choice === "function" ? choice() : choice;
    };
    const some = (most, make) => Array.from({ length: 1 + random(most) }, make).join("; ");
    return { source: `${HEADER}\n${write({ pick, some })}`, inputs };
  });
}

/** A stack of sizes, each of which pushes only smaller ones, amid changes to the variables that the pushes read. */
export const stackPrograms = shaped(({ pick, some }) => {
  const isPair = pick(false, false, true);
  const value = () => pick("s", "u", "x", "s + x", "A[u mod 2]", "u + 1", "next(x)", "1");
  const push = (size) => (isPair ? `S ⇐ (${size}, ${value()})` : `S ⇐ ${size}`);
  const smaller = () => pick("d - 1", "d - 2", "u mod d", "A[0] mod d", "min(s, d - 1)", "(d - 1) div 2");
  const test = () => pick("s mod 2 = 0", "u > 1", "x > 1", "A[1] < 2", "d = 2");
  const change = () =>
    pick(
      `s := (3 * s + ${value()}) mod 11`,
      `u := (${value()}) mod 5`,
      `A[s mod 2] := u`,
      `print ${value()}`,
      "x := x + 1",
    );
  const leave = () => pick("return s, u", "return x, -1", "goto Out", "return next(s), 0");
  const statement = (depth) =>
    pick(
      change,
      change,
      () => push(smaller()),
      () => push(smaller()),
      ...(depth === 0
        ? []
        : [
            () => `if ${test()} then ${block(depth - 1)} else ${block(depth - 1)}`,
            () => `if ${test()} then ${block(depth - 1)}`,
            () => `if ${test()} → ${block(depth - 1)} ▯ true → ${block(depth - 1)} fi`,
            () => `case s mod 2 of 0 → ${block(depth - 1)} ▯ else → ${change()} end`,
            () => `begin integer w; w := ${value()}; ${block(depth - 1)}; u := w mod 3 end`,
            () =>
              `for i := ${pick("0 to d - 2", "d - 1 downto 1", "u mod 2 to 0", "0 to min(next(0), d - 1)")} do begin ${pick("", `if ${test()} then `)}${push("i")}${pick("", `; ${change()}`)} end`,
            () =>
              `begin c := d - 1; while ${pick("c > 0", "c ≥ 1", "c ≠ 0")} do begin ${pick(`${push("c")}; c := c - 1`, `c := c - 1; ${push("c")}`)} end end`,
            () =>
              `begin c := d; repeat c := c - 1; ${pick("", `if ${test()} then `)}${push("c")}; ${pick("skip", change)} until ${pick("c = 0", "c ≤ 1")} end`,
            () => (pick(true, false, false) ? `if ${test()} then ${leave()}` : change()),
          ]),
    );
  const block = (depth) => `begin ${some(3, () => statement(depth))} end`;
  const loader = pick(
    push("a"),
    `${push("a")}; s := s + 1; ${push("s")}`,
    `for k := n downto 1 do ${push("v[k]")}`,
    `for k := 1 to n do ${push("v[n + 1 - k]")}; u := 0`,
    `u := n; while u > 0 do begin ${push("v[u]")}; u := u - 1 end`,
    `u := 0; repeat u := u + 1; ${push("u")} until u ≥ n`,
    `u := 1; do u ≤ n → if v[u] > 1 then ${push("v[u]")}; u := u + 1; s := s + 1 od`,
  );
  const body = `${pick("", "", "s := s + 1; ")}${isPair ? "(d, x) ⇐ S" : "d ⇐ S; x := d"}; if d ≤ 0 then ${change()} else ${block(2)}`;
  const guard = pick("", "", " and s ≠ 7", " and x ≠ 3");
  const loop = pick(
    `while S not empty${guard} do begin ${body} end`,
    `while S not empty${guard} do begin ${body} end`,
    `do not (S empty)${guard} → ${body} od`,
    `${push("2")}; repeat ${body} until S empty${pick("", " or s = 7", " or s = 1")}`,
  );
  const work = `${loader}; ${pick(loop, loop, loop, `if u < 3 then begin s := s + 1; ${loop} end else u := 0`)}`;
  return `begin stack S; array A[0:1] := 1;
    function next(y); ${pick("return y + 1", "return y + u", "begin u := u + 1; return y end")};
    s, u, x, d := 1, 2, 0, 0;
    ${pick(work, work, `for round := 1 to 2 do begin S := empty; ${work} end`)};
    Out: return s + u + A[0] + A[1], ${pick("0", "0", "x", "d")} end`;
});

/** A recursive procedure on a falling argument, which changes outer variables. */
export const procedurePrograms = shaped(({ pick, some }) => {
  const value = () => pick("s", "u", "x", "y", "s + x", "1", "a");
  const call = () => `${pick("P", "P", "Q")}(${pick("x - 1", "x - 2")}, ${pick("y", "x", "s", "y + x")})`;
  const simple = () =>
    pick(
      call,
      call,
      `s := (2 * s + ${value()}) mod 13`,
      `u := ${value()}`,
      `c := c + ${pick("1", "x")}`,
      `w := ${value()}; s := w`,
      "y := y + 1",
      () => pick("print s", "skip", "skip", "skip"),
    );
  const block = () =>
    `begin ${some(3, () => pick(simple, simple, `if ${value()} > 2 then begin ${simple()} end else begin ${simple()} end`, `if ${value()} = 3 then return`, `for i := 1 to 2 do begin ${simple()} end`))} end`;
  const local = pick(
    "",
    "",
    "stack T; if T not empty then s := 99; T ⇐ x;",
    "array B[0:0] := 0; B[0] := B[0] + 1; s := s + B[0];",
  );
  return `begin
    procedure P(x, y); begin ${local} if x > 0 then ${block()} end;
    procedure Q(x, y); if x > 0 then ${pick(block, "u := y", "P(x - 1, y)")};
    s, u, c := 1, 0, 0;
    P(a, 1); ${pick("skip", "for k := 1 to n do Q(v[k], k)")};
    return ${pick("s, u, c", "s", "c", "u")} end`;
});

/** A recursive function whose arguments rise or fall, now and then with a fault or a stray call that few runs reach. */
export const functionPrograms = shaped(({ pick }) => {
  const rises = pick(true, false);
  const onward = () => `i ${rises ? "+" : "-"} ${pick("1", "1", "2")}`;
  const call = () =>
    pick(
      `f(${onward()}, j)`,
      `f(${onward()}, j)`,
      `(if j > 0 then f(${pick("i", onward)}, j - 1) else 1)`,
      `(if j ≥ v[i] and v[i] ≥ 0 then f(${onward()}, j - v[i]) else 0)`,
      `f(${onward()}, ${pick("j + 1", "j div 2", "0")})`,
    );
  const term = () => pick(call, call, "v[i]", "j", "bias", pick("1", "6 div (j - 3)", "twice(j)"));
  const formula = () =>
    pick(`${call()} + ${term()}`, `max(${call()}, ${term()}) + ${term()}`, `${term()} - 2 * ${call()}`);
  const body = pick(
    `return ${formula()}`,
    `if v[i] > 1 then return ${formula()} else return ${formula()}`,
    `begin integer r; r := 0; for k := 0 to j - 1 do begin r := r + f(i, k); if r > 9 then return r end; return r + ${term()} end`,
    `begin j := j div 2; return ${formula()} end`,
  );
  const start = () => `f(${rises ? "1" : "n"}, ${pick("a", "a", "2", "top")})`;
  return `${pick("requires a ≥ 0;", "")} begin
    function twice(z); return 2 * z;
    function f(i, j); if ${rises ? "i > n" : "i < 1"} then return ${pick("j", "0", "1")} else ${body};
    bias, top := a + 1, n + 1;
    ${pick(
      `return ${start()}`,
      `if a > 1 then return ${start()} else return 0`,
      `s := ${start()}; ${pick("bias := 0", "print s")}; return s + ${start()}`,
      `s := 0; for round := 1 to 2 do begin bias := round; s := s + ${start()} end; return s`,
    )} end`;
});

/** A function that carries a total along, and sometimes looks at it. */
export const accumulatingPrograms = shaped(({ pick }) => {
  const total = () => pick("s", "s + 1", "s + x", "x - 2 + s", "s", () => pick("2 * s", "s + s", "0", "s mod 3", "s"));
  const single = `function h(x, s); if ${pick("x < 1", "x < 1", "x < 1 or s > 6")} then return ${total()}
    else ${pick(`return h(x - 1, h(x - 2, ${total()}))`, `begin integer t; t := h(x - 1, ${total()}); return t + h(x - 2, 1) end`)};
    return h(a, n)`;
  const double = `function h(x, s); if x < 1 then return x, ${total()}
    else begin x, s := h(x - 1, ${total()}); ${pick("return x + 2, s", "return h(x - 3, s + x)", "return s, s")} end;
    p := n; p, q := h(a, p); return p, q`;
  return `begin ${pick(single, double)} end`;
});

/** Jumps forward and back, out of loops and branches. A count of turns makes each run end. */
export const jumpingPrograms = shaped(({ pick, some }) => {
  const test = () => pick("s mod 3 = 0", "s > a", "u mod 2 = 0", "odd(s)", "tick(1) > 2");
  const change = () => pick("s := (2 * s + u) mod 7", "u := u + 1", "print s", "s := s + n");
  const jump = (labels) => `begin fuel := fuel + 1; if fuel < 12 then goto ${pick(...labels)} end`;
  const statement = (labels, depth) =>
    pick(
      change,
      () => `if ${test()} then ${jump(labels)}`,
      ...(depth === 0
        ? []
        : [
            () =>
              `if ${test()} then begin ${sequence(labels, depth - 1)} end else begin ${sequence(labels, depth - 1)} end`,
            () => `for i := 1 to n do begin ${sequence(labels, depth - 1)} end`,
            () => `while u < 4 do begin u := u + 1; ${sequence(labels, depth - 1)} end`,
            () => `repeat u := u + 1; ${sequence(labels, depth - 1)} until u > 2`,
            () => `${pick("for k := 1 to n do", "while u < 6 do", "for k := u downto 0 do")} begin
        Again: if ${pick("s ≠ 5", "u < 9", test)} then if ${test()} and fuel < 12 then begin fuel := fuel + 1; ${change()}; goto Again end else u := u + 1; ${pick("", "u := u + 1")} end`,
          ]),
    );
  const sequence = (labels, depth) => some(2, () => statement(labels, depth));
  const part = () => sequence(pick(["A"], ["B"], ["A", "B"], ["C"], ["A", "C"]), 2);
  return `begin function odd(x); return x mod 2 = 1; function tick(x); begin u := u + x; return u end;
    s, u, fuel := a, 0, 0; ${pick(change, part)}; A: ${part()}; B: ${part()}; C: ${pick("", "s := s + 1; ")}return s, u end`;
});
