// The entry of each thread that runs jobs: from a request to a written file.
import { setMaxListeners } from "node:events";
import type { MessagePort } from "node:worker_threads";
import { FORMATS, type Format } from "../export/formats.js";
import { OutputFile } from "../export/output-file.js";
import { Fetcher } from "../fetch/fetcher.js";
import type { HttpHeaders } from "../fetch/http-exchange.js";
import type { MapScale } from "../map/sheet-scale.js";
import { outcomeOf, requestError, type Outcome } from "../print-error.js";
import { quote, quoteAll } from "../quoting.js";
import { Warnings } from "../warnings.js";
import { relayedRunner } from "./band-relay.js";
import { loadApp } from "./config/load-app.js";
import { layOut } from "./lay-out.js";
import { readRequest } from "./request.js";

export interface JobTask {
  readonly configPath: string;
  readonly spec: unknown;
  /** Names the request in a syntax error. */
  readonly specName?: string;
  /** Wins over the request's outputFormat. */
  readonly format?: string;
  /** Used if the request has no outputFormat. */
  readonly fallbackFormat: string;
  readonly requestHeaders: HttpHeaders;
  /** An empty file that the caller made, and removes if the job fails. */
  readonly path: string;
  readonly port: MessagePort;
  readonly rasterThreads: number;
}

export interface PrintResult {
  readonly format: Format;
  readonly mediaType: string;
  readonly pageCount: number;
  /** Whatever the print lacks or had to replace, each with its place and cause. */
  readonly warnings: readonly string[];
  /** How true the scale of each map is. */
  readonly scales: readonly MapScale[];
}

export default async function run(task: JobTask): Promise<Outcome<PrintResult>> {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const outcome = await outcomeOf(() => printToFile(task, stop));
  // After a failure, downloads may still be on their way.
  stop.abort();
  return outcome;
}

async function printToFile(task: JobTask, stop: AbortController): Promise<PrintResult> {
  const runner = relayedRunner(task.port, task.rasterThreads, () => stop.abort());
  const app = await loadApp(task.configPath);
  const request = readRequest(task.spec, task.specName);
  const format = toFormat(task.format ?? request.outputFormat ?? task.fallbackFormat);
  const warnings = new Warnings();
  const scales: MapScale[] = [];
  const fetcher = new Fetcher(app.directory, stop.signal, app.network);
  const printout = await layOut({
    app,
    request,
    format,
    requestHeaders: task.requestHeaders,
    fetcher,
    warnings,
    scales,
  });

  const write = await FORMATS[format].loadWriter();
  const file = new OutputFile(task.path);
  try {
    await write(printout, file, runner);
  } finally {
    file.close();
  }
  return {
    format,
    mediaType: FORMATS[format].mediaType,
    pageCount: printout.pages.length,
    warnings: warnings.list(),
    scales,
  };
}

function toFormat(name: string): Format {
  if (Object.hasOwn(FORMATS, name.toLowerCase())) return name.toLowerCase() as Format;
  throw requestError(
    "outputFormat",
    `the format ${quote(name)} is not supported`,
    `Use one of ${quoteAll(Object.keys(FORMATS))}`,
  );
}
