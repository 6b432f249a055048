import { posix } from "node:path";
import { appFonts, systemFonts } from "../drawing/fonts/font-folders.js";
import { FontLibrary } from "../drawing/fonts/font-library.js";
import { loadHarfBuzz } from "../drawing/fonts/harfbuzz.js";
import type { Drawing } from "../drawing/marks.js";
import { printedDrawing, printedPage } from "../drawing/printed-marks.js";
import type { Format } from "../export/formats.js";
import type { Printout } from "../export/printout.js";
import type { Fetcher } from "../fetch/fetcher.js";
import type { HttpHeaders } from "../fetch/http-exchange.js";
import { conventionsOf } from "../report/data/conventions.js";
import { fillReport } from "../report/fill-report.js";
import { emptyDataSource } from "../report/records.js";
import { TemplateLibrary } from "../report/template-library.js";
import { below } from "../schema-reading.js";
import { POINTS_PER_INCH } from "../units.js";
import type { Warnings } from "../warnings.js";
import { readAttributes } from "./attributes/attribute.js";
import { builtInsOf, builtInValues } from "./built-ins.js";
import { addressInApp } from "./config/database.js";
import type { App, Layout } from "./config/load-app.js";
import { connect } from "./connect.js";
import { javaValuesOf, plainValue } from "./job-value.js";
import type { Job } from "./processors/processor.js";
import { reportFileReader } from "./report-files.js";
import { findLayout, requestReading, type GivenAttributes, type PrintRequest } from "./request.js";

export interface LayoutJob {
  readonly app: App;
  readonly request: PrintRequest;
  readonly format: Format;
  readonly requestHeaders: HttpHeaders;
  readonly fetcher: Fetcher;
  readonly warnings: Warnings;
  readonly scales: Job["scales"];
  /** Aborts when the job ends. */
  readonly signal: AbortSignal;
}

/** From a request to pages of marks. No tile is fetched yet: the writer pulls those. */
export async function layOut(layoutJob: LayoutJob): Promise<Printout> {
  const { app, request, fetcher, warnings } = layoutJob;
  if (request.smtp !== undefined) {
    const cause = app.smtp ? "only the service sends mail" : "the app has no smtp section";
    warnings.add("smtp", `${cause}, so no mail is sent`);
  }
  const layout = findLayout(app, request.layout);
  if (!request.version2) {
    const reading = below(requestReading(app.ignoresUnknownKeys), "attributes");
    return layOutOnce(layoutJob, layout, { values: request.attributes, reading });
  }

  const { pagesOf } = await import("./version2/pages.js");
  const parts: Printout[] = [];
  for (const given of pagesOf(request.version2, app, layout, warnings)) {
    // The rules that one page's processors add to a fetcher must not be there twice for the next.
    parts.push(await layOutOnce({ ...layoutJob, fetcher: fetcher.snapshot() }, layout, given));
  }
  if (parts.length === 1) return parts[0]!;
  const dpi = Math.max(...parts.map((part) => part.dpi));
  return { ...parts[0]!, pages: parts.flatMap(({ pages }) => pages), dpi, bareMap: undefined };
}

async function layOutOnce(layoutJob: LayoutJob, layout: Layout, given: GivenAttributes): Promise<Printout> {
  const { app, format, requestHeaders, fetcher, warnings, scales, signal } = layoutJob;
  const { report, database, layerSettings } = layout;
  const metadata = { ...layout.metadata };
  const builtIns = await builtInsOf(layoutJob, layout, metadata);
  const { findCrs } = app;
  const attributes = readAttributes(layout.attributes, given.values, given.reading, {
    findCrs,
    fetcher,
    warnings,
    builtIns,
  });
  const values = new Map([...builtInValues(builtIns), ...attributes]);
  const library = new TemplateLibrary(fetcher, warnings);
  // Before the processors, so that a broken template fails at once and not after a slow download.
  const template = report && (await library.load(report.file, report.place));
  if (template) library.addFolder(posix.dirname(template.file));
  if (template && database) {
    const access = { library, timeZone: conventionsOf(builtIns).timeZone, signal };
    const connection = await connect(await addressInApp(database, app.directory), database.from, access);
    values.set("REPORT_CONNECTION", plainValue(connection));
  }

  const graphics = new Map<string, Drawing>();
  const addGraphic = (drawing: Drawing): string => {
    const name = `graphic:${graphics.size}`;
    graphics.set(name, drawing);
    return name;
  };
  await loadHarfBuzz();
  const fonts = new FontLibrary(() => appFonts(app.directory, warnings), systemFonts);
  const job: Job = {
    fetcher,
    warnings,
    fonts,
    library,
    metadata,
    scales,
    findCrs,
    builtIns,
    layerSettings,
    requestHeaders,
    isBareImage: !template && format !== "pdf",
    addGraphic,
  };
  for (const run of layout.processors) await run(values, job);

  const common = { metadata, warnings, readFile: reportFileReader(app.directory, template?.file ?? "") };
  if (!template) {
    const { view, drawing } = [...values.values()].find((value) => value.kind === "mapContext")!.data;
    return {
      ...common,
      properties: new Map(),
      pages: [printedPage(drawing.widthPt, drawing.heightPt, [printedDrawing(drawing)])],
      dpi: view.dpi,
      bareMap: { widthPx: view.widthPx, heightPx: view.heightPx },
    };
  }
  const parameters = javaValuesOf(values);
  const tableData = layout.tableData === undefined ? undefined : values.get(layout.tableData);
  // With neither there is one empty record, so that the detail prints once.
  const dataSource =
    tableData?.kind === "records" ? tableData.data : database ? undefined : emptyDataSource(1);
  const mapDpis = [...values.values()].flatMap((value) =>
    value.kind === "map" ? [value.data.frame.dpi] : [],
  );
  const pages = await fillReport(
    template,
    parameters,
    library,
    { fetcher, warnings, fonts, graphics },
    dataSource,
  );
  return { ...common, properties: template.properties, pages, dpi: Math.max(POINTS_PER_INCH, ...mapDpis) };
}
