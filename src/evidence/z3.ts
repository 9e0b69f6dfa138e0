/** Z3's command language and its WebAssembly entry points. Each host adds only the loading of the module. */
import type { Query, Solver, SolverAnswer } from "./solver.js";

/** What `z3-solver/build/z3-built.js` resolves to. */
export interface Z3Module {
  ccall(name: string, returns: string | null, types: readonly string[], args: readonly unknown[]): unknown;
}

/** Commands that end in a check, and commands that follow unless the answer is `unsat`. */
export type Z3Request = readonly [check: string, followUp: string];
export type Z3Reply = readonly [answer: string, details: string];

/**
 * Answers a request in a context of its own. A host may send this function's source to a worker, so it refers to
 * nothing outside itself and declares no inner function.
 */
export function evaluateInZ3(z3: Z3Module, request: Z3Request): Z3Reply {
  const config = z3.ccall("Z3_mk_config", "number", [], []);
  const context = z3.ccall("Z3_mk_context", "number", ["number"], [config]);
  z3.ccall("Z3_del_config", null, ["number"], [config]);
  z3.ccall("set_noop_error_handler", null, ["number"], [context]);
  const replies = ["", ""];
  for (let i = 0; i < 2 && replies[0] !== "unsat"; i++) {
    replies[i] = String(
      z3.ccall("Z3_eval_smtlib2_string", "string", ["number", "string"], [context, request[i]]),
    ).trim();
  }
  z3.ccall("Z3_del_context", null, ["number"], [context]);
  return [replies[0], replies[1]];
}

/** Is the divisor of some `div` or `mod` anything but a numeral? */
function dividesByUnknown(text: string): boolean {
  return [...text.matchAll(/\((?:div|mod) /g)].some(({ index }) => {
    let end = index + 1;
    for (let depth = 1; depth > 0 && end < text.length; end++)
      depth += text[end] === "(" ? 1 : text[end] === ")" ? -1 : 0;
    return !/ (\d+|\(- \d+\))\)$/.test(text.slice(index, end));
  });
}

/**
 * Z3's usual arithmetic solver, 6, can work for minutes on such divisions while `rlimit` hardly moves. Its older one
 * proves less but keeps count, so it gets all but the smallest of those queries.
 */
const arithmeticFor = (text: string): number =>
  (text.length > 2000 || text.includes("(forall ")) && dividesByUnknown(text) ? 2 : 6;

function requestFor({ text, terms = [], resources, patternsOnly }: Query): Z3Request {
  // Options outlive a context, so every request sets them all.
  const options = [
    `:rlimit ${resources}`,
    ":auto_config false",
    `:smt.arith.solver ${arithmeticFor(text)}`,
    `:smt.mbqi ${!patternsOnly}`,
    ":smt.candidate_models true",
    ":smt.qi.eager_threshold 20",
  ];
  // Z3's default strategies for some logics switch course by the clock; its core solver does not.
  const check = "(check-sat-using (then simplify propagate-values solve-eqs smt))";
  return [
    `${options.map((option) => `(set-option ${option})`).join("")}\n${text}\n${check}`,
    `(set-option :rlimit 0)${terms.map((term) => `(eval ${term} :completion true)`).join("")}`,
  ];
}

function parseValues(details: string, count: number): bigint[] | undefined {
  const values = details.split("\n", count).map((line) => /^(?:(true|false)|(\d+)|\(- (\d+)\))$/.exec(line));
  if (values.length < count || !values.every((value) => value !== null)) return undefined;
  return values.map(([, truth, positive, negative]) =>
    truth ? BigInt(truth === "true") : positive ? BigInt(positive) : -BigInt(negative),
  );
}

/** Anything but a bare `unsat`, such as an error before it, is no proof. */
function interpret([answer, details]: Z3Reply, query: Query): SolverAnswer {
  if (answer === "unsat") return { kind: "unsat" };
  const values = parseValues(details, query.terms?.length ?? 0);
  if (answer === "sat" && values) return { kind: "sat", values };
  if (answer === "sat" || answer === "unknown") return { kind: "unknown", reason: "the solver gave up", values };
  if (/resource limit|canceled/.test(answer)) return { kind: "unknown", reason: "the solver gave up" };
  return { kind: "unknown", reason: `the solver failed: ${answer.split("\n", 1)[0]}`, isFailure: true };
}

/** Enough for the steps of a derivation, each of which is proved as the new program and again as the old. */
const MOST_REMEMBERED = 400;

export function z3Solver(evaluate: (request: Z3Request) => Z3Reply): Solver {
  const replies = new Map<string, Z3Reply>();
  return {
    check(query) {
      const request = requestFor(query);
      const key = request.join();
      try {
        const reply = replies.get(key) ?? evaluate(request);
        if (replies.set(key, reply).size > MOST_REMEMBERED) replies.delete(replies.keys().next().value!);
        return interpret(reply, query);
      } catch (error) {
        return {
          kind: "unknown",
          reason: `the solver failed: ${error instanceof Error ? error.message : error}`,
          isFailure: true,
        };
      }
    },
  };
}
