/** Opens a record. This checks its form only; `replay` checks what it says. */
import { InputError } from "../../syntax/errors.js";
import { loadProgram } from "../../syntax/load.js";
import type { Program } from "../../syntax/tree.js";
import { readDocument, type Value } from "./document.js";
import { type DerivationRecord, FORMAT } from "./record.js";

/** No program or script starts with a brace. */
export const isRecord = (fileName: string, text: string): boolean => /\.json$/i.test(fileName) || /^\s*\{/.test(text);

function checkFormat(root: Value): void {
  const format = root.field("format");
  if (format.count() === 0) format.damaged("must be 1 or more");
  if (format.count() <= FORMAT) return;
  const message = `this record has format ${format.count()}, which is newer than the format ${FORMAT} that this version reads`;
  throw new InputError(message, format.span, "update derivant to open it");
}

function checkLabel(label: Value): void {
  if (!/^(proved|tested|assumed)$/.test(label.text())) label.damaged("must be proved, tested or assumed");
}

function checkTexts(value: Value, required: readonly string[], optional: readonly string[] = []): void {
  for (const key of required) value.field(key).text();
  for (const key of optional) value.optional(key)?.text();
}

function checkStep(step: Value, number: number): void {
  checkTexts(step, ["rule", "program"], ["target", "title", "prose", "command", "summary"]);
  if (number === 0) return;
  checkLabel(step.field("evidence"));
  step.optional("inputs")?.count();
  for (const condition of step.field("conditions").items()) {
    checkTexts(condition, ["claim", "by"]);
    checkLabel(condition.field("evidence"));
  }
}

function checkRefusal(refusal: Value): void {
  checkTexts(refusal, ["rule", "reason"], ["file"]);
  for (const key of ["line", "column"]) refusal.optional(key)?.count();
}

/** The record with all its fields, known or not, and the places of its values. */
export function openRecord(text: string, fileName = "<record>"): { record: DerivationRecord; root: Value } {
  const { root, data } = readDocument({ name: fileName, text: text.replace(/^\ufeff/, "") });
  checkFormat(root);
  root.requirePlain();
  const steps = root.field("steps");
  if (steps.items().length === 0) steps.damaged("must begin with the source");
  steps.items().forEach(checkStep);
  checkTexts(root, ["tool", "hash", "script"]);
  checkLabel(root.field("evidence"));
  for (const file of [root.field("source"), ...root.field("files").items()]) {
    checkTexts(file, ["name", "text"]);
  }
  for (const refusal of [root.optional("refused"), ...(root.optional("obstacles")?.items() ?? [])]) {
    if (refusal) checkRefusal(refusal);
  }
  return { record: data as DerivationRecord, root };
}

/** Throws an `InputError` for a record that is damaged or of a newer format. */
export const readRecord = (text: string, fileName?: string): DerivationRecord => openRecord(text, fileName).record;

/** The program of each step, unchecked against the others. */
export const programsOf = (record: DerivationRecord, fileName = "<record>"): Program[] =>
  record.steps.map(({ program }, i) => loadProgram(program, `${fileName}, step ${i}`));
