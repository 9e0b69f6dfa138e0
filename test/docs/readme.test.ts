import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { derive, listRules } from "../../src/index.js";

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

test("the README shows the first and the last program of the main derivation", () => {
  const shown = [...readFileSync("README.md", "utf8").matchAll(/^```alg\n([^]*?)^```/gm)].map(([, text]) => text);
  const { steps } = derive(readFileSync("examples/algorithm1.alg", "utf8"));
  expect(shown).toEqual([steps[0].text.replace(/^\/\/.*\n/, ""), steps.at(-1)!.text]);
  expect(steps).toHaveLength(1 + 8);
});

test.each(PAGES)("%s is linked from the README, and its own links lead somewhere", (page) => {
  const links = [...readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([\w./-]+\.\w+)(?:#[^)]*)?\)/g)].map(
    ([, path]) => path,
  );
  expect(links.filter((path) => !existsSync(join(dirname(page), path)))).toEqual([]);
  if (page !== "README.md") expect(readFileSync("README.md", "utf8")).toContain(`(${page})`);
});

test("the library lists the rules that the reference describes", () => {
  const described = [...readFileSync("docs/rules.md", "utf8").matchAll(/^## ([a-z-]+)$/gm)].map(([, name]) => name);
  expect(listRules().map(({ name }) => name)).toEqual(described);
});
