// V8 compiles a function when it first runs, so a bundle's code cache is taken after its usual commands have run.
const { writeFileSync } = require("node:fs");
const { load } = require("../dist/cli/derivant.cjs");

const CALLS = {
  quick: [
    "fmt examples/algorithm1.alg examples/count-naive.alg",
    "run examples/algorithm1.alg p=abab t=abaabab",
    "run examples/fibonacci.alg n=10 --json",
  ],
  full: ["derive examples/algorithm1.alg"],
};

async function warmUp() {
  const silent = { write() {}, isTerminal: false };
  for (const [name, calls] of Object.entries(CALLS)) {
    const { main, processIo, script, cacheFile } = load(name);
    for (const call of calls) await main(call.split(" "), { ...processIo(), stdout: silent, stderr: silent });
    writeFileSync(cacheFile, script.createCachedData());
  }
}

void warmUp();
