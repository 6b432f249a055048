// Fills a report that has no print app around it.
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { appFonts, systemFonts } from "../drawing/fonts/font-folders.js";
import { FontLibrary } from "../drawing/fonts/font-library.js";
import { loadHarfBuzz } from "../drawing/fonts/harfbuzz.js";
import type { Printout } from "../export/printout.js";
import { Fetcher } from "../fetch/fetcher.js";
import { parseJson } from "../json.js";
import { requestError } from "../print-error.js";
import { conventionsOf } from "../report/data/conventions.js";
import { readDatabaseAddress } from "../report/data/database-address.js";
import { jsonConventions, jsonDataSource } from "../report/data/json-source.js";
import { fillReport } from "../report/fill-report.js";
import { JavaObject } from "../report/java/values.js";
import type { Template } from "../report/jrxml/template.js";
import { emptyDataSource } from "../report/records.js";
import { TemplateLibrary } from "../report/template-library.js";
import { decodeText } from "../text-decoding.js";
import type { Warnings } from "../warnings.js";
import { connect } from "./connect.js";
import { readParameters } from "./fill-parameters.js";
import { readNamedFile } from "./named-file.js";
import { reportFileReader } from "./report-files.js";

export interface FillRequest {
  /** The path of a .jrxml file. */
  readonly template: string;
  /** The path of a SQLite file, or a URL. */
  readonly database?: string;
  readonly json?: { readonly name: string; readonly text: string };
  /** As text, by name. */
  readonly parameters: readonly (readonly [string, string])[];
  /** Of formats made of pixels. */
  readonly dpi: number;
}

export async function fillTemplate(
  request: FillRequest,
  warnings: Warnings,
  signal: AbortSignal,
): Promise<Printout> {
  const directory = rootFolderOf(request.template);
  const fetcher = new Fetcher(directory, signal);
  const library = new TemplateLibrary(fetcher, warnings);
  const loadTemplate = async (path: string): Promise<Template> => {
    const source = path.replace(/\.jasper$/, ".jrxml");
    const bytes = await readNamedFile(source, "a .jrxml file");
    const file = relative(directory, source).replaceAll(sep, "/");
    return library.read(decodeText(bytes, { origin: "app", place: file }), file);
  };
  const template = await loadTemplate(request.template);
  const parameters = await readParameters(request.parameters, template, loadTemplate);
  const conventions = conventionsOf(parameters);

  const { database, json } = request;
  if (database !== undefined) {
    const from = { origin: "request", place: "--db" } as const;
    const access = { library, timeZone: conventions.timeZone, signal };
    parameters.set("REPORT_CONNECTION", await connect(readDatabaseAddress(database, from), from, access));
  }
  const document = json && parseJson(json.text, { origin: "request", place: json.name });
  if (json)
    parameters.set(
      "JSON_INPUT_STREAM",
      new JavaObject(["InputStream"], {}, { bytes: Buffer.from(json.text) }),
    );
  const language = queryLanguageOf(template);
  if (language === "sql" && database === undefined && !json)
    throw requestError(template.file, "its query has no database to run on", "Give one with --db");
  const runsQuery = language === "json" || database !== undefined;
  const dataSource = runsQuery
    ? undefined
    : json
      ? jsonDataSource(document, "", jsonConventions(parameters, template.properties, template.file))
      : emptyDataSource(1);

  await loadHarfBuzz();
  const fonts = new FontLibrary(() => appFonts(dirname(resolve(request.template)), warnings), systemFonts);
  const surroundings = { fetcher, warnings, fonts, graphics: new Map() };
  return {
    pages: await fillReport(template, parameters, library, surroundings, dataSource),
    properties: template.properties,
    readFile: reportFileReader(directory, template.file),
    warnings,
    dpi: request.dpi,
    metadata: { title: "", author: "", subject: "", creator: "truescale", keywords: "" },
  };
}

function queryLanguageOf({ query }: Template): string | undefined {
  const language = query?.language.toLowerCase();
  return language === "sql" && !query?.text.trim() ? undefined : language;
}

/** What the report names is sought in the working folder, as in JasperReports, if the report lies in that. */
function rootFolderOf(template: string): string {
  const route = relative(".", template);
  return route.startsWith(`..${sep}`) || isAbsolute(route) ? dirname(resolve(template)) : resolve();
}
