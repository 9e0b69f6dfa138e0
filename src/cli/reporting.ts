/** The options of `derive` that choose its report. */
import { type Command, Option } from "commander";
import { type Derivation, lastStep } from "../derive/derivation.js";
import { checkReportOptions, FORMATS, formatReport, type ReportOptions } from "../report/formats.js";
import type { Context } from "./context.js";
import { toolName } from "./installation.js";

export interface ReportRequest extends Pick<ReportOptions, "format" | "steps" | "listings" | "fragment"> {
  readonly json?: boolean;
  readonly final?: boolean;
  readonly out?: string;
}

const chosen = (request: ReportRequest): ReportOptions => (request.json ? { ...request, format: "json" } : request);

/** Options that do not go together are refused before any work is done. */
export function addReportOptions(command: Command): Command {
  const listings = new Option("--listings <extent>", "whole programs, or only the lines near a change");
  return command
    .addOption(new Option("--format <format>", "the form of the report").choices(FORMATS).default("text"))
    .option("--json", "the same as --format json: the record, for replay")
    .option("--steps <list>", "show only these steps, as in 0,3-5,last")
    .addOption(listings.choices(["full", "changes"]))
    .option("--fragment", "with --format latex: no preamble, to \\input")
    .addOption(new Option("--final", "print the last program alone").conflicts(["steps", "listings", "fragment"]))
    .option("--out <file>", "write to this file")
    .hook("preAction", () => checkReportOptions(chosen(command.opts())));
}

export function reportOf(derivation: Derivation, request: ReportRequest, context: Context): string {
  if (request.final) return lastStep(derivation).text;
  const colour = context.colour && request.out === undefined;
  const onProgress = (activity: string): void => context.progress(activity);
  return formatReport(derivation, toolName(), { ...chosen(request), colour, onProgress });
}
