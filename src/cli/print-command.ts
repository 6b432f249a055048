import { printInto } from "../app/print.js";
import { readInputFile } from "./input-file.js";
import { progressBar } from "./progress-bar.js";
import { writeOutput } from "./write-output.js";

export interface PrintArguments {
  readonly config: string;
  /** "-" is standard input. */
  readonly spec: string;
  /** "-" is standard output. */
  readonly output: string;
  readonly worldFile?: boolean;
  readonly header?: Readonly<Record<string, readonly string[]>>;
  readonly clientConfig?: boolean;
  readonly springConfig?: string;
}

export async function runPrint({
  config,
  spec: specPath,
  output,
  header: headers,
  clientConfig,
  springConfig,
  worldFile,
}: PrintArguments): Promise<void> {
  if (springConfig !== undefined)
    console.error("warning: -springConfig: there is no Spring, so it is not read");
  if (clientConfig) return (await import("./client-config-command.js")).runClientConfig(config, output);
  const { name: specName, text: spec } = await readInputFile(specPath, "a JSON print request");
  const bar = progressBar(process.stderr);
  await writeOutput(output, (path, signal) =>
    printInto(
      path,
      { config, spec, output, worldFile, headers, signal, onProgress: bar.show },
      specName,
    ).finally(bar.clear),
  );
}
