/** The programs and scripts that come with the package. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "./installation.js";

export interface Example {
  /** The file's name within examples/, such as `algorithm1.alg`. */
  readonly name: string;
  /** The first sentence or two of its opening comment. */
  readonly summary: string;
  readonly text: string;
}

function summaryOf(text: string): string {
  const comment = /^(?:\/\/.*\n)*/.exec(text)?.[0].replaceAll(/^\/\/|\n/gm, "") ?? "";
  return comment.trim().split(/(?<=\p{Ll}\p{Ll}\.|[\d)]\.) /u, 1)[0];
}

export function listExamples(): Example[] {
  const folder = packagePath("examples");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(alg|steps|ts)$/.test(name))
    .sort()
    .map((name) => {
      const text = readFileSync(join(folder, name), "utf8");
      return { name: name.replaceAll("\\", "/"), summary: summaryOf(text), text };
    });
}
