import { join, relative } from "node:path";
import { loadApp } from "../app/config/load-app.js";
import { SCHEMA_FOLDER, writeSchemas } from "../app/schemas/schema-files.js";

export interface SchemaArguments {
  readonly layout?: string;
  readonly output?: string;
}

export async function runSchema(
  appPath: string | undefined,
  { layout, output }: SchemaArguments,
): Promise<void> {
  const app = appPath === undefined ? undefined : await loadApp(appPath, { isOffline: true });
  const folder = output ?? join(relative(".", app?.directory ?? "."), SCHEMA_FOLDER);
  for (const path of await writeSchemas(folder, app, layout)) console.log(`Wrote ${path}`);
}
