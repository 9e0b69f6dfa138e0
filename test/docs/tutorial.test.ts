import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { derivant, folderWith } from "../support/cli.js";

/** A line that is just `…` stands for any lines, and within a line it stands for any text. */
function patternFor(shown: string): RegExp {
  const escaped = shown.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  return new RegExp(`^${escaped.replace(/^…\n/gm, "(?:.*\n)*?").replaceAll("…", ".*")}$`);
}

test("each command of the tutorial prints what the page shows", async () => {
  const cwd = folderWith();
  const page = readFileSync("docs/tutorial.md", "utf8");
  let commands = 0;
  for (const [, language, file, text] of page.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)) {
    if (file) writeFileSync(join(cwd, file), text);
    if (language !== "console") continue;
    for (const [, line, shown] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const [command, ...argv] = line.split(" ");
      const { stdout, stderr, status } =
        command === "cat"
          ? { stdout: readFileSync(join(cwd, argv[0]), "utf8"), stderr: "", status: 0 }
          : await derivant(argv, { cwd });
      expect(stdout + stderr, line).toMatch(patternFor(shown));
      expect(status, line).toBe(shown.includes("is refused") ? 1 : 0);
      commands++;
    }
  }
  expect(commands).toBe(page.match(/^\$ /gm)!.length);
});
