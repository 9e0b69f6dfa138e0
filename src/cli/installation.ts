/** The package's own files. They lie two folders up from src/cli/ and from dist/cli/ alike. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const packagePath = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const packageVersion = (): string => JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;

/** This version, as records and reports name it. */
export const toolName = (): string => `derivant ${packageVersion()}`;
