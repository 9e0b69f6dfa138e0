/** The symbols and assumptions that a symbolic run collects, and the text of a query about them. */
import { sourceName } from "../../syntax/names.js";
import type { Span } from "../../syntax/tree.js";
import { type BoundVariable, type Sort, TRUE, type Term, isAtom, symbolsIn } from "./terms.js";

/** The translation cannot express something, so nothing is proved. */
export class Unsupported extends Error {
  constructor(
    reason: string,
    readonly span?: Span,
  ) {
    super(reason);
  }
}

/** What is assumed at some moment: the latest fact, and those before it. */
export interface Facts {
  readonly fact: Term;
  readonly earlier: Facts | undefined;
}

/** That the claim holds if the facts do and the path is taken. */
export interface Goal {
  readonly facts: Facts | undefined;
  readonly reach: Term;
  readonly claim: Term;
}

interface Entry {
  readonly order: number;
  readonly declaration: string;
  /** They only define the symbol, so a query that does not mention it can leave them out. */
  readonly axioms: Term[];
}

const MOST_TEXT = 4_000_000;

export class Script {
  facts: Facts | undefined;
  /** Characters in all axioms and facts so far. */
  size = 0;
  private readonly symbols = new Map<string, Entry>();
  private readonly shared = new Map<string, unknown>();
  private readonly variables = new Set<Term>();

  /** Users' names reach the solver only as hints, cut down to ASCII letters and digits. */
  declare(hint: string, sort: Sort, parameters: readonly Sort[] = []): Term {
    const stem = sourceName(hint).replaceAll(/\W/g, "");
    const order = this.symbols.size;
    const name = `${/^[A-Za-z]/.test(stem) ? stem : `v${stem}`}.${order}`;
    this.symbols.set(name, {
      order,
      declaration: `(declare-fun ${name} (${parameters.join(" ")}) ${sort})`,
      axioms: [],
    });
    return name;
  }

  /** It is declared as a constant too: where no quantifier binds it, it stands for an arbitrary value. */
  variable(hint: string, sort: Sort = "Int"): BoundVariable {
    const name = this.declare(hint, sort);
    this.variables.add(name);
    return { name, sort };
  }

  isVariable(symbol: Term): boolean {
    return this.variables.has(symbol);
  }

  define(symbol: Term, ...axioms: Term[]): void {
    for (const axiom of axioms) if (axiom !== TRUE) this.symbols.get(symbol)!.axioms.push(this.counted(axiom));
  }

  /** A short name for a term that has no bound variable. */
  name(hint: string, sort: Sort, term: Term): Term {
    if (isAtom(term)) return term;
    return this.once(term, () => {
      const symbol = this.declare(hint, sort);
      this.define(symbol, `(= ${symbol} ${term})`);
      return symbol;
    });
  }

  /** What `make` gave the first time for this key. */
  once<Made>(key: string, make: () => Made): Made {
    if (!this.shared.has(key)) this.shared.set(key, make());
    return this.shared.get(key) as Made;
  }

  assume(fact: Term): void {
    if (fact !== TRUE) this.facts = { fact: this.counted(fact), earlier: this.facts };
  }

  /** The assertions, after all that they and the further terms mention. */
  text(assertions: readonly Term[], further: readonly Term[] = [], restate = (term: Term): Term => term): string {
    const needed = new Set<Entry>();
    const pending = [...assertions, ...further];
    while (pending.length > 0) {
      for (const symbol of symbolsIn(pending.pop()!)) {
        const entry = this.symbols.get(symbol)!;
        if (!needed.has(entry)) pending.push(...entry.axioms);
        needed.add(entry);
      }
    }
    const entries = [...needed].toSorted((a, b) => a.order - b.order);
    const asserted = [...entries.flatMap(({ axioms }) => axioms), ...assertions].map(
      (term) => `(assert ${restate(term)})`,
    );
    return [...entries.map(({ declaration }) => declaration), ...asserted].join("\n");
  }

  private counted(term: Term): Term {
    this.size += term.length;
    if (this.size > MOST_TEXT) throw new Unsupported("the conditions grow too large");
    return term;
  }
}
