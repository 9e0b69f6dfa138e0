// V8 compiles a function when it first runs, so the code cache is taken after the usual commands have run.
const { writeFileSync } = require("node:fs");
const { main, processIo, script, cacheFile } = require("../dist/cli/derivant.cjs");

const CALLS = [
  "fmt examples/algorithm1.alg examples/count-naive.alg",
  "run examples/algorithm1.alg p=abab t=abaabab",
  "run examples/fibonacci.alg n=10 --json",
  "derive examples/algorithm1.alg",
];

async function warmUp() {
  const silent = { write() {}, isTerminal: false };
  for (const call of CALLS) await main(call.split(" "), { ...processIo(), stdout: silent, stderr: silent });
  writeFileSync(cacheFile, script.createCachedData());
}

void warmUp();
