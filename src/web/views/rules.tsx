/** The rules for the selection. They are listed at once, and each is then tried in the background. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Offer, Offers } from "../engine/offers.js";
import type { Advance, Application, Place, Problem } from "../engine/protocol.js";
import { apply, openForm, searchFromHere, trialKey, tryOut } from "../page/actions.js";
import { lanes, problemIn } from "../page/lanes.js";
import { setState, type State } from "../page/store.js";
import { currentStep, type WorkStep } from "../page/work.js";
import { Badge, Waiting, Words } from "./parts.js";

interface Candidate extends Application {
  /** The rule itself named the place. Otherwise it is the selection, at which the rule is only tried. */
  readonly isProposed: boolean;
}

const samePlace = (a: Place, b: Place): boolean => a.nodes.join() === b.nodes.join();

/** In the order in which they are tried. */
function candidatesOf({ rules, selected, isWhole }: Offers): Candidate[] {
  const unaided = rules.filter(({ isSteered }) => !isSteered);
  const others = unaided.filter(({ places }) => !isWhole && !places.some((place) => samePlace(place, selected)));
  return [
    ...unaided.flatMap(({ name, places }) => places.map((place) => ({ rule: name, place, isProposed: true }))),
    ...others.map(({ name }) => ({ rule: name, place: selected, isProposed: false })),
  ];
}

/** Tries each candidate in turn, and tells of those on which the engine itself failed. */
function usePreviews(step: WorkStep, offers: Offers | undefined): ReadonlyMap<string, Problem> {
  const [failures, setFailures] = useState<ReadonlyMap<string, Problem>>(new Map());
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    void (async () => {
      for (const candidate of offers ? candidatesOf(offers) : []) {
        if (signal.aborted) return;
        await tryOut(step, candidate, lanes.previews, { signal }).catch((error: unknown) => {
          if (!signal.aborted) setFailures((known) => new Map(known).set(trialKey(step, candidate), problemIn(error)));
        });
      }
    })();
    return () => controller.abort();
  }, [offers, step.number]);
  return failures;
}

/** The code of a place as it would be written by itself. */
function fragmentAt(text: string, { range: { from, to } }: Place): string {
  const indentation = /^ */.exec(text.slice(text.lastIndexOf("\n", from - 1) + 1))![0];
  return text.slice(from, to).replaceAll(`\n${indentation}`, "\n");
}

function steer(rule: string, { selected, isWhole }: Offers, text: string): void {
  if (rule !== "replacement") openForm({ rule, place: selected });
  else if (isWhole) setState({ notice: { text: "First select the code to replace." } });
  else openForm({ rule, place: selected, args: { by: fragmentAt(text, selected) } });
}

function Selection({ offers: { selected, surroundings, isWhole } }: { offers: Offers }): JSX.Element {
  const wider = surroundings.findLast(({ range }) => range.from < selected.range.from || range.to > selected.range.to);
  const widen = (): void => setState({ selection: wider && wider.nodes[0] !== 0 ? wider.range : undefined });
  return (
    <header class="selection">
      <h3>Rules for {isWhole ? selected.label : <code>{selected.label}</code>}</h3>
      {!isWhole && (
        <button aria-keyshortcuts="W" onClick={widen}>
          Widen
        </button>
      )}
    </header>
  );
}

function Fit({ candidate, trial, isShown }: { candidate: Candidate; trial?: Advance; isShown: boolean }): JSX.Element {
  const { rule, place } = candidate;
  const next = trial?.steps.at(0);
  const name = `${rule} at ${place.label}`;
  return (
    <li class={isShown ? "shown" : undefined} aria-busy={!next}>
      <button
        class="offer"
        aria-label={`Preview ${name}`}
        aria-pressed={isShown}
        onClick={() => setState({ draft: isShown ? undefined : { rule, place } })}
      >
        <span class="name">{rule}</span>
        {next && next.evidence !== "proved" && <Badge evidence={next.evidence} />}
        <span class="detail">
          {place.nodes[0] !== 0 && `${place.line}: `}
          {place.label}
        </span>
      </button>
      <button aria-label={`Apply ${name}`} onClick={() => void apply({ rule, place })}>
        Apply
      </button>
    </li>
  );
}

function Misfit({ offer, reasons }: { offer: Offer; reasons: readonly string[] }): JSX.Element {
  const form = `nothing here has the form \`${offer.schema.split("⟹")[0].trim()}\``;
  return (
    <>
      <dt title={offer.summary}>{offer.name}</dt>
      {(reasons.length > 0 ? [...new Set(reasons)] : [form]).map((reason) => (
        <dd>
          <Words text={reason} />
        </dd>
      ))}
    </>
  );
}

interface Props {
  readonly state: State;
  readonly offers?: Offers;
  readonly isUnreadable: boolean;
}

export function Rules({ state: { work, trials, draft }, offers, isUnreadable }: Props): JSX.Element {
  const step = currentStep(work);
  const failures = usePreviews(step, offers);
  const [explains, setExplains] = useState(false);
  // The last list stays, out of reach, for the moment that the next one takes.
  const [last, setLast] = useState<{ step: WorkStep; offers: Offers } | undefined>(undefined);
  useEffect(() => offers && setLast({ step, offers }), [offers]);
  const shown = offers ? { step, offers } : isUnreadable ? undefined : last;

  const tried = (shown ? candidatesOf(shown.offers) : []).map((candidate) => {
    const key = trialKey(shown!.step, candidate);
    const trial = trials.get(key);
    return { candidate, trial, result: trial?.steps.at(0)?.text, refusal: trial ? trial.refused : failures.get(key) };
  });
  const fits = tried.filter(({ candidate, result, refusal }, i) => {
    const repeats = tried
      .slice(0, i)
      .some((other) => other.candidate.rule === candidate.rule && other.result === result);
    return result === undefined ? candidate.isProposed && !refusal : !repeats;
  });
  const rules = shown?.offers.rules ?? [];
  const misfits = rules.filter(
    ({ name, isSteered }) => !isSteered && !fits.some(({ candidate }) => candidate.rule === name),
  );
  const reasonsFor = ({ name, places }: Offer): string[] =>
    tried.flatMap(({ candidate: { rule, place, isProposed }, refusal }) => {
      if (rule !== name || !refusal || (!isProposed && places.length > 0)) return [];
      return isProposed && place.nodes[0] !== 0 ? `at \`${place.label}\`: ${refusal.message}` : refusal.message;
    });
  const unlisted = rules.reduce((sum, offer) => sum + offer.unlisted, 0);

  return (
    <aside
      class="rules"
      aria-label="Rules"
      aria-busy={!offers || tried.some(({ trial, refusal }) => !trial && !refusal)}
    >
      <button class="primary search" disabled={isUnreadable} onClick={() => void searchFromHere()}>
        Search from here
      </button>
      {isUnreadable && <p class="quiet">The rules will be listed once the program can be read.</p>}
      {shown && (
        <div
          class={offers ? undefined : "stale"}
          aria-disabled={!offers}
          onClickCapture={(event) => offers || event.stopPropagation()}
        >
          <Selection offers={shown.offers} />
          <ul class="offers">
            {fits.map(({ candidate, trial }) => (
              <Fit
                key={`${candidate.rule} ${candidate.place.nodes}`}
                {...{ candidate, trial }}
                isShown={draft?.rule === candidate.rule && samePlace(draft.place, candidate.place)}
              />
            ))}
          </ul>
          {fits.some(({ trial }) => !trial) && <Waiting>Trying the dashed ones</Waiting>}
          {fits.length === 0 && <p class="quiet">No rule fits here unaided.</p>}
          {unlisted > 0 && <p class="quiet">Select less to see {unlisted} more.</p>}
          <h3>With your own code</h3>
          <div class="steered">
            {rules
              .filter(({ isSteered }) => isSteered)
              .map(({ name, summary }) => (
                <button
                  title={summary}
                  aria-keyshortcuts={name === "replacement" ? "R" : undefined}
                  onClick={() => steer(name, shown.offers, step.text)}
                >
                  {name}
                </button>
              ))}
          </div>
          <details class="misfits" open={explains} onToggle={(event) => setExplains(event.currentTarget.open)}>
            <summary>Why {misfits.length} others do not fit</summary>
            <dl>
              {misfits.map((offer) => (
                <Misfit offer={offer} reasons={reasonsFor(offer)} />
              ))}
            </dl>
          </details>
        </div>
      )}
    </aside>
  );
}
