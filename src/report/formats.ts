/** A derivation in each of its formats. */
import type { Derivation } from "../derive/derivation.js";
import { InputError } from "../syntax/errors.js";
import { formatHtml } from "./html/index.js";
import { formatRecord } from "./json.js";
import { formatLatex } from "./latex/index.js";
import { formatMarkdown } from "./markdown.js";
import { type Listings, outlineOf } from "./outline.js";
import { parseSelection } from "./selection.js";
import { formatDiff, formatText } from "./text.js";

export const FORMATS = ["text", "diff", "json", "markdown", "latex", "html"] as const;
export type Format = (typeof FORMATS)[number];

export interface ReportOptions {
  /** `text` unless given. `json` is the record. */
  readonly format?: Format;
  /** Which steps to show, as in `0,3-5,last`; all unless given. */
  readonly steps?: string;
  /** Whole programs, or only the lines near a change. `diff` has changes unless told, and the others whole programs. */
  readonly listings?: Listings;
  /** For `latex`: no preamble, to `\input`. */
  readonly fragment?: boolean;
  /** For `text` and `diff`: a terminal's colours. */
  readonly colour?: boolean;
  readonly onProgress?: (activity: string) => void;
}

/** What can be found wrong before there is a derivation. */
export function checkReportOptions({ format, steps, listings, fragment }: ReportOptions): void {
  if (fragment && format !== "latex") {
    throw new InputError("only LaTeX comes as a fragment", undefined, "choose the format latex");
  }
  if (format === "json" && (steps ?? listings) !== undefined) {
    const hint = "choose steps and listings in one of the other formats";
    throw new InputError("a record holds every step in full, so that it can be replayed", undefined, hint);
  }
  if (steps !== undefined) parseSelection(steps);
}

/** `tool` is the name and version of what made the derivation. */
export function formatReport(derivation: Derivation, tool: string, options: ReportOptions = {}): string {
  checkReportOptions(options);
  const { format = "text", steps, listings = format === "diff" ? "changes" : "full" } = options;
  if (format === "json") return formatRecord(derivation, tool);
  const outline = outlineOf(derivation, tool, listings, steps);
  switch (format) {
    case "text":
      return formatText(outline, options.colour);
    case "diff":
      return formatDiff(outline, options.colour);
    case "markdown":
      return formatMarkdown(outline);
    case "latex":
      return formatLatex(outline, options.fragment);
    case "html":
      return formatHtml(outline, options.onProgress);
  }
}
