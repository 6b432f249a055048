import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { messageOf, requestError } from "../../print-error.js";
import type { App } from "../config/load-app.js";
import { configSchema, customTags } from "./config-schema.js";
import { appRequestSchema, generalRequestSchema } from "./request-schema.js";

export const SCHEMA_FOLDER = "schemas";

function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** Their texts, by name. Without an app, the request's schema is the general one. */
export function schemaFiles(app?: App, layoutName?: string): Record<string, string> {
  return {
    "config.schema.json": jsonText(configSchema()),
    "request.schema.json": jsonText(app ? appRequestSchema(app, layoutName) : generalRequestSchema()),
    "editor-settings.json": editorSettings(),
  };
}

/** For VS Code, and any other editor that runs yaml-language-server. */
export function editorSettings(): string {
  return jsonText({ "yaml.customTags": customTags() });
}

/** Gives the files' paths. */
export async function writeSchemas(folder: string, app?: App, layoutName?: string): Promise<string[]> {
  const files = Object.entries(schemaFiles(app, layoutName));
  try {
    await mkdir(folder, { recursive: true });
    for (const [name, text] of files) await writeFile(join(folder, name), text);
  } catch (thrown) {
    throw requestError(folder, `it cannot be written (${messageOf(thrown)})`, "Give --output another folder");
  }
  return files.map(([name]) => join(folder, name));
}
