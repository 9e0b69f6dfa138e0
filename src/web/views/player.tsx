/** Moves through the moments of a run. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { withCommas } from "../../run/limits.js";

interface Props {
  readonly at: number;
  readonly last: number;
  readonly steps: number;
  readonly onMove: (position: number) => void;
}

/** Milliseconds for each statement. */
const PACES = { Slow: 900, Steady: 300, Fast: 50 };

export function Player({ at, last, steps, onMove }: Props): JSX.Element {
  const [isPlaying, setPlaying] = useState(false);
  const [pace, setPace] = useState(PACES.Steady);
  useEffect(() => {
    if (!isPlaying) return undefined;
    if (at >= last) return setPlaying(false);
    const timer = setTimeout(() => onMove(at + 1), pace);
    return () => clearTimeout(timer);
  }, [isPlaying, at, last, pace]);

  const moveTo = (position: number): void => {
    setPlaying(false);
    onMove(Math.max(0, Math.min(last, position)));
  };
  const toggle = (): void => {
    if (at >= last) onMove(0);
    setPlaying(!isPlaying);
  };
  return (
    <div class="player">
      <button class="primary" onClick={toggle}>
        {isPlaying ? "Pause" : "Play"}
      </button>
      <button aria-label="One statement back" onClick={() => moveTo(at - 1)}>
        ←
      </button>
      <button aria-label="One statement on" onClick={() => moveTo(at + 1)}>
        →
      </button>
      <input
        type="range"
        aria-label="Moment of the run"
        min={0}
        max={last}
        value={at}
        onInput={(event) => moveTo(event.currentTarget.valueAsNumber)}
      />
      <span class="quiet count">step {withCommas(steps)}</span>
      <select aria-label="Pace" value={pace} onChange={(event) => setPace(Number(event.currentTarget.value))}>
        {Object.entries(PACES).map(([name, value]) => (
          <option value={value}>{name}</option>
        ))}
      </select>
    </div>
  );
}
