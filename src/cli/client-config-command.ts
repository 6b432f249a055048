import { writeFile } from "node:fs/promises";
import { capabilitiesOf } from "../app/capabilities.js";
import { loadApp } from "../app/config/load-app.js";
import { writeWholeFile } from "../app/whole-file.js";

/** "-" is standard output. */
export async function runClientConfig(config: string, output: string): Promise<void> {
  const { layouts, smtp } = capabilitiesOf(await loadApp(config));
  const text = JSON.stringify({ layouts, smtp });
  if (output === "-") console.log(text);
  else await writeWholeFile(output, (path) => writeFile(path, `${text}\n`));
}
