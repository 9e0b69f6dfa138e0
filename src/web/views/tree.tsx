/** The derivations as a tree of steps. */
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { counted } from "../../syntax/wording.js";
import { goTo, removeStep } from "../page/actions.js";
import { stepBy } from "../page/keys.js";
import { descendantsOf, lineOf, rowsOf, type Work } from "../page/work.js";

export function Tree({ work }: { work: Work }): JSX.Element {
  const rows = rowsOf(work);
  const line = new Set(lineOf(work));
  const at = rows.findIndex(({ step }) => step.id === work.current);
  const list = useRef<HTMLUListElement>(null);
  const hadFocus = list.current?.contains(document.activeElement);

  useLayoutEffect(() => {
    const tree = list.current!;
    const row = tree.querySelector<HTMLElement>('[aria-selected="true"]');
    if (!row) return;
    if (hadFocus) row.focus({ preventScroll: true });
    // Only the list may scroll: on a narrow screen it is far from what is being read.
    const least = row.offsetTop + row.offsetHeight - tree.clientHeight;
    tree.scrollTop = Math.min(row.offsetTop, Math.max(least, tree.scrollTop));
  }, [work.current]);

  const keys: Record<string, () => void> = {
    ArrowUp: () => goTo(rows[at - 1]?.step),
    ArrowDown: () => goTo(rows[at + 1]?.step),
    ArrowLeft: () => stepBy(-1),
    ArrowRight: () => stepBy(1),
    Home: () => goTo([...line][0]),
    End: () => goTo([...line].at(-1)),
    Delete: removeStep,
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!Object.hasOwn(keys, event.key) || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  };

  return (
    <section class="derivations">
      <h2 id="derivations">Derivations</h2>
      <ul ref={list} class="tree" role="tree" aria-labelledby="derivations" onKeyDown={onKeyDown}>
        {rows.map(({ step, depth, startsBranch }, i) => {
          const { id, source, number, rule, target, title, evidence } = step;
          const hidden = source && !line.has(step) ? descendantsOf(work, id).size - 1 : 0;
          const detail = hidden > 0 ? counted(hidden, "step") : (title ?? target);
          const classes = [source && "source", startsBranch && "branch", !line.has(step) && "aside"];
          return (
            <li
              key={id}
              role="treeitem"
              class={classes.filter(Boolean).join(" ")}
              style={{ "--depth": depth }}
              aria-level={source ? 1 : depth + 2}
              aria-selected={i === at}
              tabIndex={i === at ? 0 : -1}
              onClick={() => goTo(step)}
            >
              <span class={source ? "bead" : `bead ${evidence}`} title={source ? undefined : evidence}>
                {number}
              </span>
              <span class="words" title={detail}>
                <span class="name">{source?.name ?? rule}</span> {detail && <span class="detail">{detail}</span>}
              </span>
              {evidence !== "proved" && <span class="weak">{evidence}</span>}
            </li>
          );
        })}
      </ul>
    </section>
  );
}
