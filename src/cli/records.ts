/** The library's reports and replays: the engine's, under this version's name and with this process's Z3. */
import type { Derivation } from "../derive/derivation.js";
import { type Replay, type ReplayOptions, replayRecord } from "../derive/record/replay.js";
import * as formats from "../report/formats.js";
import { toolName } from "./installation.js";
import { z3 } from "./z3-host.js";

export const formatReport = (derivation: Derivation, options?: formats.ReportOptions): string =>
  formats.formatReport(derivation, toolName(), options);

export const replay = (text: string, options: ReplayOptions = {}): Replay =>
  replayRecord(text, toolName(), { ...options, solver: options.solver ?? z3 });
