// Renews the manual's tables from the JSON Schemas that the build writes.
import { readFile, writeFile } from "node:fs/promises";
import { pagePaths, withTablesRenewed } from "./reference-tables/markdown.js";

for (const path of await pagePaths()) {
  const page = await readFile(path, "utf8");
  const renewed = await withTablesRenewed(page, path);
  if (renewed === page) continue;
  await writeFile(path, renewed);
  console.log(`Wrote ${path}`);
}
