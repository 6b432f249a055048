import { posix } from "node:path";
import type { Printout } from "../export/printout.js";
import { readAppFile } from "../fetch/app-files.js";

/**
 * Reads a file that a template's property names: in the app's folder, beside the template, or from the folder above
 * it, as `reports/schema.json` in `reports/main.jrxml`.
 */
export function reportFileReader(appDirectory: string, templateFile: string): Printout["readFile"] {
  const folder = posix.dirname(templateFile);
  const ownFolderName = posix.basename(posix.resolve(appDirectory.replaceAll("\\", "/"), folder));
  return async (name) => {
    const beside = name.startsWith(`${ownFolderName}/`) ? [name, name.slice(ownFolderName.length)] : [name];
    for (const file of [name, ...beside.map((each) => posix.join(folder, each))]) {
      const bytes = await readAppFile(appDirectory, file, { origin: "app", place: templateFile });
      if (bytes) return bytes;
    }
    return undefined;
  };
}
