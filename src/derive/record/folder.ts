/** The files of a derivation as if they lay in one folder, so that a record tells nothing of the machine that made it. */
import { textOf } from "../../rules/shared/arguments.js";
import type { Source } from "../../syntax/tree.js";
import type { Derivation, Mention } from "../derivation.js";

/** Text that came from no file has a name like `<stdin>`. */
const UNNAMED = /^<.*>$/;

/** The last part of a path, as a script can write it. */
const baseName = (path: string): string =>
  path
    .replace(/^.*[/\\]/s, "")
    .replace(/["“”„\p{Cc}]/gu, "_")
    .normalize();

export class Folder {
  /** By path. */
  private readonly names = new Map<string, string>();
  private readonly mentions: readonly Mention[];

  constructor(private readonly derivation: Derivation) {
    const { source, script, steps, mentions = [] } = derivation;
    this.mentions = mentions;
    this.admit(source.name, UNNAMED.test(source.name) ? `${steps[0].program.name}.alg` : baseName(source.name));
    if (script) this.admit(script.name, UNNAMED.test(script.name) ? "derivation.steps" : baseName(script.name));
    for (const { file } of mentions) this.admit(file.name, baseName(file.name));
  }

  /** Files of the same name from different folders are numbered. */
  private admit(path: string, wanted: string): void {
    if (this.names.has(path)) return;
    const taken = new Set([...this.names.values()].map((name) => name.toLowerCase()));
    let name = wanted;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = wanted.replace(/(\.[^.]*)?$/, `-${n}$&`);
    this.names.set(path, name);
  }

  nameOf({ name }: Source): string {
    return this.names.get(name) ?? baseName(name);
  }

  /** The file under its new name, with plain line ends. A script names its files by their new names. */
  stored(file: Source): Source {
    const own = this.mentions.filter(({ at }) => at.source.name === file.name);
    // Places refer to a script's text as it was tidied.
    let text = own.at(0)?.at.source.text ?? file.text;
    for (const { at, file: named } of own.toSorted((a, b) => b.at.start - a.at.start)) {
      text = text.slice(0, at.start) + this.nameOf(named) + text.slice(at.end);
    }
    return { name: this.nameOf(file), text: text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n") };
  }

  /** All but the source and the script. */
  others(): Source[] {
    const files = new Map(this.mentions.map(({ file }) => [file.name, file]));
    files.delete(this.derivation.source.name);
    return [...files.values()].map((file) => this.stored(file));
  }

  /** A message whose first line may end with the name of a file as a script wrote it. */
  withoutPaths(message: string): string {
    return message.replace(/^.*/, (line) => {
      const mention = this.mentions.find(({ at }) => line.endsWith(` ${textOf(at)}`));
      return mention ? line.slice(0, -textOf(mention.at).length) + this.nameOf(mention.file) : line;
    });
  }
}
