// Compiles each grammar/NAME.ohm to src/syntax/NAME.generated.ts, so that no run has to parse a grammar.
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { grammar } from "ohm-js";

const root = new URL("../", import.meta.url);
const read = (name) => readFileSync(new URL(`grammar/${name}.ohm`, root), "utf8");

// A recipe records where each part of the grammar was written, which only Ohm's own errors use.
const withoutPlaces = (key, value) => (key === "sourceInterval" || key === "source" ? undefined : value);

function write(name, compiled, extra = "") {
  const recipe = JSON.stringify(JSON.parse(compiled.toRecipe()), withoutPlaces);
  const target = new URL(`src/syntax/${name}.generated.ts`, root);
  const temporary = new URL(`${target}.${process.pid}.tmp`);
  writeFileSync(
    temporary,
    `// Made from grammar/${name}.ohm by scripts/grammar.mjs.\n` +
      `export const RECIPE: string = ${JSON.stringify(recipe)};\n${extra}`,
  );
  renameSync(temporary, target);
}

const Alg = grammar(read("alg"));
const reserved = Alg.rules.reserved.body.factors[0].terms.map((terminal) => terminal.obj);
write("alg", Alg, `export const RESERVED: ReadonlySet<string> = new Set(${JSON.stringify(reserved)});\n`);

// The other grammars extend Alg.
for (const file of readdirSync(new URL("grammar/", root))) {
  const name = file.replace(/\.ohm$/, "");
  if (name !== file && name !== "alg") write(name, grammar(read(name), { Alg }));
}
