/** The solver as commands use it: with progress, and with `--smt`. */
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type Solver, standaloneQuery } from "../evidence/solver.js";
import { InputError } from "../syntax/errors.js";
import type { Context } from "./context.js";
import { systemCause } from "./files.js";
import { z3 } from "./z3-host.js";

/** For `command.option(...SMT_OPTION)`. */
export const SMT_OPTION = ["--smt <folder>", "write each query to the solver there, as an SMT-LIB file"] as const;

const QUERY_FILE = /^query-\d{4,}\.smt2$/;

/** Queries of an earlier command are removed, so that none is taken for a part of this proof. */
function prepareFolder(context: Context, folder: string): void {
  const path = context.pathOf(folder);
  try {
    mkdirSync(path, { recursive: true });
    for (const name of readdirSync(path)) if (QUERY_FILE.test(name)) rmSync(join(path, name));
  } catch (error) {
    throw new InputError(`cannot write queries to ${folder}: ${systemCause(error) ?? "that is no path"}`);
  }
}

export function solverFor(context: Context, folder?: string): Solver {
  if (folder !== undefined) prepareFolder(context, folder);
  let count = 0;
  return {
    isRecording: folder !== undefined,
    check(query) {
      context.progress(`Z3, query ${++count}: ${query.title}`);
      const answer = z3.check(query);
      const name = `query-${String(count).padStart(4, "0")}.smt2`;
      if (folder !== undefined) context.write(join(folder, name), standaloneQuery(query, answer));
      return answer;
    },
  };
}
