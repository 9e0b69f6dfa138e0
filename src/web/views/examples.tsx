/** The examples, each one click away. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Offering } from "../offering.js";
import { openExample } from "../page/documents.js";

type List = Offering["examples"];

/** Here the open list would push the work out of sight. */
const NARROW = matchMedia("(max-width: 760px)");

const groupOf = (name: string): string =>
  name.includes("/") ? name.replace(/\/[^/]*$/, "/") : name.endsWith(".steps") ? "Derivations" : "Programs";

function Buttons({ examples }: { examples: List }): JSX.Element {
  return (
    <ul>
      {examples.map((example) => (
        <li>
          <button title={example.summary} onClick={() => void openExample(example)}>
            {example.name.replace(/^.*\//, "")}
          </button>
        </li>
      ))}
    </ul>
  );
}

export function Examples({ examples }: { examples: List }): JSX.Element {
  const [isOpen, setOpen] = useState(!NARROW.matches);
  useEffect(() => NARROW.addEventListener("change", () => setOpen(!NARROW.matches)), []);
  const within = (group: string): List => examples.filter(({ name }) => groupOf(name) === group);
  const folders = [...new Set(examples.map(({ name }) => groupOf(name)))].filter((group) => group.endsWith("/"));
  return (
    <details class="examples" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Examples</summary>
      <Buttons examples={[...within("Derivations"), ...within("Programs")]} />
      {folders.map((folder) => (
        <details>
          <summary>{folder}</summary>
          <Buttons examples={within(folder)} />
        </details>
      ))}
    </details>
  );
}
