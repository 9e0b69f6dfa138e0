/** Code in CodeMirror, to read, to select in or to edit. */
import { defaultKeymap, history, historyKeymap, insertNewlineKeepIndent } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { tidy } from "../../syntax/tokens.js";
import type { Problem, Range } from "../engine/protocol.js";
import { clamped, decorations, type Marks, marks } from "./decorations.js";

interface Props extends Marks {
  readonly label: string;
  readonly text: string;
  /** Makes it editable. */
  readonly onEdit?: (text: string) => void;
  readonly onSelect?: (range: Range) => void;
  /** Underlined where it lies in `file`. */
  readonly problem?: Problem;
  readonly file?: string;
  readonly isFragment?: boolean;
  readonly takesFocus?: boolean;
}

const marking = new Compartment();

function extensionsFor(latest: { current: Props }): Extension {
  const { label, onEdit, isFragment } = latest.current;
  const nonce = document.querySelector<HTMLMetaElement>('meta[name="style-nonce"]')!.content;
  return [
    EditorView.cspNonce.of(nonce),
    EditorView.lineWrapping,
    // A listing that cannot be edited still has a caret, to select by keyboard.
    EditorView.contentAttributes.of({ "aria-label": label, ...(onEdit ? {} : { inputmode: "none" }) }),
    EditorState.readOnly.of(!onEdit),
    EditorView.clipboardInputFilter.of(tidy),
    isFragment ? [] : lineNumbers(),
    history(),
    keymap.of([
      { key: "Enter", run: (view) => !onEdit || insertNewlineKeepIndent(view) },
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    decorations,
    marking.of([]),
    EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
      const { from, to } = state.selection.main;
      if (docChanged) latest.current.onEdit?.(state.doc.toString());
      else if (selectionSet) latest.current.onSelect?.({ from, to });
    }),
  ];
}

/** Scrolls a listing that has a scroll bar of its own, and never the page. */
function reveal(view: EditorView, offset: number): void {
  const [{ top, bottom }, box] = [view.lineBlockAt(offset), view.scrollDOM];
  if (top < box.scrollTop || bottom > box.scrollTop + box.clientHeight) box.scrollTop = top - box.clientHeight / 2;
}

export function Listing(props: Props): JSX.Element {
  const { label, onEdit, changed, focus, problem, file, isFragment, takesFocus } = props;
  const text = onEdit ? props.text : props.text.replace(/\n$/, "");
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView | null>(null);
  const latest = useRef(props);
  latest.current = props;
  const fresh = (): EditorState => EditorState.create({ doc: text, extensions: extensionsFor(latest) });

  useLayoutEffect(() => {
    const view = (editor.current = new EditorView({ state: fresh(), parent: parent.current! }));
    if (takesFocus) view.focus();
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current!;
    const isSame = view.state.doc.toString() === text && view.state.readOnly === !onEdit;
    if (!isSame || view.contentDOM.ariaLabel !== label) view.setState(fresh());
    const place = problem?.at && problem.at.file === file ? clamped(problem.at, text.length) : undefined;
    const diagnostics = place ? [{ ...place, severity: "error" as const, message: problem!.message }] : [];
    view.dispatch(setDiagnostics(view.state, diagnostics), {
      effects: marking.reconfigure(marks.of({ changed, focus })),
    });
    if (focus) reveal(view, Math.min(focus.from, text.length));
  }, [text, label, !onEdit, JSON.stringify([changed, focus]), problem]);

  return <div ref={parent} class={isFragment ? "listing fragment" : "listing"} />;
}
