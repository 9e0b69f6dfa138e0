/** What a report says, in any format. Its texts are users' texts, and each format must escape them. */
import { type Derivation, evidenceOf, type Step } from "../derive/derivation.js";
import { Folder } from "../derive/record/folder.js";
import { type DerivationRecord, recordOf } from "../derive/record/record.js";
import { weakest } from "../evidence/obligation.js";
import { oneLine } from "./printable.js";
import { selectSteps } from "./selection.js";

export type Listings = "full" | "changes";

export interface Section {
  /** Says which steps were left out just before this one. */
  readonly omission?: string;
  readonly step: Step;
  /** What its listing is compared with: the step shown before it or, failing that, the step before it. */
  readonly base?: Step;
}

export interface Outline {
  readonly derivation: Derivation;
  readonly record: DerivationRecord;
  /** As prose. */
  readonly title: string;
  /** The script's name or else the source's, with no folder. */
  readonly fileName: string;
  readonly listings: Listings;
  readonly sections: readonly Section[];
  /** Says which steps were left out after the last section. */
  readonly omission?: string;
  /** Why the derivation stops short, if it does. */
  readonly refusal?: string;
}

/** A reader must not take the steps that are shown for all there are. */
function omissionOf(steps: readonly Step[]): string | undefined {
  const taken = steps.filter(({ number }) => number > 0);
  if (taken.length === 0) return undefined;
  const rules = [...new Set(taken.map(({ rule }) => rule))].join(", ");
  const evidence = weakest(taken.map((step) => step.evidence));
  const [first, last] = [taken[0].number, taken[taken.length - 1].number];
  return first === last
    ? `Step ${first} is not shown (${rules}; ${evidence}).`
    : `Steps ${first} to ${last} are not shown (${rules}; weakest evidence: ${evidence}).`;
}

export function outlineOf(derivation: Derivation, tool: string, listings: Listings, selection?: string): Outline {
  const { steps, script, source } = derivation;
  const shown = selectSteps(derivation, selection);
  const after = (step?: Step): number => (step ? step.number + 1 : 0);
  const record = recordOf(derivation, tool);
  const { refused } = record;
  return {
    derivation,
    record,
    title: `A derivation of \`${steps[0].program.name}\``,
    fileName: new Folder(derivation).nameOf(script ?? source),
    listings,
    sections: shown.map((step, i) => ({
      omission: omissionOf(steps.slice(after(shown[i - 1]), step.number)),
      step,
      base: shown[i - 1] ?? steps[step.number - 1],
    })),
    omission: omissionOf(steps.slice(after(shown.at(-1)))),
    refusal: refused && `The derivation stops short at ${refused.rule}: ${oneLine(refused.reason.split("\n")[0])}`,
  };
}

/** What every document says of the derivation as a whole, before the hash. */
export function factsOf({ derivation, record, fileName }: Outline): [label: string, value: string][] {
  const count = derivation.steps.length - 1;
  const source = record.source.name;
  return [
    ["Source", derivation.script ? `${source}, by the script ${fileName}` : source],
    ["Steps", derivation.refused ? `${count}, and then a refusal` : String(count)],
    ["Weakest evidence", count === 0 ? "none is needed, for there are no steps" : evidenceOf(derivation)],
    ["Made by", record.tool],
  ];
}

export const REPLAY_ADVICE =
  "The hash is that of the record which `derivant derive --json` writes. `derivant replay` checks every step of it again.";
