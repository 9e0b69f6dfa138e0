/** The entry of the page. */
import { render } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Offering } from "../offering.js";
import { App } from "../views/app.js";
import { openChosen, openOffered } from "./documents.js";
import { onKey } from "./keys.js";
import { keepWork } from "./storage.js";
import { getState, subscribe } from "./store.js";

function Root() {
  const [state, setShown] = useState(getState());
  useLayoutEffect(() => subscribe((now) => setShown(now)), []);
  return <App state={state} />;
}

async function fetchOffering(): Promise<Offering> {
  try {
    return await (await fetch("offering.json")).json();
  } catch {
    return { ...getState().offering, failure: "`derivant explore` does not answer" };
  }
}

keepWork();
render(<Root />, document.getElementById("app")!);
addEventListener("keydown", onKey, { capture: true });
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener(
  "drop",
  (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    event.stopPropagation();
    void openChosen(files);
  },
  { capture: true },
);
void fetchOffering().then(openOffered);
