import { posix } from "node:path";
import { appFonts, systemFonts } from "../drawing/fonts/font-folders.js";
import { FontLibrary } from "../drawing/fonts/font-library.js";
import { loadHarfBuzz } from "../drawing/fonts/harfbuzz.js";
import type { Drawing } from "../drawing/marks.js";
import { printedDrawing, printedPage } from "../drawing/printed-marks.js";
import type { Format } from "../export/formats.js";
import type { Printout } from "../export/printout.js";
import { readAppFile } from "../fetch/app-files.js";
import type { Fetcher } from "../fetch/fetcher.js";
import type { HttpHeaders } from "../fetch/http-exchange.js";
import { fillReport } from "../report/fill-report.js";
import { DEFAULT_LOCALE, javaLocale } from "../report/java/locale.js";
import type { JavaValue } from "../report/java/values.js";
import { TemplateLibrary } from "../report/template-library.js";
import { below } from "../schema-reading.js";
import { POINTS_PER_INCH } from "../units.js";
import type { Warnings } from "../warnings.js";
import { readAttributes } from "./attributes/attribute.js";
import type { App } from "./config/load-app.js";
import { javaValuesOf } from "./job-value.js";
import type { Job } from "./processors/processor.js";
import { findLayout, requestReading, type PrintRequest } from "./request.js";

export interface LayoutJob {
  readonly app: App;
  readonly request: PrintRequest;
  readonly format: Format;
  readonly requestHeaders: HttpHeaders;
  readonly fetcher: Fetcher;
  readonly warnings: Warnings;
  readonly scales: Job["scales"];
}

/** From a request to pages of marks. No tile is fetched yet: the writer pulls those. */
export async function layOut({
  app,
  request,
  format,
  requestHeaders,
  fetcher,
  warnings,
  scales,
}: LayoutJob): Promise<Printout> {
  const layout = findLayout(app, request.layout);
  const { report, layerSettings, metadata } = layout;
  const { findCrs } = app;
  const reading = below(requestReading(app.ignoresUnknownKeys), "attributes");
  const values = readAttributes(layout.attributes, request.attributes, reading, {
    findCrs,
    fetcher,
    warnings,
  });
  const library = new TemplateLibrary(fetcher, warnings);
  // Before the processors, so that a broken template fails at once and not after a slow download.
  const template = report && (await library.load(report.file, report.place));

  const graphics = new Map<string, Drawing>();
  const addGraphic = (drawing: Drawing): string => {
    const name = `graphic:${graphics.size}`;
    graphics.set(name, drawing);
    return name;
  };
  const builtIns = new Map<string, JavaValue>([
    ["REPORT_LOCALE", javaLocale(request.lang ?? DEFAULT_LOCALE)],
    ["SUBREPORT_DIR", template ? posix.dirname(template.file) : null],
  ]);
  await loadHarfBuzz();
  const fonts = new FontLibrary(() => appFonts(app.directory, warnings), systemFonts);
  const job: Job = {
    fetcher,
    warnings,
    fonts,
    scales,
    findCrs,
    builtIns,
    layerSettings,
    requestHeaders,
    isBareImage: !template && format !== "pdf",
    addGraphic,
  };
  for (const run of layout.processors) await run(values, job);

  const readFile = (name: string): Promise<Uint8Array | undefined> =>
    readAppFile(app.directory, name, { origin: "app", place: report?.file ?? "" });
  const common = { metadata, warnings, readFile };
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
  const parameters = new Map([...javaValuesOf(values), ...builtIns]);
  const tableData = layout.tableData === undefined ? undefined : values.get(layout.tableData);
  const dataSource = tableData?.kind === "records" ? tableData.data : undefined;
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
