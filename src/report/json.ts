/** A derivation as JSON: its record. */
import type { Derivation } from "../derive/derivation.js";
import { recordOf } from "../derive/record/record.js";

export const formatRecord = (derivation: Derivation, tool: string): string =>
  `${JSON.stringify(recordOf(derivation, tool), null, 2)}\n`;
