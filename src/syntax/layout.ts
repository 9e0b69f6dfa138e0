/** The layout of statements and declarations. Simple statements share a line where they fit; others get their own. */
import { builders } from "prettier/doc";
import { asWritten, plainBody } from "./actions.js";
import type { Comments } from "./comments.js";
import { commaSeparated, type Doc, ExpressionLayout } from "./layout-expressions.js";
import { isExpression, isLoop } from "./traverse.js";
import type * as T from "./tree.js";

const { breakParent, group, hardline, indent, join, line, softline } = builders;

const SKIP: T.Statement = { kind: "skip" };
const COMPOUND = new Set<T.Node["kind"]>(["block", "if", "guardedIf", "case", "routine"]);
const isCompound = (node: T.Node): boolean => COMPOUND.has(node.kind) || isLoop(node);
const isSimple = (statement: T.Statement): boolean => !isCompound(statement) && statement.kind !== "label";
const breakIf = (condition: boolean): Doc => (condition ? breakParent : "");
const typed = (type: T.ScalarType | undefined, rest: Doc): Doc => (type ? [type, " ", rest] : rest);
const startOf = (body: T.Sequence): number | undefined => asWritten(body)[0]?.span?.start;
const endOf = (body: T.Sequence): number | undefined => asWritten(body).at(-1)?.span?.end;

/** Would an `else` after this body be read as part of it? */
function takesElse(statements: T.Sequence): boolean {
  for (let body = plainBody(statements); body.length === 1;) {
    const [last] = body;
    if (last.kind === "if" && plainBody(last.alternative, true).length === 0) return true;
    if (last.kind !== "if" && last.kind !== "while" && last.kind !== "for") break;
    body = plainBody(last.kind === "if" ? last.alternative : last.body);
  }
  return false;
}

type Variables = Exclude<T.Declaration, T.Routine>;

export class Layout extends ExpressionLayout {
  constructor(
    private readonly comments: Comments,
    ascii: boolean,
  ) {
    super(ascii);
  }

  program(node: T.Program): Doc {
    const above = this.comments.above(node.span?.start);
    const heading = this.heading("algorithm", node, node.inputs);
    const body = this.standalone(node.body);
    const start = startOf(node.body);
    return [
      [above, heading, hardline, this.comments.blankLine(start), this.comments.above(start), this.block(body)],
      [this.comments.beside(endOf(node.body), Infinity), this.comments.below(Infinity), hardline],
    ];
  }

  /** Any node, for a message. */
  node(node: T.Node): Doc {
    if (isExpression(node)) return this.expression(node);
    switch (node.kind) {
      case "program":
        return this.program(node);
      case "input":
        return typed(node.type, [node.name, node.range ? ["[", this.node(node.range), "]"] : ""]);
      case "parameter":
        return typed(node.type, [node.name, node.isArray ? "[]" : ""]);
      case "contract":
        return [node.role, " ", this.expression(node.claim)];
      case "note":
        return ["{", node.role, " ", this.expression(node.claim), "}"];
      case "range":
        return [this.bound(node.low), ":", this.bound(node.high)];
      case "alphabet":
        return "symbol";
      case "guardedArm":
      case "caseArm":
        return this.arm(node);
      case "scalar":
      case "array":
      case "stack":
        return this.variables([node]);
      case "routine":
        return this.routine(node);
      default:
        return this.statement(node);
    }
  }

  /** The comments that go above a node: those before it and, unless it has lines of its own, those within it. */
  private above(node: T.Node, last: T.Node = node): Doc {
    return this.comments.above(node.span?.start, isCompound(node) ? node.span?.start : last.span?.end);
  }

  /** A node that has a line to itself, with its comments. */
  private item(node: T.Node, terminator: string, limit = Infinity): Doc {
    return [this.above(node), this.node(node), terminator, this.comments.beside(node.span?.end, limit)];
  }

  private heading(keyword: string, node: T.Program | T.Routine, parameters: readonly T.Node[]): Doc {
    const items = parameters.map((parameter, i) =>
      i < parameters.length - 1 ? this.item(parameter, ",") : [this.above(parameter), this.node(parameter)],
    );
    const signature = items.length > 0 ? group(["(", indent([softline, join(line, items)]), softline, ")"]) : "";
    const beside = this.comments.afterHeading(node.contracts[0]?.span?.start ?? startOf(node.body));
    const contracts = node.contracts.map((contract) => [
      [hardline, this.comments.blankLine(contract.span?.start)],
      this.item(contract, ";"),
    ]);
    return [keyword, " ", node.name, signature, ";", beside, node.kind === "routine" ? indent(contracts) : contracts];
  }

  private routine(node: T.Routine): Doc {
    const heading = this.heading(node.role, node, node.parameters);
    const body = this.alone(node.body);
    const above = this.above(body);
    return [heading, indent([hardline, above, body.kind === "block" ? this.block(body) : this.statement(body)])];
  }

  private variables(nodes: readonly Variables[]): Doc {
    const [first] = nodes;
    const names = nodes.map((node): Doc => {
      if (node.kind !== "array") return node.name;
      const bounds = commaSeparated(node.bounds.map((bound) => this.node(bound)));
      return [node.name, "[", bounds, "]", node.fill ? [" := ", this.expression(node.fill)] : ""];
    });
    const keyword = first.kind === "scalar" ? (first.type ?? "integer") : first.kind;
    return [typed(first.kind === "array" ? first.type : undefined, keyword), " ", commaSeparated(names)];
  }

  /** Can `next` go on the line of `previous`, as in `integer i, j`? A formatted source keeps its own grouping. */
  private continues(previous: T.Declaration, next: T.Declaration): boolean {
    if (previous.kind !== next.kind || next.kind === "routine") return false;
    if (this.comments.areKept && next.span) {
      return !/^(integer|boolean|symbol|array|stack)[\s/(]/i.test(
        next.span.source.text.slice(next.span.start, next.span.end),
      );
    }
    return next.kind === "stack" || (previous as typeof next).type === next.type;
  }

  private declarations(nodes: readonly T.Declaration[]): Doc[] {
    const lines: T.Declaration[][] = [];
    nodes.forEach((node, i) => {
      if (i > 0 && this.continues(nodes[i - 1], node)) lines[lines.length - 1].push(node);
      else lines.push([node]);
    });
    return lines.map((together, i) => {
      const [first, last] = [together[0], together[together.length - 1]];
      return [
        [hardline, i > 0 ? this.comments.blankLine(first.span?.start) : "", this.above(first, last)],
        first.kind === "routine" ? this.routine(first) : this.variables(together as Variables[]),
        [";", this.comments.beside(last.span?.end, Infinity)],
      ];
    });
  }

  /** The body as it was written, if comments stand in what the tree leaves out. */
  private shown(statements: T.Sequence): T.Sequence {
    if (this.comments.anyBefore(endOf(statements))) return asWritten(statements);
    const body = plainBody(statements);
    return body.length > 0 ? body : [SKIP];
  }

  /** A body as one statement. */
  private alone(statements: T.Sequence): T.Statement {
    const body = this.shown(statements);
    return body.length === 1 && body[0].kind !== "label" ? body[0] : { kind: "block", declarations: [], body };
  }

  /** A body as a block. */
  private standalone(statements: T.Sequence): T.Block {
    const only = this.alone(statements);
    return only.kind === "block" ? only : { kind: "block", declarations: [], body: [only], span: only.span };
  }

  /** Statements with `;` between them. Comments up to `limit` are theirs. */
  sequence(statements: T.Sequence, limit?: number): Doc {
    const parts: Doc[] = [breakIf(!statements.every(isSimple))];
    let labels: Doc[] = [];
    statements.forEach((statement, i) => {
      const isLast = i === statements.length - 1;
      if (i > 0 && labels.length === 0) parts.push(line, this.comments.blankLine(statement.span?.start));
      const code = [this.above(statement), this.statement(statement)];
      if (statement.kind === "label" && !isLast) {
        labels.push(code, this.comments.afterHeading(statements[i + 1].span?.start), line);
        return;
      }
      parts.push(labels.length > 0 ? group([labels, code]) : code, isLast ? "" : ";");
      parts.push(this.comments.beside(statement.span?.end, limit));
      labels = [];
    });
    return parts;
  }

  /** What stands between an opening word and the closing one, which ends before `limit`. */
  private inner(body: T.Sequence, limit?: number): Doc {
    const opening = this.comments.afterHeading(startOf(body));
    return [opening, indent([line, this.sequence(this.shown(body), limit), this.comments.below(limit)])];
  }

  private block({ declarations, body, span }: T.Block, mayShareLine = false): Doc {
    if (declarations.length === 0) {
      return group(["begin", this.inner(body, span?.end), line, "end", breakIf(!mayShareLine)]);
    }
    const opening = this.comments.afterHeading(declarations[0].span?.start);
    const declared = [this.declarations(declarations), hardline, this.comments.blankLine(startOf(body))];
    const statements = [this.sequence(this.shown(body), span?.end), this.comments.below(span?.end)];
    return group(["begin", opening, indent([declared, statements]), hardline, "end"]);
  }

  /** A branch or a loop's body, after its heading. */
  private governed(heading: Doc, statements: T.Sequence, inBlock = false): Doc {
    const opening = this.comments.afterHeading(startOf(statements));
    const body = inBlock ? this.standalone(statements) : this.alone(statements);
    const above = this.above(body);
    const code = body.kind === "block" ? this.block(body, true) : [this.statement(body), breakIf(isCompound(body))];
    return group([heading, opening, indent([line, above, code])]);
  }

  private choice(node: T.If): Doc {
    const parts: Doc[] = [];
    for (let link = node, word = "if "; ; word = "else if ") {
      const alternative = plainBody(link.alternative, true);
      const hasElse = alternative.length > 0;
      const heading = [word, this.test(link.test), " then"];
      parts.push(this.governed(heading, link.consequent, hasElse && takesElse(link.consequent)));
      if (!hasElse) return group(parts);

      const start = startOf(link.alternative);
      parts.push(this.comments.beside(endOf(link.consequent), start), line, this.comments.aboveWord(start, ["else"]));
      const next = alternative[0];
      // A comment keeps the `begin … end` around it, and one that follows `else` keeps the `if` off that line.
      const isWrapped = asWritten(link.alternative) !== link.alternative;
      const isInterrupted = this.comments.anyBefore(isWrapped ? endOf(link.alternative) : start);
      if (alternative.length > 1 || next.kind !== "if" || isInterrupted) {
        const isShort = link === node && alternative.length === 1 && plainBody(link.consequent).length <= 1;
        return group([parts, this.governed("else", link.alternative), breakIf(!isShort)]);
      }
      parts.push(breakParent);
      link = next;
    }
  }

  private arm(node: T.GuardedArm | T.CaseArm, limit?: number): Doc {
    const guard =
      node.kind === "guardedArm" ? this.test(node.test) : node.values.length > 0 ? this.list(node.values) : "else";
    const opening = this.comments.afterHeading(startOf(node.body));
    const body = this.shown(node.body);
    // A comment after the last statement does not force the arm onto several lines.
    const end = endOf(node.body);
    const code = group([guard, " ", this.sign("→"), opening, indent([line, this.sequence(body, end)])]);
    return [code, this.comments.beside(end, limit)];
  }

  private arms(arms: readonly (T.GuardedArm | T.CaseArm)[], end?: number): Doc {
    const parts = arms.map((arm, i) => {
      const bar = i > 0 ? [hardline, this.comments.aboveWord(arm.span?.start), this.sign("▯"), " "] : "";
      const code = this.arm(arm, arms[i + 1]?.span?.start ?? end);
      return [bar, arm.kind === "caseArm" ? indent(code) : code];
    });
    return [parts, indent(this.comments.below(end))];
  }

  private loop(node: T.Loop): Doc {
    const end = node.span?.end;
    switch (node.kind) {
      case "while":
        return this.governed(["while ", this.test(node.test), " do"], node.body);
      case "for": {
        const range = [this.test(node.from), " ", node.direction, " ", this.test(node.to)];
        return this.governed(["for ", node.name, " := ", range, " do"], node.body);
      }
      case "repeat":
        return group(["repeat", this.inner(node.body, end), line, "until ", this.test(node.test)]);
      case "guardedLoop":
        return group(["do ", this.arms(node.arms, end), line, "od"]);
    }
  }

  private statement(node: T.Statement): Doc {
    switch (node.kind) {
      case "block":
        return this.block(node);
      case "assign": {
        const targets = node.chained
          ? join(
              " := ",
              node.targets.map((target) => this.expression(target)),
            )
          : this.list(node.targets);
        return [targets, " := ", this.list(node.values)];
      }
      case "push":
        return [node.name, ` ${this.sign("⇐")} `, this.parts(node.values)];
      case "pop":
        return [this.parts(node.targets), ` ${this.sign("⇐")} `, node.name];
      case "clear":
        return `${node.name} := empty`;
      case "if":
        return this.choice(node);
      case "while":
      case "repeat":
      case "for":
      case "guardedLoop": {
        if (node.notes.length === 0) return this.loop(node);
        const notes = node.notes.map((note) => [this.item(note, ""), hardline]);
        const keyword = this.comments.aboveWord(this.afterKeyword(node), ["while", "repeat", "for", "do"]);
        return [notes, keyword, this.loop(node)];
      }
      case "guardedIf":
        return group(["if ", this.arms(node.arms, node.span?.end), line, "fi"]);
      case "case": {
        const first = node.arms[0]?.span?.start;
        const heading = ["case ", this.test(node.subject), " of", this.comments.afterHeading(first)];
        const arms = [hardline, this.comments.above(first), " ".repeat(this.sign("▯").length + 1)];
        return [heading, indent([arms, this.arms(node.arms, node.span?.end)]), hardline, "end"];
      }
      case "invoke":
        return node.args.length > 0 ? [node.name, this.tuple(node.args)] : node.name;
      case "label":
        return `${node.name}:`;
      case "goto":
        return `goto ${node.name}`;
      case "return":
      case "print":
        return node.values.length > 0 ? [node.kind, " ", this.list(node.values)] : node.kind;
      case "assert":
        return ["assert ", this.expression(node.test)];
      case "skip":
        return "skip";
    }
  }

  /** Where the first part of a loop begins. */
  private afterKeyword(node: T.Loop): number | undefined {
    if (node.kind === "repeat") return startOf(node.body);
    return (node.kind === "while" ? node.test : node.kind === "for" ? node.from : node.arms[0]).span?.start;
  }

  /** One item of a stack. */
  private parts(nodes: readonly T.Expression[]): Doc {
    return nodes.length === 1 ? this.expression(nodes[0]) : this.tuple(nodes);
  }
}
