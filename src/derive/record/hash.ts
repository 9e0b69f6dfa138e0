/** A record's hash. It is of the content, so no encoding, layout or order of fields changes it. */
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";

/** The canonical JSON of RFC 8785: no spaces, and fields in the order of their UTF-16 units. */
function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const fields = Object.entries(value)
    .filter(([, field]) => field !== undefined)
    .toSorted(([a], [b]) => (a < b ? -1 : 1));
  return `{${fields.map(([key, field]) => `${JSON.stringify(key)}:${canonical(field)}`).join()}}`;
}

/** SHA-256, in hexadecimal, of all fields but `hash`. */
export function hashOf(record: object): string {
  return bytesToHex(sha256(new TextEncoder().encode(canonical({ ...record, hash: undefined }))));
}
