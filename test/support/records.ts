/** Records to test with, and a forger who knows how the hash is made. */
import { createHash } from "node:crypto";
import { runScript } from "../../src/derive/script/run.js";
import { formatRecord } from "../../src/report/json.js";

export const TOOL = "derivant 9.9.9";

export const SUM = `// Adds up twice each entry.
algorithm sum(a[1:n]);
begin
  function twice(x);
    return x * 2;
  s := 0;
  for i := 1 to n do s := s + twice(a[i]);
  return s
end
`;

/** With no solver, step 1 is proved, step 2 tested, step 3 assumed and step 4 proved. */
export const SCRIPT = `# The source
from "sum.alg"
# No call
> Its body is \`x * 2\`.
inlining twice
replacement \`s + _\` by \`s + a[i] + a[i]\`
assume replacement \`return s\` by \`return 2 * s - s\`
renaming s to total
`;

export const derived = (script = SCRIPT, files = {}, options = {}) =>
  runScript(script, { fileName: "sum.steps", read: (path) => ({ "sum.alg": SUM, ...files })[path], ...options });

export const recorded = (...args: Parameters<typeof derived>) => JSON.parse(formatRecord(derived(...args), TOOL));

/** As docs/reports.md defines it, by Node's own SHA-256. */
export function hashByHand({ hash: _hash, ...content }) {
  const sorted = (_key, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return createHash("sha256").update(JSON.stringify(content, sorted)).digest("hex");
}

export function changed(record, change, { rehash = true } = {}): string {
  const copy = structuredClone(record);
  change(copy);
  return JSON.stringify(rehash ? { ...copy, hash: hashByHand(copy) } : copy, null, 2);
}
