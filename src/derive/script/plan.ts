/** Reads a script and all that it names, so that whatever cannot be read is reported before a step is taken. */
import type { Arguments, Rule, RuleParameter } from "../../rules/rule.js";
import { nameFrom, parseAt, readingsOf, textOf } from "../../rules/shared/arguments.js";
import { InputError } from "../../syntax/errors.js";
import { loadProgram } from "../../syntax/load.js";
import type { Program, Source, Span } from "../../syntax/tree.js";
import { alternatives, didYouMean } from "../../syntax/wording.js";
import type { Mention } from "../derivation.js";
import { unknownRule, usageOf } from "../rule-names.js";
import { type Locator, locatorOf } from "./locate.js";
import { parseScript } from "./parse.js";
import { type Application, type Command, COMMAND_WORDS, type Remark, type WrittenArgument } from "./script.js";

/** Gives the text of a file, or throws. The path is the script's own, with its last part replaced by what it names. */
export type ReadFile = (path: string) => string;

export interface RuleStep {
  readonly kind: "step";
  readonly span: Span;
  readonly rule: Rule;
  readonly target?: Locator;
  readonly within: readonly Locator[];
  readonly args: Arguments;
}

export type Action =
  | RuleStep
  | Remark
  | { readonly kind: "group"; readonly span: Span; readonly actions: readonly Action[] }
  | { readonly kind: "try" | "repeat" | "assume"; readonly span: Span; readonly action: Action }
  | { readonly kind: "expect"; readonly span: Span; readonly file: string; readonly program: Program }
  | { readonly kind: "search"; readonly span: Span };

export interface Plan {
  readonly script: Source;
  readonly source: Source;
  readonly mentions: readonly Mention[];
  /** For the source. */
  readonly remarks: readonly Remark[];
  /** The actions of each script, from the one that names the source to this one. */
  readonly parts: readonly (readonly Action[])[];
}

export const isScriptFile = (path: string): boolean => /\.steps$/i.test(path);

const MOST_SCRIPTS = 50;

function pathFrom(script: string, written: string): string {
  const name = written.replaceAll("\\", "/");
  const isAbsolute = /^([a-z]:)?\//i.test(name);
  const path = (isAbsolute ? name : script.replace(/[^/\\]*$/, "") + name).replace(/(?<=^|\/)(\.\/)+/g, "");
  // The command line would take this name for standard input.
  return path === "-" ? "./-" : path;
}

function checkValue({ takes }: RuleParameter, value: Span): void {
  if (takes === "name") nameFrom(value);
  else if (takes === "expression") parseAt("Expression", value);
  else if (takes === "code") readingsOf(value, ["Statements", "Expression", "Declarations", "Notes", "Contracts"]);
}

function argumentsFor(rule: Rule, { args, name }: Application): Arguments {
  const parameters = rule.parameters ?? [];
  const keywords = parameters.map(({ keyword }) => keyword);
  const usage = `write ${usageOf(rule)}`;
  const given = new Map<string, Span>();
  for (const { keyword, value } of args) {
    const word = textOf(keyword);
    const parameter = parameters.find((candidate) => candidate.keyword === word);
    if (!parameter && keywords.includes(textOf(value))) {
      throw new InputError(`\`${textOf(value)}\` needs a value`, value, usage);
    }
    if (!parameter) {
      const known = keywords.length > 0 ? `only ${alternatives(keywords.map((other) => `\`${other}\``))}` : "none";
      const message = `${rule.name} takes no argument \`${word}\`: it takes ${known}`;
      throw new InputError(message, keyword, didYouMean(word, keywords) ?? usage);
    }
    if (given.has(word)) throw new InputError(`\`${word}\` is given twice`, keyword);
    checkValue(parameter, value);
    given.set(word, value);
  }
  const missing = parameters.find(({ keyword, required }) => required && !given.has(keyword));
  if (missing) throw new InputError(`${rule.name} needs \`${missing.keyword}\`: ${missing.meaning}`, name, usage);
  return Object.fromEntries(given);
}

/** The line read as arguments, if it can be. */
function argumentsIn(command: Command): readonly WrittenArgument[] {
  if (command.kind === "continuation") return command.args;
  if (command.kind !== "apply" || !command.target || command.target.ordinal || command.within.length > 0) return [];
  return [{ keyword: command.name, value: command.target.span }, ...command.args];
}

class Planner {
  /** A definition is visible only after itself, so none can be recursive. */
  private readonly definitions = new Map<string, Action>();
  private readonly open: string[] = [];
  private readonly mentions: Mention[] = [];

  constructor(
    private readonly rules: readonly Rule[],
    private readonly read: ReadFile,
  ) {}

  plan(text: string, fileName: string): Plan {
    const { source: script, from, remarks, commands } = parseScript(text, fileName);
    const { mentions } = this;
    this.open.push(fileName);
    const origin = this.file(from);
    const actions = (): Action[] => this.actions(commands);
    if (!isScriptFile(origin.name)) {
      loadProgram(origin.text, origin.name);
      return { script, source: origin, mentions, remarks, parts: [actions()] };
    }
    if (this.open.includes(origin.name) || this.open.length >= MOST_SCRIPTS) {
      throw new InputError("the scripts start from each other in a circle", from, "let one start from a program");
    }
    const earlier = this.plan(origin.text, origin.name);
    const parts = [...earlier.parts, actions()];
    return { script, source: earlier.source, mentions, remarks: remarks.length > 0 ? remarks : earlier.remarks, parts };
  }

  private file(written: Span): Source {
    if (written.start === written.end) throw new InputError("the name of the file is empty", written);
    const name = pathFrom(written.source.name, textOf(written));
    try {
      const file = { name, text: this.read(name) };
      this.mentions.push({ at: written, file });
      return file;
    } catch (error) {
      if (error instanceof InputError) throw new InputError(error.message, written, error.hint);
      throw new InputError(`cannot read ${name}: ${error instanceof Error ? error.message : error}`, written);
    }
  }

  private actions(commands: readonly Command[]): Action[] {
    const joined: Command[] = [];
    for (const command of commands) {
      const previous = joined.at(-1);
      const longer = previous && this.continued(previous, argumentsIn(command));
      if (longer) joined[joined.length - 1] = longer;
      else joined.push(command);
    }
    return joined.map((command) => this.action(command));
  }

  /** The command with more arguments for its step, if that step's rule takes the first of them. */
  private continued(command: Command, more: readonly WrittenArgument[]): Command | undefined {
    if ("command" in command) {
      const inner = this.continued(command.command, more);
      return inner && { ...command, command: inner };
    }
    if (command.kind !== "apply" || more.length === 0) return undefined;
    const word = textOf(more[0].keyword);
    const rule = this.rules.find(({ name }) => name === textOf(command.name));
    const isKeyword = rule?.parameters?.some(({ keyword }) => keyword === word) && !this.names().includes(word);
    return isKeyword ? { ...command, args: [...command.args, ...more] } : undefined;
  }

  private action(command: Command): Action {
    const { span } = command;
    switch (command.kind) {
      case "title":
      case "prose":
      case "search":
        return command;
      case "apply":
        return this.application(command);
      case "continuation": {
        const [{ keyword, value }] = command.args;
        if (!this.names().includes(textOf(keyword))) throw unknownRule(textOf(keyword), this.names(), keyword);
        throw new InputError("this is no target", value, "a target is a name, or code in backquotes");
      }
      case "group":
        return { kind: "group", span, actions: this.actions(command.commands) };
      case "try":
      case "repeat":
      case "assume":
        return { kind: command.kind, span, action: this.action(command.command) };
      case "define": {
        const [name, action] = [textOf(command.name), this.action(command.command)];
        if (this.names().includes(name)) {
          throw new InputError(`\`${name}\` has a meaning already`, command.name, "choose another name");
        }
        this.definitions.set(name, action);
        return { kind: "group", span, actions: [] };
      }
      case "expect": {
        const { name, text } = this.file(command.file);
        return { kind: "expect", span, file: textOf(command.file), program: loadProgram(text, name) };
      }
    }
  }

  private names(): string[] {
    return [...this.rules.map(({ name }) => name), ...this.definitions.keys(), ...COMMAND_WORDS];
  }

  private application(command: Application): Action {
    const { span, target, within, args } = command;
    const name = textOf(command.name);
    const defined = this.definitions.get(name);
    if (defined && !target && within.length + args.length === 0) return defined;
    if (defined) throw new InputError(`\`${name}\` is a definition, and takes no target or arguments`, span);
    const rule = this.rules.find((candidate) => candidate.name === name);
    if (!rule) throw unknownRule(name, this.names(), command.name);
    const given = argumentsFor(rule, command);
    return {
      kind: "step",
      span,
      rule,
      target: target && locatorOf(target),
      within: within.map(locatorOf),
      args: given,
    };
  }
}

export const planScript = (text: string, fileName: string, rules: readonly Rule[], read: ReadFile): Plan =>
  new Planner(rules, read).plan(text, fileName);
