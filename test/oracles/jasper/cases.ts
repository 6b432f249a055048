// Every case that is held to JasperReports, and what it printed for each.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { asDialect6 } from "./as-dialect6.js";
import { APP_CASES } from "./cases/apps.js";
import { BAND_CASES } from "./cases/bands.js";
import { ELEMENT_CASES } from "./cases/elements.js";
import { randomCase } from "./cases/random.js";
import { SUBREPORT_CASES } from "./cases/subreports.js";
import { TABLE_CASES } from "./cases/tables.js";
import { VALUE_CASES } from "./cases/values.js";
import type { Sheet } from "./comparison.js";
import type { Case } from "./markup.js";

const RULE_CASES = Object.entries({
  ...BAND_CASES,
  ...ELEMENT_CASES,
  ...VALUE_CASES,
  ...SUBREPORT_CASES,
  ...TABLE_CASES,
  ...APP_CASES,
});

function inDialect6({ main, subreports = {}, rows }: Case): Case {
  const rewritten = Object.entries(subreports).map(([name, template]) => [name, asDialect6(template)]);
  return { main: asDialect6(main), subreports: Object.fromEntries(rewritten), rows };
}

export function randomCases(firstSeed: number, count: number) {
  return Array.from(
    { length: count },
    (_, index) => [`random-${firstSeed + index}`, randomCase(firstSeed + index)] as const,
  );
}

export const CASES = new Map<string, Case>([
  ...RULE_CASES,
  ...RULE_CASES.map(([name, written]) => [`${name}.6`, inDialect6(written)] as const),
  ...randomCases(1, 150),
]);

export const digestOf = (written: Case) =>
  createHash("sha256").update(JSON.stringify(written)).digest("hex").slice(0, 8);

export function filesOf({ main, subreports }: Case) {
  return Object.fromEntries(
    Object.entries({ main, ...subreports }).map(([name, text]) => [`${name}.jrxml`, text]),
  );
}

/** Gives the path of the main template. */
export function writeCase(written: Case, folder: string) {
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries(filesOf(written))) writeFileSync(join(folder, file), text);
  writeFileSync(join(folder, "rows.json"), JSON.stringify(written.rows));
  return join(folder, "main.jrxml");
}

export interface Recording {
  name: string;
  /** Of the case as it was when it was recorded. */
  digest: string;
  /** Or the name of a recording with the very same pages. */
  pages: Sheet[] | string;
}

export function readRecordings() {
  const file = new URL("../../fixtures/jasper-pages.json", import.meta.url);
  const { rows } = JSON.parse(readFileSync(file, "utf8")) as { rows: Recording[] };
  const byName = new Map(rows.map((row) => [row.name, row]));
  const pagesOf = ({ pages }: Recording): Sheet[] =>
    typeof pages === "string" ? pagesOf(byName.get(pages)!) : pages;
  return new Map(rows.map((row) => [row.name, { digest: row.digest, pages: pagesOf(row) }]));
}
