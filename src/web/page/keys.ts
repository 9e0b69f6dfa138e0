/** The keys that work anywhere on the page, except while typing. */
import { cancelJob, goTo, redo, searchFromHere, undo } from "./actions.js";
import { getState, setState, VIEWS } from "./store.js";
import { childrenOf, currentStep, stepOf } from "./work.js";

export const KEYS: readonly (readonly [keys: string, does: string])[] = [
  ["J  K", "the next step, the step before"],
  ["↑  ↓", "in the tree: the row above, the row below"],
  ["←  →", "in the tree: the step before, the next step"],
  ["Delete", "in the tree: remove the step and those after it"],
  ["T  C  A", "go to the tree, to the code, to the rules"],
  ["Shift+arrows", "in the code: select"],
  ["W", "widen the selection"],
  ["R", "replace the selection"],
  ["S", "search from here"],
  ["Ctrl+Enter", "apply the step that is being previewed"],
  ["Escape", "cancel the work in progress, close the preview, or clear the selection"],
  ["1  2  3", "the step, the run, the cost"],
  ["Ctrl+Z  Ctrl+Shift+Z", "undo, redo"],
  ["Ctrl+O  Ctrl+S", "open, save"],
  ["?", "these keys"],
];

export function stepBy(direction: 1 | -1): void {
  const { work } = getState();
  goTo(direction > 0 ? childrenOf(work, work.current)[0] : stepOf(work, currentStep(work).parent));
}

const element = (selector: string): HTMLElement | null => document.querySelector(selector);

/** A control names its own key, so the key does what a click does, and only while a click could. */
const press = (key: string) => (): void => element(`[aria-keyshortcuts="${key}"]`)?.click();

function escape(): void {
  const { job, draft, selection } = getState();
  if (job) cancelJob();
  else setState(draft ? { draft: undefined } : selection ? { selection: undefined } : { notice: undefined });
}

const ANYWHERE: Readonly<Record<string, () => void>> = {
  escape,
  "ctrl+enter": press("Control+Enter"),
  "ctrl+o": press("Control+O"),
  "ctrl+s": press("Control+S"),
};

const UNLESS_TYPING: Readonly<Record<string, () => void>> = {
  j: () => stepBy(1),
  k: () => stepBy(-1),
  t: () => element('[role="treeitem"][aria-selected="true"]')?.focus(),
  c: () => element(".pane.current .cm-content")?.focus(),
  a: () => element(".offers button")?.focus(),
  w: press("W"),
  r: press("R"),
  s: () => void searchFromHere(),
  "?": () => setState({ dialog: "keys" }),
  "ctrl+z": undo,
  "ctrl+shift+z": redo,
  "ctrl+y": redo,
  ...Object.fromEntries(VIEWS.map((view, i) => [String(i + 1), () => setState({ view })])),
};

export function onKey(event: KeyboardEvent): void {
  const { dialog, work } = getState();
  if (event.altKey || event.isComposing || dialog || work.steps.length === 0) return;
  const modifiers = event.ctrlKey || event.metaKey ? (event.shiftKey ? "ctrl+shift+" : "ctrl+") : "";
  const key = modifiers + event.key.toLowerCase();
  const field = 'input[type="text"], textarea, select, .cm-content:not([aria-readonly="true"])';
  const isTyping = event.target instanceof Element && event.target.closest(field) !== null;
  const action = ANYWHERE[key] ?? (isTyping ? undefined : UNLESS_TYPING[key]);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}
