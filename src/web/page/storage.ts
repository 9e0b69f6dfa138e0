/** Keeps the work in the browser, across reloads and between tabs. */
import { getState, type Kept, setState, subscribe } from "./store.js";
import type { WorkStep } from "./work.js";

const KEY = "derivant.work";
const FORMAT = 1;

const keptOf = ({ work, draft, typed = {}, inputs = {}, stamp }: Kept): Kept => ({ work, draft, typed, inputs, stamp });

/** The kept state, or nothing if the text is not one that this version wrote. */
export function parseKept(text: string): Kept | undefined {
  try {
    const kept = JSON.parse(text) as Kept & { format: number };
    const ids = new Set<number>();
    const isSound = ({ id, parent, source, text: listing, command, conditions }: WorkStep): boolean =>
      (parent === undefined ? typeof source!.text === "string" : ids.has(parent)) &&
      typeof listing === "string" &&
      typeof command === "string" &&
      Array.isArray(conditions) &&
      !ids.has(id) &&
      ids.add(id).has(id);
    const isWhole = kept.format === FORMAT && kept.work.steps.every(isSound) && ids.has(kept.work.current);
    return isWhole ? keptOf(kept) : undefined;
  } catch {
    return undefined;
  }
}

function restore(): void {
  const text = localStorage.getItem(KEY);
  if (text === null) return;
  const kept = parseKept(text);
  if (kept) return setState(kept);
  localStorage.setItem(`${KEY}.unread`, text);
  const where = `It is set aside in the browser's storage, under ${KEY}.unread.`;
  setState({ notice: { text: `This version cannot read the work that was kept. ${where}`, isError: true } });
}

export function keepWork(): void {
  let [isListening, hasWarned] = [false, false];
  const guarded = (action: () => void): void => {
    try {
      action();
    } catch {
      if (hasWarned) return;
      hasWarned = true;
      setState({ notice: { text: "The browser cannot keep this work. Save it before you leave.", isError: true } });
    }
  };
  guarded(restore);
  subscribe((now, before) => {
    const kept = keptOf(now);
    const hasChanged = Object.entries(kept).some(([key, value]) => value !== before[key as keyof Kept]);
    if (!hasChanged || isListening || now.work.steps.length === 0) return;
    guarded(() => localStorage.setItem(KEY, JSON.stringify({ format: FORMAT, ...kept })));
  });
  // Each tab takes over what another does, so that none writes over it.
  addEventListener("storage", ({ key, newValue }) => {
    const kept = key === KEY && newValue !== null ? parseKept(newValue) : undefined;
    if (!kept) return;
    const isSame = JSON.stringify(kept.work.steps) === JSON.stringify(getState().work.steps);
    isListening = true;
    setState(isSame ? { stamp: kept.stamp } : { ...kept, past: [], future: [], selection: undefined });
    isListening = false;
  });
}
