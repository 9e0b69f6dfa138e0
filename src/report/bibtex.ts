/** The entry that cites a record. It has no author and no year, for a record knows neither. */
import { evidenceOf } from "../derive/derivation.js";
import { counted } from "../syntax/wording.js";
import { unbrokenText } from "./latex/text.js";
import type { Outline } from "./outline.js";
import { oneLine } from "./printable.js";

const KEY_DIGITS = 12;
const LONGEST_TITLE = 200;

export function bibtexOf({ title, fileName, record, derivation }: Outline): string[] {
  const words = Array.from(oneLine(`${title.replaceAll("`", "")} (${fileName})`));
  const count = derivation.steps.length - 1;
  const evidence = count > 0 ? `, weakest evidence: ${evidenceOf(derivation)}` : "";
  const steps = `${counted(count, "step")}${record.refused ? " and a refusal" : ""}${evidence}`;
  return [
    `@misc{derivant-${record.hash.slice(0, KEY_DIGITS)},`,
    "  key = {Derivant},",
    `  title = {{${unbrokenText(words.slice(0, LONGEST_TITLE).join(""))}}},`,
    `  howpublished = {Record made by ${unbrokenText(oneLine(record.tool))}; ${steps}},`,
    `  note = {SHA-256 ${record.hash}}`,
    "}",
  ];
}
