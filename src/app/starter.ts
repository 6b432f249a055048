// Writes a new app: the package's starter, with what editors need to complete its files.
import { lstat, mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { packageFile } from "../package-root.js";
import { messageOf, requestError } from "../print-error.js";
import { quoteAll } from "../quoting.js";
import { loadApp } from "./config/load-app.js";
import { editorSettings, SCHEMA_FOLDER, schemaFiles } from "./schemas/schema-files.js";

const STARTER = packageFile("starter");
const EDITOR_SETTINGS = ".vscode/settings.json";

/** Gives the names of the files. If the folder has one of the app's already, it writes none. */
export async function writeStarterApp(folder: string): Promise<string[]> {
  const files = new Map<string, string | Buffer>();
  for (const name of (await readdir(STARTER)).sort()) files.set(name, await readFile(join(STARTER, name)));
  for (const [name, text] of Object.entries(schemaFiles(await loadApp(STARTER))))
    files.set(`${SCHEMA_FOLDER}/${name}`, text);

  const exists = (name: string): Promise<boolean> => lstat(join(folder, name)).then(Boolean, () => false);
  const taken: string[] = [];
  for (const name of files.keys()) if (await exists(name)) taken.push(name);
  if (taken.length > 0)
    throw requestError(
      folder,
      `it already has ${quoteAll(taken)}, so nothing was written`,
      "Give a new folder",
    );
  // A project's own settings are no reason to refuse the app.
  if (!(await exists(EDITOR_SETTINGS))) files.set(EDITOR_SETTINGS, editorSettings());

  try {
    for (const name of files.keys()) await mkdir(dirname(join(folder, name)), { recursive: true });
    for (const [name, content] of files) await writeFile(join(folder, name), content, { flag: "wx" });
  } catch (thrown) {
    throw requestError(
      folder,
      `it cannot be written (${messageOf(thrown)})`,
      "Give a folder that you may write to",
    );
  }
  return [...files.keys()];
}
