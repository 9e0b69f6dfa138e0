// Builds the workbench: the page, the engine's worker and the style sheet.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** Gives the files that went into the bundles. */
export async function buildWeb(outdir) {
  const { metafile } = await build({
    absWorkingDir: fileURLToPath(new URL("../", import.meta.url)),
    entryPoints: [
      { in: "src/web/page/main.tsx", out: "page" },
      { in: "src/web/style/index.css", out: "page" },
      { in: "src/web/engine/worker.ts", out: "worker" },
      { in: "src/web/index.html", out: "index" },
      { in: "src/web/icon.svg", out: "icon" },
    ],
    loader: { ".html": "copy", ".svg": "copy" },
    outdir,
    bundle: true,
    target: ["chrome120", "firefox121", "safari17"],
    minify: true,
    legalComments: "none",
    metafile: true,
  });
  return metafile.inputs;
}
