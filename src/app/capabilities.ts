// What an app tells its clients about itself.
import { readdir } from "node:fs/promises";
import { FORMATS } from "../export/formats.js";
import { readPublicFile } from "../fetch/app-files.js";
import { isJsonObject, parseJson, type JsonObject } from "../json.js";
import { decodeText } from "../text-decoding.js";
import { capabilitiesOfAll } from "./attributes/attribute.js";
import type { App } from "./config/load-app.js";

export const MEDIA_TYPES_BY_FORMAT: ReadonlyMap<string, string> = new Map(
  Object.entries(FORMATS).map(([name, { mediaType }]) => [name, mediaType]),
);

export function capabilitiesOf({ layouts, smtp }: Pick<App, "layouts" | "smtp">): JsonObject {
  return {
    layouts: [...layouts.keys()].sort().map((name) => ({
      name,
      attributes: capabilitiesOfAll(layouts.get(name)!.attributes),
    })),
    smtp: smtp ? { enabled: true, storage: { enabled: smtp.storage !== undefined } } : { enabled: false },
    formats: Object.keys(FORMATS).sort(),
  };
}

/** The app's requestData*.json files, each as a string of JSON. */
export async function exampleRequestsOf({ directory }: App): Promise<Record<string, string>> {
  const examples = new Map<string, string>();
  for (const file of (await readdir(directory)).sort()) {
    const name = /^requestData-?(.*)\.json$/.exec(file)?.[1];
    if (name === undefined) continue;
    const bytes = await readPublicFile(directory, file, { origin: "app", place: file }, {});
    if (bytes) examples.set(name || "requestData", exampleText(bytes, file));
  }
  return Object.fromEntries(examples);
}

function exampleText(bytes: Buffer, file: string): string {
  const from = { origin: "app", place: file } as const;
  try {
    const request = parseJson(decodeText(bytes, from), from);
    // The client chooses these two by the route that it calls.
    return JSON.stringify(
      isJsonObject(request) ? { ...request, app: undefined, outputFormat: undefined } : request,
      null,
      4,
    );
  } catch {
    // Passed on as it is, where whoever tries to print it is told the line.
    return bytes.toString();
  }
}
