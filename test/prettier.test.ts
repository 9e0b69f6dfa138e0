import { format } from "prettier";
import { expect, test } from "vitest";
import plugin from "../src/prettier.js";
import { formatSource } from "../src/syntax/print.js";
import { EXAMPLES } from "./syntax/support.js";

const plugins = [plugin];

test("lays out .alg files as `fmt` does", async () => {
  for (const { name, text } of EXAMPLES) {
    expect(await format(text, { filepath: name, plugins, printWidth: 60 })).toBe(formatSource(text, { width: 60 }));
  }
});

test("formats `alg` blocks in Markdown, and leaves one that is no whole program", async () => {
  const block = (code: string) => `\`\`\`alg\n${code}\n\`\`\`\n`;
  const text = `${block("algorithm a(n);return n≥1 // why")}\n${block("x:=1")}`;
  expect(await format(text, { parser: "markdown", plugins, algAscii: true })).toBe(
    `${block("algorithm a(n);\nbegin\n  return n >= 1\nend // why")}\n${block("x:=1")}`,
  );
});

test("gives a syntax error its place", async () => {
  await expect(format("algorithm a;\nx = 1", { parser: "alg", plugins })).rejects.toThrow("write `:=` to assign (2:3)");
});
