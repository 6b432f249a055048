// Fills a case with our engine, giving it the same values that Rows.java gives JasperReports.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { FontLibrary } from "../../../src/drawing/fonts/font-library.js";
import { loadHarfBuzz } from "../../../src/drawing/fonts/harfbuzz.js";
import { Fetcher } from "../../../src/fetch/fetcher.js";
import { fillPages } from "../../../src/report/fill-report.js";
import { double, int, type JavaValue } from "../../../src/report/java/values.js";
import { listDataSource, recordOf, type DataSource } from "../../../src/report/records.js";
import { TemplateLibrary } from "../../../src/report/template-library.js";
import { Warnings } from "../../../src/warnings.js";
import { writeCase } from "./cases.js";
import { sheetOfOurs } from "./comparison.js";
import type { Case, Row } from "./markup.js";

const LONGEST_FILL_MS = 20_000;

function javaValueOf(name: string, value: unknown): JavaValue {
  if (Array.isArray(value)) return sourceOf(value);
  if (typeof value === "number") return name === "n" ? int(value) : double(value);
  return typeof value === "string" ? value : null;
}

function sourceOf(rows: Row[]): DataSource {
  const valuesOf = (row: Row) =>
    Object.entries(row).map(([name, value]) => [name, javaValueOf(name, value)] as const);
  return listDataSource(rows.map((row) => recordOf(new Map(valuesOf(row)))));
}

export async function fillOurselves(written: Case) {
  const folder = mkdtempSync(join(tmpdir(), "truescale-case-"));
  try {
    writeCase(written, folder);
    await loadHarfBuzz();
    const [fetcher, warnings] = [new Fetcher(folder, AbortSignal.timeout(LONGEST_FILL_MS)), new Warnings()];
    const library = new TemplateLibrary(fetcher, warnings);
    const template = await library.load("main.jrxml", "case");
    const surroundings = { fetcher, warnings, fonts: new FontLibrary(), graphics: new Map() };
    return (await fillPages(template, new Map(), library, surroundings, sourceOf(written.rows))).map(
      sheetOfOurs,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
