/** How a listing looks in CodeMirror: its highlighting, its changed lines and the code in focus. */
import { type EditorState, type Extension, Facet, type Range as Ranged } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { tokensOf } from "../../syntax/tokens.js";
import type { Range } from "../engine/protocol.js";

export interface Marks {
  /** Counted from 0. */
  readonly changed?: { readonly how: "added" | "removed"; readonly lines: readonly number[] };
  readonly focus?: Range;
}

export const marks = Facet.define<Marks, Marks>({ combine: ([given = {}]) => given });

export const clamped = ({ from, to }: Range, length: number): Range => ({
  from: Math.min(from, length),
  to: Math.min(to, length),
});

function highlighting({ doc }: EditorState): DecorationSet {
  const tokens = tokensOf({ name: "", text: doc.toString() }).filter(({ kind }) => kind !== "name" && kind !== "sign");
  return Decoration.set(tokens.map(({ kind, start, end }) => Decoration.mark({ class: kind }).range(start, end)));
}

/** A line that is too long goes on below, further in than it began. */
function lines(state: EditorState): DecorationSet {
  const { changed } = state.facet(marks);
  const marked = new Set(changed?.lines);
  const decorations: Ranged<Decoration>[] = [];
  for (let number = 1; number <= state.doc.lines; number++) {
    const { from, text } = state.doc.line(number);
    const attributes = { style: `--indent: ${/^ */.exec(text)![0].length}` };
    decorations.push(Decoration.line({ attributes, class: marked.has(number - 1) ? changed!.how : "" }).range(from));
  }
  return Decoration.set(decorations);
}

function focus(state: EditorState): DecorationSet {
  const { from, to } = clamped(state.facet(marks).focus ?? { from: 0, to: 0 }, state.doc.length);
  return from < to ? Decoration.set(Decoration.mark({ class: "focus" }).range(from, to)) : Decoration.none;
}

export const decorations: Extension = [
  EditorView.decorations.compute(["doc"], highlighting),
  EditorView.decorations.compute(["doc", marks], lines),
  EditorView.outerDecorations.compute(["doc", marks], focus),
];
