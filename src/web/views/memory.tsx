/** The variables, calls, stacks and tables at one moment of a run. What has just changed is marked. */
import type { JSX } from "preact";
import { withCommas } from "../../run/limits.js";
import type { CallView, Moment } from "../engine/moments.js";
import type { StackView, TableView } from "../engine/stores.js";

const MOST_CALLS = 14;

const markIf = (hasChanged: boolean): string | undefined => (hasChanged ? "changed" : undefined);

function Pile({
  caption,
  items,
  size,
  isNew,
}: {
  caption: string;
  items: readonly string[];
  size: number;
  isNew: boolean;
}): JSX.Element {
  return (
    <figure>
      <figcaption>{caption}</figcaption>
      <ol class="pile">
        {items.map((item, i) => (
          <li class={markIf(i === 0 && isNew)}>{item}</li>
        ))}
        {size > items.length && <li class="quiet">and {withCommas(size - items.length)} more</li>}
        {size === 0 && <li class="quiet">empty</li>}
      </ol>
    </figure>
  );
}

function Calls({ call, before }: { call: CallView; before?: CallView }): JSX.Element {
  const items: string[] = [];
  for (let next: CallView | undefined = call; next && items.length < MOST_CALLS; next = next.caller)
    items.push(next.text);
  return (
    <Pile caption="Calls, innermost first" items={items} size={call.depth} isNew={call.depth > (before?.depth ?? 0)} />
  );
}

function Stack({ stack: { name, items, size }, before }: { stack: StackView; before?: StackView }): JSX.Element {
  return <Pile caption={`Stack ${name}, top first`} items={items} size={size} isNew={size > (before?.size ?? 0)} />;
}

function Table({
  table: { name, columns, rows, isClipped },
  before,
}: {
  table: TableView;
  before?: TableView;
}): JSX.Element {
  const isGrid = rows.some(({ index }) => index !== "");
  return (
    <figure>
      <figcaption>
        Table {name}
        {isClipped && ", its first entries"}
      </figcaption>
      <div class="entries" tabIndex={0}>
        <table>
          <tr>
            {isGrid && <th />}
            {columns.map((index) => (
              <th scope="col">{index}</th>
            ))}
          </tr>
          {rows.map(({ index, entries }, row) => (
            <tr>
              {isGrid && <th scope="row">{index}</th>}
              {entries.map((entry, i) => (
                <td class={entry === "" ? "unset" : markIf(before?.rows[row]?.entries[i] !== entry)}>{entry}</td>
              ))}
            </tr>
          ))}
        </table>
      </div>
    </figure>
  );
}

export function Memory({
  moment: { variables, call, stacks, tables },
  before,
}: {
  moment: Moment;
  before?: Moment;
}): JSX.Element {
  const had = (name: string, value: string): boolean =>
    before?.variables.some((old) => old[0] === name && old[1] === value) ?? true;
  return (
    <>
      {variables.length > 0 && (
        <figure>
          <figcaption>Variables</figcaption>
          <ul class="pile">
            {variables.map(([name, value]) => (
              <li class={markIf(!had(name, value))}>
                {name} = {value}
              </li>
            ))}
          </ul>
        </figure>
      )}
      {stacks.map((stack) => (
        <Stack stack={stack} before={before?.stacks.find(({ name }) => name === stack.name)} />
      ))}
      {tables.map((table) => (
        <Table table={table} before={(before?.tables ?? tables).find(({ name }) => name === table.name)} />
      ))}
      {call && <Calls call={call} before={before?.call} />}
    </>
  );
}
