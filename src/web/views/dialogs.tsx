/** Saving, and the list of keys. */
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Format } from "../../report/formats.js";
import { renameSource } from "../page/actions.js";
import { programName, saveListing, saveReport, saveScript, saveSource, stemOf } from "../page/documents.js";
import { KEYS } from "../page/keys.js";
import { setState } from "../page/store.js";
import { currentStep, lineOf, type Work } from "../page/work.js";

const REPORTS: readonly (readonly [Format, name: string, extension: string, use: string])[] = [
  ["json", "Record", "json", "to cite, and to check with derivant replay"],
  ["html", "HTML", "html", "one page with the changes, the conditions and the cost plot"],
  ["markdown", "Markdown", "md", "for notes"],
  ["latex", "LaTeX", "tex", "a document for pdflatex"],
];

function Dialog({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={() => setState({ dialog: undefined })}>
      <header>
        <h2>{title}</h2>
        <button onClick={() => dialog.current!.close()}>Close</button>
      </header>
      {children}
    </dialog>
  );
}

function Choice({
  name,
  file,
  use,
  save,
}: {
  name: string;
  file: string;
  use: string;
  save: () => unknown;
}): JSX.Element {
  return (
    <li>
      <button onClick={save}>
        <span class="name">{name}</span> <code>{file}</code> <span class="detail">{use}</span>
      </button>
    </li>
  );
}

export function SaveDialog({ work }: { work: Work }): JSX.Element {
  const [isBrief, setBrief] = useState(false);
  const line = lineOf(work);
  const { name } = line[0].source!;
  const [stem, { number }] = [stemOf(name), currentStep(work)];
  const span = line.length > 1 ? `steps 1 to ${line.length - 1} of the current line` : "no steps yet";
  // A report takes every step again, and its progress is shown on the page.
  const report = (format: Format, extension: string) => (): void => {
    setState({ dialog: undefined });
    void saveReport({ format, listings: isBrief && format !== "json" ? "changes" : undefined }, extension);
  };
  return (
    <Dialog title="Save">
      <label class="file-name">
        Name
        <input
          type="text"
          defaultValue={stem}
          onInput={(event) => renameSource(programName(`${event.currentTarget.value}.alg`))}
        />
      </label>
      <ul class="choices">
        <Choice name="Source" file={name} use="the program that you started from" save={saveSource} />
        <Choice name="Script" file={`${stem}.steps`} use={`${span}; keep the source beside it`} save={saveScript} />
        {number > 0 && (
          <Choice name="Program" file={`${stem}-${number}.alg`} use={`step ${number} alone`} save={saveListing} />
        )}
        {REPORTS.map(([format, title, extension, use]) => (
          <Choice name={title} file={`${stem}.${extension}`} use={use} save={report(format, extension)} />
        ))}
      </ul>
      <label class="option">
        <input type="checkbox" checked={isBrief} onChange={(event) => setBrief(event.currentTarget.checked)} />
        In reports, list only the lines that change
      </label>
    </Dialog>
  );
}

export function KeysDialog(): JSX.Element {
  return (
    <Dialog title="Keys">
      <dl class="keys">
        {KEYS.map(([keys, does]) => (
          <>
            <dt>
              {keys.split("  ").map((key) => (
                <kbd>{key}</kbd>
              ))}
            </dt>
            <dd>{does}</dd>
          </>
        ))}
      </dl>
      <p class="quiet">Letters and digits work when you are not typing. On a Mac, ⌘ stands for Ctrl.</p>
    </Dialog>
  );
}
