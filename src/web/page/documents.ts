/** Opening and saving files. Whatever is opened is added to the work, and takes the place of nothing. */
import type { ReportOptions } from "../../report/formats.js";
import { decodeText } from "../../syntax/decode.js";
import { checkSize } from "../../syntax/limits.js";
import { tidy } from "../../syntax/tokens.js";
import type { Opened } from "../engine/files.js";
import { baseName, type Offering, type TextFile } from "../offering.js";
import { commit, runJob } from "./actions.js";
import { type CallOptions, lanes } from "./lanes.js";
import { getState, setState } from "./store.js";
import { changeStep, childrenOf, currentStep, lineOf, roadOf, withSource, withSteps } from "./work.js";

const FIRST_EXAMPLE = "algorithm1.alg";
const LARGEST_FILE = 32 * 2 ** 20;

const isScript = ({ name }: TextFile): boolean => /\.steps$/i.test(name);
const isRecord = ({ name }: TextFile): boolean => /\.json$/i.test(name);

export const stemOf = (name: string): string => name.replace(/\.[^.]*$/, "");

/** A script tells a program by the end of its name. */
export const programName = (name: string): string =>
  `${stemOf(baseName(name)).replace(/["“”„\n]/g, "") || "untitled"}.alg`;

/** Tidied as the engine tidies it, so that the engine's offsets are the editor's. */
const sourceOf = ({ name, text }: TextFile): TextFile => ({ name: programName(name), text: tidy(text) });

function add({ source, steps: [first, ...rest], failures, borrowed }: Opened): void {
  const sourced = withSource(getState().work, sourceOf(source));
  const { id, title = first.title, prose = first.prose } = currentStep(sourced);
  commit(withSteps(changeStep(sourced, id, { text: first.text, title, prose }), id, rest));
  if (failures.length > 0) {
    const text = `The file does not hold as a whole. It is open as far as step ${rest.length}.`;
    setState({ notice: { text, isError: true, problems: failures } });
  } else if (borrowed.length > 0) {
    setState({ notice: { text: `Not among the files chosen, and so taken from the page: ${borrowed.join(", ")}.` } });
  }
}

/** Opens the first file. The others are there for it to name. */
async function open(files: readonly TextFile[], options: CallOptions): Promise<void> {
  const { work, offering } = getState();
  const [file] = files;
  if (isRecord(file)) add(await lanes.jobs.call("openRecord", [file, offering.tool], options));
  else if (isScript(file)) {
    const spare = [
      ...childrenOf(work)
        .map(({ source }) => source!)
        .reverse(),
      ...offering.examples,
    ];
    add(await lanes.jobs.call("openScript", [files, spare], options));
  } else {
    checkSize(file.text, file.name);
    commit(withSource(work, sourceOf(file)));
  }
  setState({ view: "step" });
}

export function openExample(example: TextFile): Promise<void> {
  return runJob(`Opening ${example.name}`, (options) => open([example, ...getState().offering.examples], options));
}

/** Of several scripts, the one that no other names is the one to run. */
function leadersOf(files: readonly TextFile[]): TextFile[] {
  const scripts = files.filter(isScript);
  const isNamed = (file: TextFile): boolean =>
    scripts.some((other) => other !== file && other.text.includes(file.name));
  const leaders = files.filter((file) => !isNamed(file));
  return leaders.length > 0 ? leaders : files.slice(0, 1);
}

export function openChosen(chosen: readonly File[]): Promise<void> {
  return runJob(`Opening ${chosen.map(({ name }) => name).join(", ")}`, async (options) => {
    const files: TextFile[] = [];
    for (const file of chosen) {
      if (file.size > LARGEST_FILE) throw new Error(`${file.name} is larger than ${LARGEST_FILE / 2 ** 20} MB`);
      const { text, notice } = decodeText(new Uint8Array(await file.arrayBuffer()), file.name);
      if (notice) setState({ notice: { text: `${notice}.` } });
      files.push({ name: file.name, text });
    }
    for (const leader of leadersOf(files)) await open([leader, ...files], options);
  });
}

/** The command line's file is opened once, and again when it has changed. */
export async function openOffered(offering: Offering): Promise<void> {
  const { files, stamp, failure, examples } = offering;
  const isNew = files.length > 0 && stamp !== getState().stamp;
  setState({ offering });
  if (isNew) {
    await runJob(`Opening ${baseName(files[0].name)}`, async (options) => {
      await open(files, options);
      setState({ stamp });
    });
  }
  const { work } = getState();
  if (work.steps.length === 0) {
    commit(withSource(work, examples.find(({ name }) => name === FIRST_EXAMPLE) ?? { name: "untitled.alg", text: "" }));
  }
  if (failure) {
    const problems = [{ message: failure, printed: failure }];
    setState({ notice: { text: "The file cannot be read any longer.", isError: true, problems } });
  }
}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveSource(): void {
  const { name, text } = roadOf(getState().work).source;
  download(name, text);
}

export function saveListing(): void {
  const { work } = getState();
  const { number, text } = currentStep(work);
  download(`${stemOf(lineOf(work)[0].source!.name)}-${number}.alg`, text);
}

export function saveScript(): Promise<void> {
  const road = roadOf(getState().work);
  return runJob("Saving the script", async (options) => {
    download(`${stemOf(road.source.name)}.steps`, await lanes.quick.call("scriptFor", [road], options));
  });
}

export function saveReport(report: ReportOptions, extension: string): Promise<void> {
  const { work, offering } = getState();
  const road = roadOf(work);
  return runJob("Checking every step again", async (options) => {
    const text = await lanes.jobs.call("reportOf", [road, report, offering.tool], options);
    download(`${stemOf(road.source.name)}.${extension}`, text);
  });
}
