// Has cvc5 answer the queries that a command puts to Z3: `npm run second-solver [-- COMMAND ARGUMENTS…]`.
// The default is the derivation of KMP. Ends with status 1 if cvc5 contradicts an answer or cannot read a query.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

if (spawnSync("cvc5", ["--version"]).error) {
  console.error("cvc5 is not installed; on Debian: apt-get install cvc5");
  process.exit(2);
}
const command = process.argv.length > 2 ? process.argv.slice(2) : ["derive", "examples/algorithm1.alg"];
const folder = mkdtempSync(join(tmpdir(), "derivant-smt-"));
spawnSync(process.execPath, ["--import", "tsx", "src/cli/bin.ts", ...command, "--smt", folder], {
  stdio: ["ignore", "ignore", "inherit"],
});

const counts = new Map();
let isSound = readdirSync(folder).length > 0;
for (const name of readdirSync(folder)) {
  const z3 = /^; z3: (\w+)$/m.exec(readFileSync(join(folder, name), "utf8"))[1];
  const { stdout, stderr } = spawnSync("cvc5", ["--tlimit-per=30000", join(folder, name)], { encoding: "utf8" });
  const cvc5 = /^(sat|unsat|unknown)\n/.exec(stdout)?.[1] ?? "error";
  if (cvc5 === "error" || (z3 !== cvc5 && z3 !== "unknown" && cvc5 !== "unknown")) {
    console.error(`${join(folder, name)}: Z3 says ${z3}, cvc5 says ${stdout}${stderr}`);
    isSound = false;
  }
  const key = `Z3 ${z3}, cvc5 ${cvc5}`;
  counts.set(key, (counts.get(key) ?? 0) + 1);
}
for (const [answers, count] of [...counts].sort()) console.log(`${String(count).padStart(4)}  ${answers}`);
if (counts.size === 0) console.error("the command asked no query");
if (isSound) rmSync(folder, { recursive: true });
process.exitCode = isSound ? 0 : 1;
