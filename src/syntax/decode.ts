/** The one place where the bytes of a file become text. Nothing but the encoding and its mark is undone. */
import { InputError } from "./errors.js";

export type Encoding = "UTF-8" | "UTF-16LE" | "UTF-16BE" | "UTF-32LE" | "UTF-32BE" | "Windows-1252";

export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
  /** What to tell the user when the encoding is a guess. */
  readonly notice?: string;
}

/** UTF-32LE's mark begins with that of UTF-16LE, and so comes first. */
const MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ["UTF-8", [0xef, 0xbb, 0xbf]],
  ["UTF-32LE", [0xff, 0xfe, 0, 0]],
  ["UTF-32BE", [0, 0, 0xfe, 0xff]],
  ["UTF-16LE", [0xff, 0xfe]],
  ["UTF-16BE", [0xfe, 0xff]],
];

/** Bytes 0x80 to 0x9f, where Windows-1252 differs from Latin-1. Some versions of Node decode them as Latin-1. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function fromCodePoints(count: number, codeAt: (index: number) => number): string {
  const chunks: string[] = [];
  for (let start = 0; start < count; start += 8192) {
    const codes: number[] = [];
    for (let i = start; i < Math.min(count, start + 8192); i++) codes.push(codeAt(i));
    chunks.push(String.fromCodePoint(...codes));
  }
  return chunks.join("");
}

/** The text, or nothing if the bytes are not valid in that encoding. */
function decodeAs(encoding: Encoding, bytes: Uint8Array): string | undefined {
  try {
    if (encoding === "Windows-1252") {
      return fromCodePoints(bytes.length, (i) => WINDOWS_1252.charCodeAt(bytes[i] - 0x80) || bytes[i]);
    }
    if (encoding === "UTF-32LE" || encoding === "UTF-32BE") {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      return fromCodePoints(bytes.length / 4, (i) => view.getUint32(4 * i, encoding === "UTF-32LE"));
    }
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** UTF-16 with no mark shows in its zero bytes: most characters of a Latin text have one, always on the same side. */
function unmarkedUtf16(bytes: Uint8Array): Encoding | undefined {
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (more < 2 || more * 4 <= sample.length || fewer * 10 > more) return undefined;
  return zeros[1] === more ? "UTF-16LE" : "UTF-16BE";
}

/** Text in a code page is hardly ever valid UTF-8 by chance, so what is mostly valid is UTF-8 that has been damaged. */
function checkNotDamagedUtf8(bytes: Uint8Array, fileName: string): void {
  const text = new TextDecoder().decode(bytes);
  let balance = 0;
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) > 0x7f) balance += text[i] === "\ufffd" ? -1 : 1;
  }
  if (balance <= 0) return;
  const start = text.indexOf("\ufffd");
  const span = { source: { name: fileName, text }, start, end: start + 1 };
  throw new InputError("the file is UTF-8, but not here", span, "retype this character and save the file as UTF-8");
}

/** Reads UTF-8, UTF-16 or UTF-32 by their marks; with no mark, UTF-8 if it is valid and otherwise a guess. */
export function decodeText(bytes: Uint8Array, fileName: string): Decoded {
  for (const [encoding, mark] of MARKS) {
    if (!mark.every((byte, i) => bytes[i] === byte)) continue;
    const text = decodeAs(encoding, bytes.subarray(mark.length));
    if (text !== undefined) return { text, encoding };
    throw new InputError(
      `${fileName} is marked as ${encoding} but is not valid ${encoding}`,
      undefined,
      "save it again as UTF-8",
    );
  }
  for (const encoding of [unmarkedUtf16(bytes), "UTF-8", "Windows-1252"] as const) {
    const text = encoding && decodeAs(encoding, bytes);
    if (encoding === undefined || text === undefined) continue;
    if (encoding === "UTF-8") return { text, encoding };
    if (encoding === "Windows-1252") checkNotDamagedUtf8(bytes, fileName);
    return { text, encoding, notice: `${fileName} is not UTF-8, so it is read as ${encoding}` };
  }
  throw new InputError(`${fileName} is too large to be read as text`);
}
