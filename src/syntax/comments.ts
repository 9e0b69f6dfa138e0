/**
 * Puts a source's comments and blank lines back as its tree is printed. The printer goes through the tree in source
 * order, and at each place takes the comments that stood before it, so none is lost and their order stays.
 */
import { builders } from "prettier/doc";
import type { Doc } from "./layout-expressions.js";
import { type Token, tokensOf } from "./tokens.js";
import type { Source } from "./tree.js";

const { breakParent, hardline, join, lineSuffix, literalline } = builders;

interface Comment extends Token {
  /** The first word or sign after it. */
  readonly next?: string;
}

const textOf = ({ text }: Comment): Doc => join(literalline, text.trimEnd().split("\n"));

export class Comments {
  /** The next is last. */
  private readonly pending: Comment[] = [];

  /** With no source there is nothing to put back. */
  constructor(private readonly source?: Source) {
    let next: string | undefined;
    for (const token of source ? tokensOf(source).reverse() : []) {
      if (token.kind === "comment") this.pending.push({ ...token, next });
      else next = token.text;
    }
  }

  get areKept(): boolean {
    return this.source !== undefined;
  }

  anyBefore(offset = -1): boolean {
    return (this.pending.at(-1)?.start ?? Infinity) < offset;
  }

  /** How many line ends lie in the white space before an offset. */
  private newlinesBefore(offset = 0): number {
    const text = this.source?.text ?? "";
    let count = 0;
    for (let i = offset - 1; i >= 0 && " \t\n".includes(text[i] ?? "."); i--) if (text[i] === "\n") count++;
    return count;
  }

  /** An empty line, if one stood before what begins at `start` or before the comments that lead up to it. */
  blankLine(start = 0): Doc {
    return this.newlinesBefore(Math.min(start, this.pending.at(-1)?.start ?? start)) > 1 ? hardline : "";
  }

  private take(fits: (comment: Comment) => boolean): Comment[] {
    const taken: Comment[] = [];
    for (let next = this.pending.at(-1); next && fits(next); next = this.pending.at(-1)) {
      taken.push(next);
      this.pending.pop();
    }
    return taken;
  }

  /** The comments before `end`, on lines of their own above the code that begins at `start`. */
  above(start = -1, end = start): Doc {
    const taken = this.take((comment) => comment.start < end);
    return taken.map((comment, i) => {
      const following = Math.min(taken[i + 1]?.start ?? start, start);
      return [textOf(comment), hardline, comment.start < start && this.newlinesBefore(following) > 1 ? hardline : ""];
    });
  }

  /** The comments before `end`, directly above a word within a statement. With `words`, only those before one of them. */
  aboveWord(end = -1, words?: readonly string[]): Doc {
    const taken = this.take((comment) => comment.start < end && (words?.includes(comment.next ?? "") ?? true));
    return taken.map((comment) => [textOf(comment), hardline]);
  }

  /** The comments before `end`, on lines of their own below the code that is printed. */
  below(end = -1): Doc {
    return this.take((comment) => comment.start < end).map((comment) => [
      hardline,
      this.newlinesBefore(comment.start) > 1 ? hardline : "",
      textOf(comment),
    ]);
  }

  /** The comments before `limit` that shared a line with the code which ends at `end`. A line end must follow. */
  beside(end = Infinity, limit = -1): Doc {
    let passed = end;
    const taken = this.take((comment) => {
      if (comment.start < passed || comment.start >= limit || comment.text.includes("\n")) return false;
      const isNext = /^[ \t;,]*$/.test(comment.source.text.slice(passed, comment.start));
      passed = comment.end;
      return isNext;
    });
    return taken.length === 0 ? "" : [lineSuffix(taken.map((comment) => [" ", textOf(comment)])), breakParent];
  }

  /** The comments before `limit` that ended the line of a heading, such as `while … do`. A line end must follow. */
  afterHeading(limit = -1): Doc {
    const start = this.pending.at(-1)?.start;
    return start === undefined || this.newlinesBefore(start) > 0 ? "" : this.beside(start, limit);
  }
}
