/** Runs emitted code, and gives its answers in the interpreter's terms. */
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { emit } from "../../src/analysis/emit.js";
import { parseJson } from "../../src/run/json.js";
import type { Inputs } from "../../src/run/outcome.js";
import type { Program } from "../../src/syntax/tree.js";

/** With `fault`, the rest is absent. */
export interface Reply {
  result?: unknown;
  printed?: unknown[];
  fault?: string;
}

const exact = (value: unknown): unknown => {
  if (Object.is(value, -0)) return "minus zero";
  return Array.isArray(value) ? value.map(exact) : typeof value === "number" ? BigInt(value) : value;
};

export async function emittedJavaScript(program: Program, code = emit(program, "js")) {
  const module = await import(/* @vite-ignore */ `data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
  return (inputs: Inputs): Reply => {
    const printed: unknown[] = [];
    const print = (...values: unknown[]) => printed.push(exact(values.length === 1 ? values[0] : values));
    try {
      return { result: exact(module.default(...program.inputs.map(({ name }) => inputs[name]), print)), printed };
    } catch (error) {
      // A TypeError or the like is no fault of the program, but of the code.
      if ((error as Error).name !== "Error") throw error;
      return { fault: (error as Error).message };
    }
  };
}

export const hasCompiler = spawnSync("cc", ["--version"]).status === 0;

const STRICT = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-pedantic"];
export const SANITIZED = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

/** Compiles into the folder, and gives the path of the executable. */
export function compileC(code: string, folder: string, flags = SANITIZED): string {
  const executable = join(folder, "emitted");
  execFileSync("cc", [...STRICT, ...flags, "-x", "c", "-", "-o", executable], { input: code, stdio: "pipe" });
  return executable;
}

export function emittedC(program: Program, folder: string, flags = SANITIZED, code = emit(program, "c")) {
  const executable = compileC(code, folder, flags);
  return (inputs: Inputs): Reply => {
    const words = program.inputs.map(({ name }) => `${name}=${inputs[name]}`);
    const { status, stdout, stderr } = spawnSync(executable, words, { encoding: "utf8" });
    if (status === 0 && stderr === "") return { printed: [], ...(parseJson(stdout) as Reply) };
    if (status === 1 && /^.+\n$/.test(stderr) && !stderr.includes("runtime error")) return { fault: stderr.trim() };
    throw new Error(`status ${status}: ${stderr}`);
  };
}
