#!/usr/bin/env bash
# Installs the package outside the checkout, from `npm pack` and from the last commit by a git URL, and uses it.
set -Eeuo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "check-package: line $LINENO failed: $BASH_COMMAND" >&2' ERR

use_package() {
  mkdir "$scratch/$1" && cd "$scratch/$1"
  echo '{ "type": "module", "private": true }' >package.json
  npm install --no-audit --no-fund --loglevel=error "$2"
  local bin=node_modules/.bin

  $bin/derivant examples >list.txt
  grep -q '^algorithm1.alg' list.txt
  $bin/derivant examples --copy examples
  $bin/derivant derive examples/algorithm1.alg --final >kmp.alg
  if grep -Eqw 'stack|procedure|function|goto' kmp.alg; then false; fi
  test "$($bin/derivant run kmp.alg p=abab t=abaabab)" = true
  test "$($bin/derivant run kmp.alg p=abab t=abaabaa)" = false
  $bin/derivant rules loop-unrolling --rules examples/own-rules.ts >rule.txt
  grep -q "^gives" rule.txt

  cat >use.ts <<'END'
import { loadProgram, printProgram, type Program } from "derivant";
const program: Program = loadProgram("algorithm twice(n); return 2*n");
// @ts-expect-error The types are real ones, not `any`.
printProgram(program.name);
END
  "$checkout/node_modules/.bin/tsc" --strict --module nodenext --target es2023 --noEmit use.ts
  node --input-type=module -e '
    import { loadProgram, printProgram } from "derivant";
    console.log(printProgram(loadProgram("algorithm twice(n); return 2*n")));' >library.txt
  grep -q 'return 2 \* n' library.txt

  echo 'algorithm twice(n); return 2*n' >twice.alg
  printf '```alg\n%s\n```\n' "$(cat twice.alg)" >notes.md
  $bin/prettier --plugin derivant/prettier --log-level warn --write twice.alg notes.md
  grep -qx '  return 2 \* n' twice.alg
  grep -qx '  return 2 \* n' notes.md
  node --input-type=module -e '
    import { spawn } from "node:child_process";
    import { once } from "node:events";
    const server = spawn("node_modules/.bin/derivant", ["explore", "twice.alg", "--port", "0", "--no-open"]);
    process.on("exit", () => server.kill());
    const address = String(await once(server.stdout, "data")).trim();
    for (const path of ["", "page.js", "worker.js", "z3-built.wasm", "offering.json"]) {
      if (!(await fetch(address + path)).ok) throw new Error(`explore does not serve /${path}`);
    }
    process.exit();'
  echo "the package works when installed from $1"
}

cd "$checkout"
npm pack --loglevel=error --pack-destination "$scratch" >/dev/null
use_package tarball "$scratch"/derivant-*.tgz
use_package git "git+file://$checkout"
