/** JSON in which an integer keeps all its digits. */

/** On one line, with a space after each comma and colon. Fields that are `undefined` are left out. */
export function formatJson(value: unknown): string {
  if (typeof value === "bigint" || typeof value === "number") return String(value);
  if (Array.isArray(value)) return `[${value.map(formatJson).join(", ")}]`;
  if (ArrayBuffer.isView(value)) return formatJson(Array.from(value as Uint8Array));
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields.map(([key, field]) => `${JSON.stringify(key)}: ${formatJson(field)}`).join(", ")}}`;
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Integers come as bigints, other numbers as numbers. Bad text throws a `SyntaxError`. */
export function parseJson(text: string): unknown {
  const exact = (_key: string, value: unknown): unknown =>
    Number.isSafeInteger(value) ? BigInt(value as number) : value;
  const rounded: unknown = JSON.parse(text, exact);
  if (!/\d{16}/.test(text)) return rounded;
  // Each number becomes its index in a list of the numbers as they were written.
  const numbers: string[] = [];
  const indexed = text.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : `${numbers.push(token) - 1}`));
  return JSON.parse(indexed, (key, value: unknown) => {
    if (typeof value !== "number") return value;
    return /^-?\d+$/.test(numbers[value]) ? BigInt(numbers[value]) : exact(key, Number(numbers[value]));
  });
}
