import { expect, test } from "vitest";
import { decodeText } from "../../src/syntax/decode.js";

const text = "naïve ‘σ’ 😀\r\nﬁ\u00a0e\u0301\t";
const utf16 = (value: string) => Buffer.from(value, "utf16le");
const utf32 = (value: string) => Buffer.from(Uint32Array.from(value, (character) => character.codePointAt(0)).buffer);

test.each([
  ["UTF-8", Buffer.from(text)],
  ["UTF-8", Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", utf16(`\ufeff${text}`)],
  ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
  ["UTF-32LE", utf32(`\ufeff${text}`)],
  ["UTF-32BE", utf32(`\ufeff${text}`).swap32()],
])("%s is decoded, and nothing else is changed", (encoding, bytes) => {
  expect(decodeText(bytes, "f")).toEqual({ text, encoding });
});

test.each([
  ["UTF-16LE", utf16("plain ≤ text"), "plain ≤ text"],
  ["UTF-16BE", utf16("plain ≤ text").swap16(), "plain ≤ text"],
  ["Windows-1252", Buffer.from([0x91, 0xe9, 0x92, 0x20, 0x80, 0x9f, 0xff]), "‘é’ €Ÿÿ"],
])("%s with no mark comes with a notice", (encoding, bytes, decoded) => {
  expect(decodeText(bytes, "f")).toEqual({
    text: decoded,
    encoding,
    notice: `f is not UTF-8, so it is read as ${encoding}`,
  });
});

test.each(["", "a\0", "a\0b and more of the text"])("%j is UTF-8", (plain) => {
  expect(decodeText(Buffer.from(plain), "f")).toEqual({ text: plain, encoding: "UTF-8" });
});

test.each([
  [[0xef, 0xbb, 0xbf, 0xe9]],
  [[0xff, 0xfe, 0x61]],
  [[0xff, 0xfe, 0x00, 0xd8, 0x61, 0x00]],
  [[0xff, 0xfe, 0, 0, 0x61, 0]],
])("bytes that belie their mark are refused: %j", (bytes) => {
  expect(() => decodeText(Uint8Array.from(bytes), "f")).toThrow(/^f is marked as UTF-\w+ but is not valid/);
});

test("UTF-8 with a stray byte is not mistaken for a code page", () => {
  const bytes = Buffer.concat([Buffer.from("a ≤ b ≤ "), Buffer.from([0xe9]), Buffer.from(" c")]);
  expect(() => decodeText(bytes, "f")).toThrow(
    expect.objectContaining({ span: expect.objectContaining({ start: 8 }) }),
  );
});
