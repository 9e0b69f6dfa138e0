/** The little structure that users' text has: paragraphs, and code in backquotes. All else is plain text. */
import { oneLine } from "./printable.js";

export const paragraphsOf = (text = ""): string[] => text.split(/\n\s*\n/).filter((part) => part.trim() !== "");

const CODE = /`((?:'`'|[^`])+)`/;

/** One line, with its plain parts and its code each set in their own way. */
export function inline(text: string, plain: (part: string) => string, code: (part: string) => string): string {
  return oneLine(text)
    .split(CODE)
    .map((part, i) => (i % 2 === 0 ? plain(part) : code(part)))
    .join("");
}
