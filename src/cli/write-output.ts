import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import type { PrintResult } from "../app/job-thread.js";
import { withScratchFile, writeWholeFile } from "../app/whole-file.js";
import { messageOf, serverError } from "../print-error.js";
import { printable } from "../quoting.js";

/** Runs a job into a command's output, whole or not at all, and shows its warnings. "-" is standard output. */
export async function writeOutput(
  output: string,
  job: (path: string, signal: AbortSignal) => Promise<PrintResult>,
): Promise<void> {
  // Stopping the job, instead of dying with it, lets its unfinished file be removed.
  const interrupt = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.once(name, () =>
      interrupt.abort(serverError(name, "the job was stopped", "Nothing was written")),
    );
  }
  const write = (path: string): Promise<PrintResult> => job(path, interrupt.signal);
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
