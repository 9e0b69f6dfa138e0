/** The measured cost of every step of the current line, plotted together. */
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { atCommonSize, type Cost } from "../../evidence/cost/measure.js";
import type { Effort } from "../../evidence/samples.js";
import { describeInput, type Labelled } from "../../report/cost.js";
import { costPlot } from "../../report/plot.js";
import { withCommas } from "../../run/limits.js";
import { goTo } from "../page/actions.js";
import { useEngine } from "../page/hooks.js";
import { lanes } from "../page/lanes.js";
import { lineOf, type Work, type WorkStep } from "../page/work.js";
import { ProblemBox, Waiting } from "./parts.js";

const labelOf = ({ number, rule }: WorkStep): string => (number === 0 ? "source" : `${number} ${rule}`);

function Plot({ rows, highlighted }: { rows: readonly Labelled<Cost>[]; highlighted: number }): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(640);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.max(280, Math.floor(contentRect.width))));
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);
  // The image is the reports' own, which escapes its labels.
  return <div ref={frame} class="plot" dangerouslySetInnerHTML={{ __html: costPlot(rows, { highlighted, width }) }} />;
}

function remarkOn({ unfinished, faulty, worst }: Cost): string {
  if (unfinished) return `may never end on ${describeInput(unfinished)}`;
  return faulty ? `faults on ${describeInput(faulty)}` : worst ? describeInput(worst) : "";
}

function Figures({
  line,
  costs,
  current,
}: {
  line: readonly WorkStep[];
  costs: readonly Cost[];
  current: number;
}): JSX.Element {
  const common = atCommonSize(costs);
  return (
    <table class="costs">
      <thead>
        <tr>
          <th>Step</th>
          <th>Growth</th>
          {common && <th class="figure">Steps at size {withCommas(common.size)}</th>}
          <th class="worst">Worst input found</th>
        </tr>
      </thead>
      <tbody>
        {line.map((step, i) => {
          const isTurn = i > 0 && costs[i].growth !== costs[i - 1].growth;
          const turn = !isTurn ? undefined : costs[i].rank < costs[i - 1].rank ? "better" : "worse";
          return (
            <tr class={i === current ? "current" : undefined}>
              <td>
                <button onClick={() => goTo(step)}>{labelOf(step)}</button>
              </td>
              <td class={turn}>{isTurn ? `${costs[i - 1].growth} → ${costs[i].growth}` : costs[i].growth}</td>
              {common && <td class="figure">{withCommas(common.steps[i])}</td>}
              <td class="worst">{remarkOn(costs[i])}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function CostView({ work }: { work: Work }): JSX.Element {
  const [effort, setEffort] = useState<Effort>("quick");
  const [isStopped, setStopped] = useState(false);
  const line = lineOf(work);
  const texts = line.map(({ text }) => text);
  const { value, problem, isPending, activity } = useEngine(
    lanes.runs,
    "costsOf",
    isStopped ? undefined : [texts, effort],
  );
  const costs = isPending ? undefined : value;
  const current = line.findIndex(({ id }) => id === work.current);
  return (
    <div class="cost-view">
      <div class="buttons">
        {isPending && <Waiting>Measuring {activity}</Waiting>}
        {isPending && (
          <button onClick={() => (effort === "quick" ? setStopped(true) : setEffort("quick"))}>Cancel</button>
        )}
        {isStopped && <button onClick={() => setStopped(false)}>Measure</button>}
        {costs && (
          <p class="summary">Measured, not proved: worse inputs may exist, and larger sizes may grow faster.</p>
        )}
        {costs && effort === "quick" && <button onClick={() => setEffort("thorough")}>Measure larger sizes</button>}
      </div>
      {!isPending && <ProblemBox problem={problem} />}
      {costs && (
        <div class="cards">
          <section class="card">
            <Plot rows={costs.map((cost, i) => ({ label: labelOf(line[i]), cost }))} highlighted={current} />
          </section>
          <section class="card">
            <Figures {...{ line, costs, current }} />
          </section>
        </div>
      )}
    </div>
  );
}
