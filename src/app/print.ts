import { readFile, writeFile } from "node:fs/promises";
import { extname } from "node:path";
import type { WorldFile } from "../export/world-file.js";
import type { HttpHeaders } from "../fetch/http-exchange.js";
import { requestError } from "../print-error.js";
import type { PrintProgress } from "../progress.js";
import { checkHeader } from "./header-check.js";
import type { PrintResult } from "./job-thread.js";
import { runJob } from "./run-job.js";
import { explainAt, withScratchFile, writeWholeFile } from "./whole-file.js";

export interface PrintOptions {
  /** The path of the app's config.yaml, or of its folder. */
  readonly config: string;
  /** The MapFish Print request, parsed or as JSON text. */
  readonly spec: object | string;
  /** The file to write. Without it, the result holds the document as `data`. */
  readonly output?: string;
  /** Such as "pdf", "png" or "jpg". Default: the request's outputFormat, else the extension of `output`, else PDF. */
  readonly format?: string;
  /** For PNG or JPEG: writes a world file and an `.aux.xml` beside `output`, and puts their text in the result. */
  readonly worldFile?: boolean;
  /** Headers of the print request, which the app's !forwardHeaders may pass on to map servers. */
  readonly headers?: Readonly<Record<string, string | readonly string[] | undefined>>;
  /** Stops the job. The promise then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called when a thread takes the job, and then up to ten times a second. */
  readonly onProgress?: (progress: PrintProgress) => void;
}

/** Prints one request, off the calling thread. Rejects with a PrintError, and then leaves no file. */
export function print(options: PrintOptions & { readonly output: string }): Promise<PrintResult>;
export function print(
  options: PrintOptions & { readonly output?: undefined },
): Promise<PrintResult & { readonly data: Buffer }>;
export function print(options: PrintOptions): Promise<PrintResult & { readonly data?: Buffer }>;
export async function print(options: PrintOptions): Promise<PrintResult & { readonly data?: Buffer }> {
  checkOptions(options);
  if (options.output !== undefined) return writeWholeFile(options.output, (path) => printInto(path, options));
  return withScratchFile(async (path) => ({
    ...(await printInto(path, options)),
    data: await readFile(path),
  }));
}

/**
 * Fills an empty file that the caller looks after, and writes a world file beside `output` if one is asked for.
 * `specName` names the request in a syntax error.
 */
export async function printInto(
  path: string,
  { config, spec, output = "", format, worldFile, headers = {}, signal, onProgress }: PrintOptions,
  specName?: string,
): Promise<PrintResult> {
  const extension = extname(output).slice(1);
  // As text it crosses to the job's thread faster than as objects, and anything with a toJSON works.
  const text = typeof spec === "string" ? spec : JSON.stringify(spec);
  const result = await runJob(
    {
      configPath: config,
      spec: text,
      specName,
      format,
      fallbackFormat: extension || "pdf",
      isOutputNamed: extension !== "",
      wantsWorldFile: worldFile,
      requestHeaders: checkedHeaders(headers),
      path,
    },
    signal,
    onProgress,
  );
  if (output && result.worldFile) await writeWorldFile(output, result.worldFile);
  return result;
}

async function writeWorldFile(output: string, worldFile: WorldFile): Promise<void> {
  const { filesBeside } = await import("../export/world-file.js");
  for (const [name, text] of filesBeside(output, worldFile))
    await writeWholeFile(name, (path) => writeFile(path, text).catch(explainAt(name)));
}

/** A JavaScript caller has no compiler to say so. */
function checkOptions({ config, spec, output = "", format = "" }: Partial<PrintOptions> = {}): void {
  const fix = 'Call print({ config: "app/config.yaml", spec: { layout, attributes }, output: "map.pdf" })';
  for (const [name, value] of Object.entries({ config, output, format })) {
    if (typeof value !== "string")
      throw requestError(name, value === undefined ? "this is missing" : "this is not a string", fix);
  }
  if (!spec || ArrayBuffer.isView(spec))
    throw requestError("spec", "this is neither an object nor JSON text", fix);
}

function checkedHeaders(headers: NonNullable<PrintOptions["headers"]>): HttpHeaders {
  const valuesByName = new Map<string, string[]>();
  for (const [name, given = []] of Object.entries(headers)) {
    const values = [given].flat();
    checkHeader(name, values, { origin: "request", place: "headers" });
    valuesByName.set(name.toLowerCase(), [...(valuesByName.get(name.toLowerCase()) ?? []), ...values]);
  }
  return Object.fromEntries(valuesByName);
}
