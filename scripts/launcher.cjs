#!/usr/bin/env node
// The installed command. Compiling a bundle would take longer than most commands do, so each comes with V8's code
// cache. Another version of V8 rejects that cache and compiles as usual.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

/** These have a small bundle of their own, since even reading the full one would show in their time. */
const QUICK_COMMANDS = ["fmt", "run"];

function load(name) {
  const filename = join(__dirname, `${name}.cjs`);
  const cacheFile = join(__dirname, `${name}.cache`);
  const source = `(function (module, require, bundleUrl) {"use strict";${readFileSync(filename, "utf8")}\n})`;
  const cachedData = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
  const script = new Script(source, { filename, cachedData });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, pathToFileURL(filename).href);
  return { ...bundle.exports, script, cacheFile };
}

if (require.main === module) {
  const argv = process.argv.slice(2);
  const { main, processIo } = load(QUICK_COMMANDS.includes(argv[0]) ? "quick" : "full");
  main(argv, processIo()).then((status) => (process.exitCode = status));
}

module.exports = { load, QUICK_COMMANDS };
