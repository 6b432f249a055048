import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { CONFIG_FILE } from "../app/config/load-app.js";
import { packageFile } from "../package-root.js";
import { serverError } from "../print-error.js";
import { quote, quoteAll } from "../quoting.js";
import { HttpError } from "./http-error.js";

export const DEFAULT_APP = "default";

/** The apps below a folder. It is read anew for each request, so apps can come, change and go. */
export class AppFolder {
  readonly directory: string;

  /** Without a folder, the apps that come with the package. */
  constructor(directory = packageFile("templates")) {
    this.directory = resolve(directory);
    if (!existsSync(this.directory))
      throw serverError(directory, "there is no such folder", "Give the folder that holds the print apps");
  }

  /** An app's id is its path with colons for slashes. Unless there are no apps, the list includes `default`. */
  async ids(): Promise<string[]> {
    const ids = await this.#idsBelow([]);
    return ids.length > 0 && !ids.includes(DEFAULT_APP) ? [...ids, DEFAULT_APP] : ids;
  }

  async configPath(id: string): Promise<string> {
    const path =
      this.#existingConfig(id) ?? (id === DEFAULT_APP ? await this.#standInForDefault() : undefined);
    if (path) return path;
    const ids = await this.ids();
    const fix =
      ids.length > 0
        ? `Use one of ${quoteAll(ids)}`
        : `Put a folder with a ${CONFIG_FILE} in the apps folder`;
    throw new HttpError(404, `app: there is no app ${quote(id)}. ${fix}.`);
  }

  #existingConfig(id: string): string | undefined {
    const segments = id.split(":");
    const path = join(this.directory, ...segments, CONFIG_FILE);
    return segments.every((segment) => /^[^./\\][^/\\]*$/.test(segment)) && existsSync(path)
      ? path
      : undefined;
  }

  async #standInForDefault(): Promise<string | undefined> {
    const own = join(this.directory, CONFIG_FILE);
    if (existsSync(own)) return own;
    const [first] = await this.#idsBelow([]);
    return first && this.#existingConfig(first);
  }

  async #idsBelow(segments: string[]): Promise<string[]> {
    const entries = await readdir(join(this.directory, ...segments), { withFileTypes: true }).catch(() => []);
    const ids = entries.some(({ name }) => name === CONFIG_FILE) ? [segments.join(":") || DEFAULT_APP] : [];
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = [...segments, entry.name];
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      if (entry.isDirectory()) ids.push(...(await this.#idsBelow(path)));
      // A link may be an app, but is not searched, since it could lead in a circle.
      else if (entry.isSymbolicLink() && this.#existingConfig(path.join(":"))) ids.push(path.join(":"));
    }
    return [...new Set(ids)];
  }
}
