// Builds dist/: the library with its types, and the command as one script with V8's code cache beside it.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import "./grammar.mjs";

process.chdir(fileURLToPath(new URL("../", import.meta.url)));
const node = (...args) => execFileSync(process.execPath, args, { stdio: ["ignore", 2, 2] });

function buildLibrary() {
  // `npm run typecheck` checks the types; a build only writes them.
  node("node_modules/typescript/bin/tsc", "--outDir", "dist", "--declaration", "--noCheck");
}

/** The licences of the packages in a bundle ask that their notices go with it. */
function writeNotices(inputs) {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
  });
  writeFileSync("dist/cli/THIRD-PARTY-NOTICES.txt", notices.join("\n\n"));
}

function buildCommand() {
  const { metafile } = buildSync({
    stdin: {
      contents: 'export { main } from "./main.js"; export { processIo } from "./io.js";',
      resolveDir: "src/cli",
    },
    outfile: "dist/cli/bundle.cjs",
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    external: ["z3-solver"],
    // The launcher passes this in.
    define: { "import.meta.url": "bundleUrl" },
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    legalComments: "none",
    metafile: true,
  });
  writeNotices(metafile.inputs);
  copyFileSync("scripts/launcher.cjs", "dist/cli/derivant.cjs");
  chmodSync("dist/cli/derivant.cjs", 0o755);
  node("scripts/warm-up.cjs");
}

rmSync("dist", { recursive: true, force: true });
buildLibrary();
buildCommand();
