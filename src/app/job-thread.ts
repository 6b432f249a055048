// The entry of each thread that runs jobs: from a request to a written file.
import { setMaxListeners } from "node:events";
import type { MessagePort } from "node:worker_threads";
import { FORMATS, type Format } from "../export/formats.js";
import { OutputFile } from "../export/output-file.js";
import type { Printout } from "../export/printout.js";
import { WORLD_FILE_FORMATS, worldFileOf, type WorldFile } from "../export/world-file.js";
import { Fetcher } from "../fetch/fetcher.js";
import type { HttpHeaders } from "../fetch/http-exchange.js";
import { hearingGuesses, tellGuess, type Guess } from "../guesses.js";
import type { MapScale } from "../map/sheet-scale.js";
import { outcomeOf, requestError, type Outcome } from "../print-error.js";
import { ProgressMeter } from "../progress.js";
import { quote } from "../quoting.js";
import { Warnings } from "../warnings.js";
import { relayedRunner, relayProgress } from "./band-relay.js";
import { currentApp } from "./config/app-cache.js";
import type { FillRequest } from "./fill-template.js";
import { layOut, type LayoutJob } from "./lay-out.js";
import type { SharedStep } from "./print-in-parts.js";
import { readRequest, toFormat } from "./request.js";

interface PrintJob {
  readonly configPath: string;
  readonly spec: unknown;
  /** Names the request in a syntax error. */
  readonly specName?: string;
  /** Those that were made in reading the request, before it came here. */
  readonly guesses?: readonly Guess[];
  /** Wins over the request's outputFormat. */
  readonly format?: string;
  /** Used if the request has no outputFormat. */
  readonly fallbackFormat: string;
  /** Whether that is the extension of a file that the caller named. */
  readonly isOutputNamed?: boolean;
  readonly requestHeaders: HttpHeaders;
  readonly wantsWorldFile?: boolean;
  /** Set where several processes may share the job. */
  readonly step?: SharedStep;
}

interface FillJob {
  readonly fill: FillRequest;
  readonly format: string;
}

export type JobOrder = (PrintJob | FillJob) & {
  /** An empty file that the caller made, and removes if the job fails. */
  readonly path: string;
};

export type JobTask = JobOrder & { readonly port: MessagePort; readonly rasterThreads: number };

export interface PrintResult {
  readonly format: Format;
  readonly mediaType: string;
  readonly pageCount: number;
  /** Whatever the print lacks or had to replace, each with its place and cause. */
  readonly warnings: readonly string[];
  /** How true the scale of each map is. */
  readonly scales: readonly MapScale[];
  /** Where one was asked for. */
  readonly worldFile?: WorldFile;
}

/** With `partCount`, the file is not yet the document: it is empty if the job was split, or else one part. */
export type StepResult = PrintResult & { readonly partCount?: number };

export default async function run(task: JobTask): Promise<Outcome<PrintResult>> {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const warnings = new Warnings();
  const outcome = await hearingGuesses(
    ({ place, problem }) => warnings.add(place, problem),
    () => outcomeOf(() => printToFile(task, warnings, stop)),
  );
  // After a failure, downloads may still be on their way.
  stop.abort();
  return outcome;
}

async function printToFile(task: JobTask, warnings: Warnings, stop: AbortController): Promise<StepResult> {
  const runner = relayedRunner(task.port, task.rasterThreads, () => stop.abort());
  relayProgress(task.port, { stage: "layout", share: 0 });
  const scales: MapScale[] = [];
  const { format, printout, worldFile } =
    "fill" in task
      ? await fill(task, warnings, stop.signal)
      : await print(task, { warnings, scales, signal: stop.signal });

  const pageCount = printout.pages.length;
  const tell = (share: number): void => relayProgress(task.port, { stage: "writing", share, pageCount });
  tell(0);
  const { write, ...parts } =
    "step" in task && task.step && format === "pdf"
      ? await (await import("./print-in-parts.js")).planStep(task.step, printout, task.configPath)
      : { write: await FORMATS[format].loadWriter() };
  const file = new OutputFile(task.path);
  try {
    await write(printout, file, runner, new ProgressMeter(tell));
  } finally {
    file.close();
  }
  return {
    format,
    mediaType: FORMATS[format].mediaType,
    pageCount,
    warnings: warnings.list(),
    ...(worldFile && { worldFile }),
    scales,
    ...parts,
  };
}

interface LaidOut {
  readonly format: Format;
  readonly printout: Printout;
  readonly worldFile?: WorldFile;
}

async function print(
  job: PrintJob,
  shared: Pick<LayoutJob, "warnings" | "scales" | "signal">,
): Promise<LaidOut> {
  job.guesses?.forEach(tellGuess);
  const app = await currentApp(job.configPath);
  const request = readRequest(job.spec, job.specName);
  const format = toFormat(job.format ?? request.outputFormat ?? job.fallbackFormat, "outputFormat");
  if (job.isOutputNamed && job.format === undefined && contradicts(job.fallbackFormat, format))
    shared.warnings.add(
      "outputFormat",
      `the request asks for ${format}, so the .${job.fallbackFormat} file holds that. Remove it, or rename the file`,
    );
  const pageFormat = format === "zip" ? toZipFormat(request.zipFormat) : format;
  if (request.zipFormat !== undefined && format !== "zip")
    shared.warnings.add("zipFormat", `it has no effect, since the format is ${format} and not zip`);
  if (job.wantsWorldFile && !WORLD_FILE_FORMATS.includes(format))
    throw requestError(
      "worldFile",
      `the format ${quote(format)} takes no world file`,
      "Print as PNG or JPEG, or leave the option out: PDF, TIFF and ZIP are georeferenced without it",
    );
  const fetcher = new Fetcher(app.directory, shared.signal, app.network);
  const { requestHeaders } = job;
  const printout = await layOut({ ...shared, app, request, format: pageFormat, requestHeaders, fetcher });
  if (format === "zip") return { format, printout: { ...printout, zipFormat: pageFormat } };
  return { format, printout, worldFile: job.wantsWorldFile ? requiredWorldFile(printout) : undefined };
}

function contradicts(extension: string, format: Format): boolean {
  const name = extension.toLowerCase();
  return Object.hasOwn(FORMATS, name) && FORMATS[name as Format].mediaType !== FORMATS[format].mediaType;
}

async function fill(job: FillJob, warnings: Warnings, signal: AbortSignal): Promise<LaidOut> {
  const format = toFormat(job.format, "--output");
  const { fillTemplate } = await import("./fill-template.js");
  return { format, printout: await fillTemplate(job.fill, warnings, signal) };
}

function requiredWorldFile(printout: Printout): WorldFile {
  const worldFile = worldFileOf(printout);
  if (worldFile) return worldFile;
  const { length } = printout.pages;
  const [problem, fix] =
    length > 1
      ? [
          `one world file cannot place ${length} pages`,
          'Print as "zip", with "zipFormat": "png" in the request',
        ]
      : ["the print has no map", "Choose a layout with a map, or leave the option out"];
  throw requestError("worldFile", problem, fix);
}

function toZipFormat(name = "pdf"): Format {
  return toFormat(
    name,
    "zipFormat",
    Object.keys(FORMATS).filter((format) => format !== "zip"),
  );
}
