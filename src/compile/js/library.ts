/** The functions that generated JavaScript may call. A module holds only those that it uses. */
import { MOST_ENTRIES } from "../../run/limits.js";

const exactly = (name: string, sign: string, tail = ""): string => `function ${name}(a, b) {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a ${sign} b) <= Number.MAX_SAFE_INTEGER) return a ${sign} b${tail};
  return integer(BigInt(a) ${sign} BigInt(b));
}`;

const LOOP = "for (let i = low; i <= high; i = add(i, 1))";

/** The form that ends in `Deep` is for a test that makes recursive calls, and so is a generator. */
function quantifier(name: string, body: (test: string) => string): Record<string, string> {
  return {
    [name]: `function ${name}(low, high, test) {\n${body("test(i)")}\n}`,
    [`${name}Deep`]: `function* ${name}Deep(low, high, test) {\n${body("(yield* test(i))")}\n}`,
  };
}

/** Those that compiled runs and emitted modules have in common. */
export const COMMON: Readonly<Record<string, string>> = {
  ...quantifier("forAll", (test) => `  ${LOOP} if (!${test}) return false;\n  return true;`),
  ...quantifier("forSome", (test) => `  ${LOOP} if (${test}) return true;\n  return false;`),
  ...quantifier("howMany", (test) => `  let found = 0;\n  ${LOOP} if (${test}) found++;\n  return found;`),
  recurse: `/** Runs a generator that yields each of its recursive calls, so that no depth overflows JavaScript's stack. */
function recurse(call) {
  const callers = [];
  for (let result; ; ) {
    const { value, done } = call.next(result);
    if (!done) {
      callers.push(call);
      call = value;
    } else if (callers.length > 0) {
      call = callers.pop();
      result = value;
    } else {
      return value;
    }
  }
}`,
  least: `function least(a, b) {
  return b < a ? b : a;
}`,
  greatest: `function greatest(a, b) {
  return b > a ? b : a;
}`,
  absolute: `function absolute(a) {
  return a < 0 ? -a : a;
}`,
  negative: `function negative(a) {
  return a === 0 ? 0 : -a;
}`,
  withRoom: `function withRoom(table, symbol, fill) {
  if (symbol < table.length) return table;
  const longer = new Int32Array(2 * symbol).fill(fill);
  longer.set(table);
  return longer;
}`,
  rangeLength: `function rangeLength(low, high) {
  return high < low ? 0 : Number(BigInt(high) - BigInt(low)) + 1;
}`,
};

/** Those that only emitted modules have. Compiled runs use the interpreter's own for the same jobs. */
export const STANDALONE: Readonly<Record<string, string>> = {
  codePoints: `function codePoints(text) {
  if (ArrayBuffer.isView(text)) return limited(text);
  if (typeof text !== "string") throw new TypeError("expected a string or a typed array of code points");
  const bytes = new Uint8Array(limited(text).length);
  if (new TextEncoder().encodeInto(text, bytes).read === text.length) return bytes;
  const points = new Int32Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) if ((points[length++] = text.codePointAt(i)) > 0xffff) i++;
  return points.subarray(0, length);
}`,
  codePoint: `function codePoint(symbol) {
  const points = Number.isInteger(symbol) && symbol >= 0 && symbol < 0x110000 ? [symbol] : codePoints(symbol);
  if (points.length !== 1) throw new TypeError("expected one symbol");
  return points[0];
}`,
  truthValue: `function truthValue(value) {
  if (typeof value !== "boolean") throw new TypeError("expected true or false");
  return value;
}`,
  listOf: `function listOf(convert, values) {
  if (!Array.isArray(values) && !ArrayBuffer.isView(values)) throw new TypeError("expected an array");
  return Array.from(limited(values), convert);
}`,
  limited: `function limited(input) {
  if (input.length > ${MOST_ENTRIES}) throw new RangeError("an input has more than ${MOST_ENTRIES} entries");
  return input;
}`,
  integer: `/** An integer is a number while that is exact and a bigint beyond, so \`===\` and \`<\` work on any two. */
function integer(value) {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (!Number.isSafeInteger(value)) throw new TypeError("expected a safe integer or a bigint");
  return value + 0;
}`,
  add: exactly("add", "+"),
  subtract: exactly("subtract", "-"),
  multiply: exactly("multiply", "*", " + 0"),
  div: `/** Euclidean division. */
function div(a, b, line) {
  if (typeof a === "number" && typeof b === "number" && b > 0) return Math.floor(a / b);
  return integer((BigInt(a) - BigInt(mod(a, b, line))) / BigInt(b));
}`,
  mod: `/** The remainder that is never negative. */
function mod(a, b, line) {
  if (b === 0) fault(line, "division by zero");
  const rest = typeof a === "number" && typeof b === "number" ? (a % b) + 0 : integer(BigInt(a) % BigInt(b));
  return rest < 0 ? add(rest, absolute(b)) : rest;
}`,
  contents: `/** An array of these lengths as nested lists, with strings for rows of symbols. */
function contents(line, name, entries, [length, ...rest], isText, start = 0) {
  const stride = rest.reduce((a, b) => a * b, 1);
  const parts = Array.from({ length }, (_, i) => {
    if (rest.length > 0) return contents(line, name, entries, rest, isText, start + i * stride);
    return entries[start + i] ?? fault(line, \`an entry of \${name} is read while it is unset\`);
  });
  return isText && rest.length === 0 ? parts.map((point) => String.fromCodePoint(point)).join("") : parts;
}`,
  noEntry: `function noEntry(line, name, ...indices) {
  fault(line, \`\${name}[\${indices.join(", ")}] is out of bounds or unset\`);
}`,
  fault: `function fault(line, message) {
  throw new Error(line ? \`line \${line}: \${message}\` : message);
}`,
};
