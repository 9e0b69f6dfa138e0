/** Asks the engine on behalf of a component, for as long as the component wants the answer. */
import { useEffect, useState } from "preact/hooks";
import type { Api } from "../engine/api.js";
import type { Problem } from "../engine/protocol.js";
import { type Lane, type Method, problemIn, type Result } from "./lanes.js";

export interface Asked<Value> {
  readonly value?: Value;
  readonly problem?: Problem;
  /** The value or the problem is then that of an earlier question. */
  readonly isPending: boolean;
  readonly activity?: string;
}

/** With no `args`, nothing is asked. A `delay` in milliseconds lets typing or dragging come to rest first. */
export function useEngine<Name extends Method>(
  lane: Lane,
  method: Name,
  args: Parameters<Api[Name]> | undefined,
  delay = 0,
): Asked<Result<Name>> {
  const key = JSON.stringify(args);
  const [answer, setAnswer] = useState<{ key?: string; value?: Result<Name>; problem?: Problem }>({});
  const [activity, onProgress] = useState<string | undefined>(undefined);
  useEffect(() => {
    if (!args) return undefined;
    const controller = new AbortController();
    const { signal } = controller;
    const timer = setTimeout(() => {
      onProgress(undefined);
      lane.call(method, args, { signal, onProgress }).then(
        (value) => setAnswer({ key, value }),
        (error: unknown) => signal.aborted || setAnswer({ key, problem: problemIn(error) }),
      );
    }, delay);
    return () => (clearTimeout(timer), controller.abort());
  }, [key]);
  return args ? { ...answer, isPending: answer.key !== key, activity } : { isPending: false };
}
