import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

test("docs/gallery.md names every script in examples/", () => {
  const page = readFileSync("docs/gallery.md", "utf8");
  const scripts = readdirSync("examples").filter((name) => name.endsWith(".steps"));
  expect(scripts.length).toBeGreaterThan(5);
  expect(scripts.filter((name) => !page.includes(`(../examples/${name})`))).toEqual([]);
});
