// Builds dist/: the library with its types, the workbench, and the command as bundles with V8's code cache beside them.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import "./grammar.mjs";
import { QUICK_COMMANDS } from "./launcher.cjs";
import { buildWeb } from "./web.mjs";

process.chdir(fileURLToPath(new URL("../", import.meta.url)));
const node = (...args) => execFileSync(process.execPath, args, { stdio: ["ignore", 2, 2] });

function buildLibrary() {
  // `npm run typecheck` checks the types; a build only writes them.
  node("node_modules/typescript/bin/tsc", "--outDir", "dist", "--declaration", "--noCheck");
}

/** A package with no file for its licence names it in package.json. */
function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file) return readFileSync(`${folder}/${file}`, "utf8");
  const { author, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  return `By ${author.name ?? author}, under the licence ${license}: https://spdx.org/licenses/${license}.html\n`;
}

/** The licences of the packages in a bundle ask that their notices go with it. */
function writeNotices(place, inputs) {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...folders]
    .sort()
    .map((folder) => `${folder.split("node_modules/").at(-1)}\n\n${licenceOf(folder)}`);
  writeFileSync(`${place}/THIRD-PARTY-NOTICES.txt`, notices.join("\n\n"));
}

/** Leaves out the commands but those named, and a module that commander loads and does not use for them. */
const only = (commands) => ({
  name: "only",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\.\/commands\/|^node:child_process$/ }, ({ path }) =>
      commands.includes(basename(path, ".js")) ? undefined : { path, namespace: "left-out" },
    );
    onLoad({ filter: /./, namespace: "left-out" }, () => ({ contents: "" }));
  },
});

async function bundle(name, plugins = []) {
  const { metafile } = await build({
    stdin: {
      contents: 'export { main } from "./main.js"; export { processIo } from "./io.js";',
      resolveDir: "src/cli",
    },
    outfile: `dist/cli/${name}.cjs`,
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    external: ["z3-solver"],
    plugins,
    // The launcher passes this in.
    define: { "import.meta.url": "bundleUrl" },
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    legalComments: "none",
    metafile: true,
  });
  return metafile.inputs;
}

async function buildCommand() {
  copyFileSync("scripts/launcher.cjs", "dist/cli/derivant.cjs");
  chmodSync("dist/cli/derivant.cjs", 0o755);
  await bundle("quick", [only(QUICK_COMMANDS)]);
  writeNotices("dist/cli", await bundle("full"));
  node("scripts/warm-up.cjs");
}

rmSync("dist", { recursive: true, force: true });
buildLibrary();
writeNotices("dist/web", await buildWeb("dist/web"));
await buildCommand();
