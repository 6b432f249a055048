import { extname } from "node:path";
import { runJob } from "../app/run-job.js";
import { stopPretenuring } from "../pretenuring.js";
import { readInputFile } from "./input-file.js";
import { writeOutput } from "./write-output.js";

export interface FillArguments {
  /** "-" is standard output. */
  readonly output: string;
  readonly format?: string;
  readonly db?: string;
  /** "-" is standard input. */
  readonly json?: string;
  readonly param?: readonly (readonly [name: string, text: string])[];
  readonly dpi: number;
}

export async function runFill(template: string, options: FillArguments): Promise<void> {
  stopPretenuring();
  const { output, db: database, param: parameters = [], dpi } = options;
  const json = options.json === undefined ? undefined : await readInputFile(options.json, "a JSON file");
  const format = options.format ?? (extname(output).slice(1) || "pdf");
  await writeOutput(output, (path, signal) =>
    runJob({ fill: { template, database, json, parameters, dpi }, format, path }, signal),
  );
}
