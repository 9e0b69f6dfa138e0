/**
 * Random well-typed programs over the whole language, as source text with inputs. Every one ends, and most runs are
 * free of faults. A program is read off a list of choices in which 0 is always the simplest, so failures shrink.
 *
 *   fc.assert(fc.property(programs(), ({ source, inputs }) => …), { seed: 1 })
 */
import fc from "fast-check";
import type { Inputs } from "../../src/run/outcome.js";
import type { ScalarType } from "../../src/syntax/tree.js";

export interface ProgramOptions {
  /** How many in a hundred of the indices, divisors, pops and the like are left unguarded. */
  readonly risk?: number;
  /** Whether literals and inputs may be near or past 2^31 and 2^53. */
  readonly largeIntegers?: boolean;
  /** The deepest nesting of statements. */
  readonly depth?: number;
}

export interface Generated {
  readonly source: string;
  readonly inputs: readonly Inputs[];
}

/** A dimension is `symbol`, or a lower bound and a length of at least 1. */
type Dimension = "symbol" | { low: string; length: string };

interface Scope {
  scalars: { name: string; type: ScalarType; fixed?: boolean }[];
  arrays: { name: string; type: ScalarType; dimensions: Dimension[]; fixed?: boolean }[];
  stacks: { name: string; items: ScalarType[] }[];
  /** One that has `fuel` is being defined, and may call itself with less of it. */
  routines: { name: string; parameters: (ScalarType | "text")[]; results: ScalarType[]; fuel?: string }[];
  /** Those that lie ahead, so that a jump to one cannot loop. */
  labels: string[];
  results: ScalarType[];
}

const TYPES: ScalarType[] = ["integer", "integer", "integer", "symbol", "boolean"];
const LARGE = ["2147483647", "4294967296", "94906267", "9007199254740991", "9007199254740993", "10000000000000000000"];

class Writer {
  private position = 0;
  private serial = 0;

  constructor(
    private readonly choices: readonly number[],
    private readonly options: Required<ProgramOptions>,
  ) {}

  private below(limit: number): number {
    return (this.choices[this.position++] ?? 0) % Math.max(limit, 1);
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** Falsy options are those that the scope does not allow. */
  private oneOf(...options: (false | undefined | 0 | (() => string))[]): string {
    return this.pick(options.filter((option) => typeof option === "function"))();
  }

  private times<Item>(least: number, most: number, make: () => Item): Item[] {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }

  private risky(): boolean {
    return this.below(100) >= 100 - this.options.risk;
  }

  private fresh(stem: string): string {
    return `${stem}${++this.serial}`;
  }

  private literal(type: ScalarType): string {
    if (type === "boolean") return this.pick(["false", "true"]);
    if (type === "symbol") return this.pick(["'a'", "'b'", "'c'", "'σ'"]);
    if (this.options.largeIntegers && this.below(12) === 11) return this.pick(LARGE);
    return this.pick(["0", "1", "2", "3", "7", "(-1)", "(-4)"]);
  }

  private entry(array: Scope["arrays"][number], scope: Scope, depth: number): string {
    const indices = array.dimensions.map((dimension) => {
      if (dimension === "symbol") return this.expression("symbol", scope, depth);
      const index = this.expression("integer", scope, depth);
      return this.risky() ? index : `${dimension.low} + ${index} mod ${dimension.length}`;
    });
    return `${array.name}[${indices.join(", ")}]`;
  }

  private call(routine: Scope["routines"][number], scope: Scope, depth: number): string {
    const args = routine.parameters.map((type) => (type === "text" ? "p" : this.expression(type, scope, depth)));
    return `${routine.name}(${[routine.fuel ? `${routine.fuel} - 1` : this.below(3), ...args].join(", ")})`;
  }

  private expression(type: ScalarType, scope: Scope, depth: number): string {
    const part = (of: ScalarType): string => this.expression(of, scope, depth - 1);
    const scalars = scope.scalars.filter((scalar) => scalar.type === type);
    const variable = (): string => this.pick(scalars).name;
    if (depth <= 0) return this.oneOf(() => this.literal(type), variable, variable);
    const arrays = scope.arrays.filter((array) => array.type === type);
    const functions = scope.routines.filter(({ results }) => results.length === 1 && results[0] === type);
    const quantified = (quantifier: string): string => {
      const name = this.fresh("q");
      const inner = { ...scope, scalars: [...scope.scalars, { name, type: "integer" as const, fixed: true }] };
      return `(${quantifier} ${name} in ${this.below(2)}..${part("integer")} mod 4: ${this.expression("boolean", inner, depth - 1)})`;
    };
    const comparison = (of: ScalarType) => (): string => {
      const comparators = of === "boolean" ? ["=", "≠"] : ["=", "≠", "<", "≤", ">", "≥"];
      const links = this.times(1, this.below(4) === 3 ? 2 : 1, () => `${this.pick(comparators)} ${part(of)}`);
      return `(${part(of)} ${links.join(" ")})`;
    };
    const divisor = (): string =>
      this.risky()
        ? part("integer")
        : this.oneOf(
            () => this.pick(["2", "3", "(-3)"]),
            () => `(abs(${part("integer")}) + 1)`,
          );
    const ownForms = {
      symbol: [],
      integer: [
        () => `(${part(type)} + ${part(type)})`,
        () => `(${part(type)} - ${part(type)})`,
        () => `(${variable()} + 1)`,
        () => `(${part(type)} * ${part(type)})`,
        () => `(${part(type)} ${this.pick(["div", "mod"])} ${divisor()})`,
        () =>
          this.oneOf(
            () => `(-${variable()})`,
            () => `abs(${part(type)})`,
            () => `${this.pick(["min", "max"])}(${this.times(2, 3, () => part(type)).join(", ")})`,
            () => quantified("count"),
          ),
      ],
      boolean: [
        comparison("integer"),
        comparison("integer"),
        comparison("symbol"),
        () => `(${part(type)} ${this.pick(["and", "or", "implies"])} ${part(type)})`,
        () =>
          this.oneOf(
            () => `(not ${part(type)})`,
            comparison("boolean"),
            () => quantified(this.pick(["all", "some"])),
            scope.stacks.length && (() => `(${this.pick(scope.stacks).name} ${this.pick(["empty", "not empty"])})`),
          ),
      ],
    }[type];
    return this.oneOf(
      () => this.literal(type),
      variable,
      ...ownForms,
      arrays.length && (() => this.entry(this.pick(arrays), scope, depth - 1)),
      functions.length && (() => this.call(this.pick(functions), scope, depth - 1)),
      this.below(3) === 2 && (() => `(if ${part("boolean")} then ${part(type)} else ${part(type)})`),
    );
  }

  /** Different variables or arrays, one of each type asked for, or `undefined` if the scope has too few. */
  private places(types: readonly ScalarType[], scope: Scope): string[] | undefined {
    const free = [...scope.scalars, ...scope.arrays].filter((target) => !target.fixed);
    const places: string[] = [];
    for (const type of types) {
      const target = this.pick(free.filter((candidate) => candidate.type === type));
      if (!target) return undefined;
      free.splice(free.indexOf(target), 1);
      places.push("dimensions" in target ? this.entry(target, scope, 1) : target.name);
    }
    return places;
  }

  private simpleStatement(scope: Scope): string {
    const values = (types: readonly ScalarType[]): string =>
      types.map((type) => this.expression(type, scope, 2)).join(", ");
    const tuple = (text: string, width: number): string => (width > 1 ? `(${text})` : text);
    const into = (types: ScalarType[], write: (places: string[]) => string): string => {
      const places = this.places(types, scope);
      return places ? write(places) : "skip";
    };
    const assign = (types: ScalarType[]): string => into(types, (places) => `${places.join(", ")} := ${values(types)}`);
    const someTypes = (): ScalarType[] => this.times(1, 2, () => this.pick(TYPES));
    const stack = this.pick(scope.stacks);
    const routine = this.pick(scope.routines);
    const push = stack && (() => `${stack.name} ⇐ ${tuple(values(stack.items), stack.items.length)}`);
    const pop = (): string =>
      into(stack.items, (places) => {
        const text = `${tuple(places.join(", "), places.length)} ⇐ ${stack.name}`;
        return this.risky() ? text : `if ${stack.name} not empty then ${text}`;
      });
    const call = (): string =>
      routine.results.length > 0 && this.below(4) < 3
        ? into(routine.results, (places) => `${places.join(", ")} := ${this.call(routine, scope, 1)}`)
        : this.call(routine, scope, 1);
    return this.oneOf(
      () => assign(["integer"]),
      () => assign([this.pick(TYPES)]),
      () => assign(["integer", ...someTypes()]),
      () => `print ${values(someTypes())}`,
      push,
      push,
      stack && pop,
      routine && call,
      routine && call,
      scope.labels.length && (() => `if ${values(["boolean"])} then goto ${this.pick(scope.labels)}`),
      () =>
        this.oneOf(
          () => "skip",
          () => into(["integer", "integer"], (places) => `${places.join(" := ")} := ${values(["integer"])}`),
          () => `assert ${values(["boolean"])}${this.risky() ? "" : " or m ≥ 1"}`,
          () => `if ${values(["boolean"])} then return ${values(scope.results)}`,
          () =>
            `print ${this.pick(scope.arrays.filter((array) => array.name[0] !== "s" && !array.dimensions.includes("symbol"))).name}`,
          stack && (() => `${stack.name} := empty`),
        ),
    );
  }

  private statement(scope: Scope, depth: number): string {
    if (depth <= 0 || this.below(5) < 2) return this.simpleStatement(scope);
    const test = (): string => this.expression("boolean", scope, 2);
    const body = (inner = scope): string => this.sequence(inner, depth - 1);
    /** A loop on a counter that nothing else assigns. */
    const counted = (write: (i: string, inner: Scope) => string) => (): string => {
      const name = this.fresh("i");
      const inner = { ...scope, scalars: [...scope.scalars, { name, type: "integer" as const, fixed: true }] };
      return `begin integer ${name}; ${name} := 0; ${write(name, inner)} end`;
    };
    const forLoop = (): string => {
      const name = this.fresh("i");
      const inner = { ...scope, scalars: [...scope.scalars, { name, type: "integer" as const, fixed: true }] };
      const ends = [
        this.pick(["1", "0"]),
        this.oneOf(
          () => "m",
          () => `${this.expression("integer", scope, 1)} mod 4`,
        ),
      ];
      const range = this.below(2) ? `${ends[1]} downto ${ends[0]}` : `${ends[0]} to ${ends[1]}`;
      return `for ${name} := ${range} do begin ${body(inner)} end`;
    };
    const caseOf = (): string => {
      const [type, arms] = this.pick([
        ["integer", ["0", "1, 2"]],
        ["symbol", ["'a'", "'b', c"]],
      ] as const);
      const all = [...arms, ...(this.risky() ? [] : ["else"])].map((values) => `${values} → ${body()}`);
      return `case ${this.expression(type, scope, 1)} of ${all.join(" ▯ ")} end`;
    };
    const jumpLoop = (i: string, inner: Scope): string => {
      const [top, middle] = [this.fresh("L"), this.fresh("L")];
      const entry = this.below(3) === 2 ? `if ${test()} then goto ${middle}; ` : "";
      return `${entry}${top}: ${body(inner)}; ${middle}: ${i} := ${i} + 1; if ${i} < 3 then goto ${top}`;
    };
    return this.oneOf(
      () => `if ${test()} then begin ${body()} end`,
      () => `if ${test()} then begin ${body()} end else begin ${body()} end`,
      forLoop,
      counted((i, inner) => `while ${i} < 3 and (${i} = 0 or ${test()}) do begin ${i} := ${i} + 1; ${body(inner)} end`),
      () => this.block(scope, depth - 1),
      () =>
        this.oneOf(
          counted((i, inner) => `repeat ${body(inner)}; ${i} := ${i} + 1 until ${i} ≥ 3 or ${test()}`),
          counted(
            (i, inner) =>
              `{invariant ${i} ≥ 0} do ${i} < 3 and ${test()} → ${i} := ${i} + 1; ${body(inner)} ▯ ${i} < 2 → ${i} := ${i} + 2 od`,
          ),
          counted(jumpLoop),
          () => `if ${test()} → ${body()} ▯ ${this.risky() ? test() : "true"} → ${body()} fi`,
          caseOf,
        ),
    );
  }

  private sequence(scope: Scope, depth: number, most = 3): string {
    const statements = (inner: Scope): string => this.times(1, most, () => this.statement(inner, depth)).join(";\n");
    if (this.below(6) < 5) return statements(scope);
    const label = this.fresh("L");
    return `${statements({ ...scope, labels: [...scope.labels, label] })};\n${label}: ${this.statement(scope, 0)}`;
  }

  private array(scope: Scope): [declaration: string, initialization: string] {
    const [name, type] = [this.fresh("A"), this.pick(TYPES)];
    const dimensions = this.times(1, 2, () =>
      this.pick<Dimension>([{ low: "1", length: "m" }, { low: "0", length: "3" }, { low: "k", length: "2" }, "symbol"]),
    );
    const bounds = dimensions.map((d) => (d === "symbol" ? d : `${d.low}:${d.low} + ${d.length} - 1`));
    const value = this.expression(type, { ...scope, scalars: scope.scalars.filter((s) => s.fixed), routines: [] }, 1);
    const declaration = `${type} array ${name}[${bounds.join(", ")}]`;
    scope.arrays.push({ name, type, dimensions });
    if (this.risky()) return [`${declaration};`, ""];
    const [first] = dimensions;
    if (dimensions.length > 1 || first === "symbol" || this.below(2) === 0) return [`${declaration} := ${value};`, ""];
    return [`${declaration};`, `for e := ${bounds[0].replace(":", " to ")} do ${name}[e] := ${this.literal(type)};`];
  }

  private routine(scope: Scope, depth: number): string {
    const results = this.pick<ScalarType[]>([[], ["integer"], ["integer"], [this.pick(TYPES)], ["integer", "boolean"]]);
    const [name, fuel] = [this.fresh(results.length > 0 ? "f" : "P"), this.fresh("d")];
    const parameters = this.times(0, 2, () => this.pick([...TYPES, "text" as const]));
    const inner: Scope = { ...structuredClone(scope), labels: [], results };
    inner.scalars.push({ name: fuel, type: "integer", fixed: true });
    const header = parameters.map((type) => {
      const own = this.fresh(type === "text" ? "s" : "x");
      if (type !== "text") inner.scalars.push({ name: own, type });
      else inner.arrays.push({ name: own, type: "symbol", dimensions: [{ low: "1", length: "m" }], fixed: true });
      return type === "text" ? `symbol ${own}[]` : `${type} ${own}`;
    });
    const returns = (): string => `return ${results.map((type) => this.expression(type, inner, 1)).join(", ")}`;
    const base = `if ${fuel} ≤ 0 then ${returns()}`;
    const contract = this.below(5) === 4 ? `requires ${this.risky() ? `${fuel} > 0` : "p[1] = p[1]"};` : "";
    inner.routines.push({ name, parameters, results, fuel });
    const body = this.below(2) ? this.block(inner, depth) : this.sequence(inner, depth);
    const last = results.length === 0 || this.risky() ? this.statement(inner, 0) : returns();
    scope.routines.push({ name, parameters, results });
    const signature = `${results.length > 0 ? "function" : "procedure"} ${name}(${[`integer ${fuel}`, ...header].join(", ")})`;
    return `${signature}; ${contract}\nbegin ${base};\n${body};\n${last} end;`;
  }

  private block(outer: Scope, depth: number, isMain = false): string {
    const scope = structuredClone(outer);
    const declarations: string[] = [];
    const start: string[] = [];
    this.times(0, 2, () => {
      const [declaration, initialization] = this.array({ ...scope, stacks: [] });
      declarations.push(declaration);
      start.push(initialization);
    });
    // Some take an outer variable's name, which they hide.
    for (const name of new Set(this.times(0, 2, () => this.pick([this.fresh("y"), "u", "w"])))) {
      const type = name.length === 1 ? "integer" : this.pick(TYPES);
      declarations.push(`${type} ${name};`);
      if (!this.risky()) start.push(`${name} := ${this.literal(type)};`);
      scope.scalars.push({ name, type });
    }
    this.times(0, 1, () => {
      const stack = { name: this.fresh("S"), items: this.times(1, 2, () => this.pick(TYPES)) };
      declarations.push(`stack ${stack.name};`);
      start.push(`${stack.name} ⇐ (${stack.items.map((type) => this.literal(type)).join(", ")});`);
      scope.stacks.push(stack);
    });
    if (depth > 0) this.times(0, isMain ? 2 : 1, () => declarations.push(this.routine(scope, depth - 1)));
    if (isMain) start.push("u, w, z, ok := k, 1, c, b;");
    const body = this.sequence(scope, depth, isMain ? 5 : 3);
    const end = isMain ? `;\nprint u, w, z, ok;\nreturn ${this.expression(scope.results[0], scope, 2)}` : "";
    return `begin\n${[...declarations, ...start].filter(Boolean).join("\n")}\n${body}${end}\nend`;
  }

  program(): string {
    const scalars = (fixed: boolean, types: Record<string, ScalarType>): Scope["scalars"] =>
      Object.entries(types).map(([name, type]) => ({ name, type, fixed }));
    const scope: Scope = {
      scalars: [
        ...scalars(false, { u: "integer", w: "integer", z: "symbol", ok: "boolean" }),
        ...scalars(true, { m: "integer", n: "integer", k: "integer", c: "symbol", b: "boolean" }),
      ],
      arrays: [
        { name: "p", type: "symbol", dimensions: [{ low: "1", length: "m" }], fixed: true },
        { name: "v", type: "integer", dimensions: [{ low: "0", length: "n" }], fixed: true },
      ],
      stacks: [],
      routines: [],
      labels: [],
      results: [this.pick(TYPES)],
    };
    const header = "algorithm sample(symbol p[1:m], v[0:n - 1], k, symbol c, boolean b);\nrequires m ≥ 1 and n ≥ 1;";
    return `${header}\n${this.block(scope, this.options.depth, true)}\n`;
  }
}

export function programs(options: ProgramOptions = {}): fc.Arbitrary<Generated> {
  const settings = { risk: 1, largeIntegers: false, depth: 2, ...options };
  const small = fc.bigInt({ min: -3n, max: 6n });
  const large = fc.constantFrom(...LARGE.flatMap((digits) => [BigInt(digits), -BigInt(digits)]));
  const integer = settings.largeIntegers ? fc.oneof(small, small, small, large) : small;
  const symbol = fc.constantFrom("a", "b", "c", "σ");
  const inputs = fc.record(
    {
      p: fc.string({ unit: symbol, minLength: 1, maxLength: 4 }),
      v: fc.array(integer, { minLength: 1, maxLength: 4 }),
      k: integer,
      c: symbol,
      b: fc.boolean(),
    },
    { noNullPrototype: true },
  );
  const source = fc
    .noBias(fc.array(fc.nat(359_999), { maxLength: 600, size: "max" }))
    .map((choices) => new Writer(choices, settings).program());
  return fc.record({ source, inputs: fc.array(inputs, { minLength: 3, maxLength: 3 }) }, { noNullPrototype: true });
}
