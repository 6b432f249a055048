import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import type { PrintResult } from "../app/job-thread.js";
import { printInto } from "../app/print.js";
import { withScratchFile, writeWholeFile } from "../app/whole-file.js";
import { messageOf, serverError } from "../print-error.js";
import { printable } from "../quoting.js";
import { readInputFile } from "./input-file.js";

export interface PrintArguments {
  readonly config: string;
  /** "-" is standard input. */
  readonly spec: string;
  /** "-" is standard output. */
  readonly output: string;
  readonly header?: Readonly<Record<string, readonly string[]>>;
}

export async function runPrint({
  config,
  spec: specPath,
  output,
  header: headers,
}: PrintArguments): Promise<void> {
  const { name: specName, text: spec } = await readInputFile(specPath, "a JSON print request");

  // Stopping the job, instead of dying with it, lets its unfinished file be removed.
  const interrupt = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.once(name, () =>
      interrupt.abort(serverError(name, "the job was stopped", "Nothing was written")),
    );
  }
  const write = (path: string): Promise<PrintResult> =>
    printInto(path, { config, spec, output, headers, signal: interrupt.signal }, specName);
  const { warnings } = await (output === "-" ? writeToStandardOutput(write) : writeWholeFile(output, write));
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
}

function writeToStandardOutput(write: (path: string) => Promise<PrintResult>): Promise<PrintResult> {
  return withScratchFile(async (path) => {
    const result = await write(path);
    await pipeline(createReadStream(path), process.stdout).catch((thrown: unknown) => {
      throw serverError(
        "standard output",
        `it cannot be written (${messageOf(thrown)})`,
        "Check what reads it, or give --output a file",
      );
    });
    return result;
  });
}
