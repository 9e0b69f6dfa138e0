#!/usr/bin/env node
// The installed command. Compiling the bundle would take longer than most commands do, so it comes with V8's code
// cache. Another version of V8 rejects that cache and compiles as usual.
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const filename = join(__dirname, "bundle.cjs");
const cacheFile = join(__dirname, "bundle.cache");

const source = `(function (module, require, bundleUrl) {"use strict";${readFileSync(filename, "utf8")}\n})`;
const script = new Script(source, {
  filename,
  cachedData: existsSync(cacheFile) ? readFileSync(cacheFile) : undefined,
});
const bundle = { exports: {} };
script.runInThisContext()(bundle, require, pathToFileURL(filename).href);
const { main, processIo } = bundle.exports;

if (require.main === module) main(process.argv.slice(2), processIo()).then((status) => (process.exitCode = status));
else module.exports = { main, processIo, script, cacheFile };
