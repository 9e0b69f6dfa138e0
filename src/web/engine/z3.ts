/** Z3 for a browser's worker. The engine is synchronous, so the module is loaded before work that may ask it. */
import type { Solver } from "../../evidence/solver.js";
import { evaluateInZ3, type Z3Module, z3Solver } from "../../evidence/z3.js";

declare function importScripts(url: string): void;
declare const initZ3: (settings: object) => Promise<Z3Module>;

let loading: Promise<Z3Module> | undefined;

async function load(): Promise<Z3Module> {
  importScripts("z3-built.js");
  return initZ3({ print() {}, printErr() {} });
}

/** A module that has failed is not asked again; the next request loads another. */
export async function loadSolver(): Promise<Solver> {
  const current = (loading ??= load());
  const z3 = await current.catch((error: unknown) => {
    loading = undefined;
    throw new Error(`Z3 could not be loaded (${error instanceof Error ? error.message : error})`);
  });
  return z3Solver((request) => {
    if (loading !== current) throw new Error("it has stopped");
    try {
      return evaluateInZ3(z3, request);
    } catch (error) {
      loading = undefined;
      throw error;
    }
  });
}
