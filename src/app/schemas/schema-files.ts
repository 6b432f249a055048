import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { App } from "../config/load-app.js";
import { configSchema } from "./config-schema.js";
import { appRequestSchema, generalRequestSchema } from "./request-schema.js";

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** Their texts, by name. Without an app, the request's schema is the general one. */
export function schemaFiles(app?: App, layoutName?: string): Record<string, string> {
  return {
    "config.schema.json": jsonText(configSchema()),
    "request.schema.json": jsonText(app ? appRequestSchema(app, layoutName) : generalRequestSchema()),
  };
}

/** Gives the files' paths. */
export async function writeSchemas(folder: string, app?: App, layoutName?: string): Promise<string[]> {
  const files = Object.entries(schemaFiles(app, layoutName));
  await mkdir(folder, { recursive: true });
  for (const [name, text] of files) await writeFile(join(folder, name), text);
  return files.map(([name]) => join(folder, name));
}
