/** JSON whose values know their places, so that a message can point at one. */
import { type MemberNode, parse, type ValueNode } from "@humanwhocodes/momoa";
import { InputError } from "../../syntax/errors.js";
import { isStackOverflow } from "../../syntax/limits.js";
import type { Source, Span } from "../../syntax/tree.js";

const MOST_NESTING = 50;
const WAY_OUT = "`derivant derive FILE --json` writes a record";

const keyOf = ({ name }: MemberNode): string => (name.type === "String" ? name.value : name.name);

export class Value {
  constructor(
    private readonly source: Source,
    private readonly node: ValueNode,
    /** What messages call it, as in `steps[2].program`. */
    readonly path: string,
  ) {}

  get span(): Span {
    return { source: this.source, start: this.node.loc.start.offset, end: this.node.loc.end.offset };
  }

  damaged(cause: string): never {
    throw new InputError(`the record is damaged: ${this.path ? `\`${this.path}\`` : "it"} ${cause}`, this.span);
  }

  get isObject(): boolean {
    return this.node.type === "Object";
  }

  private child({ value }: MemberNode, key: string): Value {
    return new Value(this.source, value, this.path ? `${this.path}.${key}` : key);
  }

  optional(key: string): Value | undefined {
    if (this.node.type !== "Object") return this.damaged("must be an object");
    const member = this.node.members.find((candidate) => keyOf(candidate) === key);
    return member && this.child(member, key);
  }

  field(key: string): Value {
    return this.optional(key) ?? this.damaged(`has no \`${key}\``);
  }

  items(): Value[] {
    if (this.node.type !== "Array") return this.damaged("must be a list");
    return this.node.elements.map(({ value }, i) => new Value(this.source, value, `${this.path}[${i}]`));
  }

  text(): string {
    return this.node.type === "String" ? this.node.value : this.damaged("must be a text");
  }

  count(): number {
    const { node } = this;
    const isCount = node.type === "Number" && Number.isSafeInteger(node.value) && node.value >= 0;
    return isCount ? node.value : this.damaged("must be a whole number");
  }

  /** A field that is given twice would show a reader one value and a program the other. */
  requirePlain(depth = 0): void {
    if (depth > MOST_NESTING) throw tooDeep(this.span);
    if (this.node.type === "Array") for (const item of this.items()) item.requirePlain(depth + 1);
    const keys = new Set<string>();
    for (const member of this.node.type === "Object" ? this.node.members : []) {
      const key = keyOf(member);
      const child = this.child(member, key);
      if (keys.has(key)) child.damaged("is given twice");
      keys.add(key);
      child.requirePlain(depth + 1);
    }
  }
}

const tooDeep = (span: Span): InputError =>
  new InputError(`the record is damaged: it is nested deeper than the limit of ${MOST_NESTING}`, span);

function syntaxError(error: unknown, source: Source): InputError {
  const at = (start: number): Span => ({ source, start, end: start + 1 });
  if (isStackOverflow(error)) return tooDeep(at(0));
  const { message, offset = 0 } = error as Error & { offset?: number };
  const { text } = source;
  if (text.trim() === "") return new InputError(`${source.name} is empty`, undefined, WAY_OUT);
  if (!/^\s*[{[]/.test(text)) return new InputError("this is no record: it is not JSON", at(offset), WAY_OUT);
  const end = text.trimEnd().length;
  if (offset >= end || /end of input|EOF/i.test(message)) {
    return new InputError("the record is damaged: it ends too early", at(end), "it may have been cut off in copying");
  }
  const cause = message.replace(/( found)?\.? \(\d+:\d+\)$/, "").replace(/\p{Cc}/gu, "\ufffd");
  return new InputError(`the record is damaged: it is not JSON here (${cause.replace(/^U/, "u")})`, at(offset));
}

/** The top value, which is an object with a `format`, and the same as plain data. */
export function readDocument(source: Source): { root: Value; data: unknown } {
  let root: Value;
  let data: unknown;
  try {
    root = new Value(source, parse(source.text).body, "");
    data = JSON.parse(source.text);
  } catch (error) {
    throw syntaxError(error, source);
  }
  if (!root.isObject || !root.optional("format")) {
    throw new InputError("this JSON is no record: it has no `format`", root.span, WAY_OUT);
  }
  return { root, data };
}
