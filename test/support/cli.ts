/** Runs the command line in this process. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { main } from "../../src/cli/main.js";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** A folder with these files, removed when the running test ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "derivant-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export interface Setting {
  stdin?: string | Uint8Array;
  /** Where relative paths start: the checkout, unless this or `files` is given. */
  cwd?: string;
  /** Runs in a new folder with these files. */
  files?: Record<string, string | Uint8Array>;
  isTerminal?: boolean;
  env?: Record<string, string>;
}

/** `await derivant(["fmt", "-"], { stdin })` gives the status, both outputs and the folder that it ran in. */
export async function derivant(
  argv: string[],
  { stdin = "", files, isTerminal = false, env = {}, ...rest }: Setting = {},
) {
  const cwd = rest.cwd ?? (files ? folderWith(files) : ROOT);
  let [stdout, stderr] = ["", ""];
  const status = await main(argv, {
    stdout: { write: (text) => void (stdout += text), isTerminal },
    stderr: { write: (text) => void (stderr += text), isTerminal },
    readStdin: () => Buffer.from(stdin),
    cwd,
    env,
  });
  return { status, stdout, stderr, cwd };
}
