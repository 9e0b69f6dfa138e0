// Installs and builds, if that has not been done since the sources changed. It needs no package itself.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

/** Its output goes to standard error, to leave standard output to the command that follows. */
function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const packages = Object.keys({ ...dependencies, ...devDependencies });
const built = changedAt("dist/cli/full.cache");

if (!packages.every((name) => existsSync(join("node_modules", name, "package.json")))) {
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
  run("npm run --silent build");
} else if (
  ["package-lock.json", ...["grammar", "scripts", "src"].flatMap(filesIn)].some((path) => changedAt(path) > built)
) {
  run("npm run --silent build");
}
