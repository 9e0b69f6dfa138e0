/** Text that is equal for two trees, or lists of values, just when they are equal apart from their spans. */
export const keyOf = (code: unknown): string =>
  JSON.stringify(code, (field, value: unknown) =>
    field === "span" ? undefined : typeof value === "bigint" ? String(value) : value,
  );
