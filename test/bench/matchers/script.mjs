// node script.mjs MATCHER PATTERN FILE: what one would write in place of `derivant run`.
import { readFileSync } from "node:fs";
import * as matchers from "./by-hand.mjs";

const [name, pattern, file] = process.argv.slice(2);
console.log(matchers[name](Buffer.from(pattern), readFileSync(file)));
