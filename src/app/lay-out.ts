import { posix } from "node:path";
import type { Drawing } from "../drawing/marks.js";
import type { Format } from "../export/formats.js";
import type { Printout } from "../export/printout.js";
import type { Fetcher } from "../fetch/fetcher.js";
import type { HttpHeaders } from "../fetch/http-exchange.js";
import { fillReport } from "../report/fill-report.js";
import { DEFAULT_LOCALE, javaLocale } from "../report/java/locale.js";
import { TemplateLibrary } from "../report/template-library.js";
import { below, unknownKeyError } from "../schema-reading.js";
import { POINTS_PER_INCH } from "../units.js";
import type { Warnings } from "../warnings.js";
import type { App, Layout } from "./config/load-app.js";
import type { JobValue } from "./job-value.js";
import type { Job } from "./processors/processor.js";
import { runProcessor } from "./processors/wiring.js";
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
  const values = readAttributes(layout, request, app);
  const library = new TemplateLibrary(fetcher, warnings);
  // Before the processors, so that a broken template fails at once and not after a slow download.
  const template = report && (await library.load(report.file, report.place));

  const graphics = new Map<string, Drawing>();
  const addGraphic = (drawing: Drawing): string => {
    const name = `graphic:${graphics.size}`;
    graphics.set(name, drawing);
    return name;
  };
  const job: Job = {
    fetcher,
    warnings,
    scales,
    findCrs: app.findCrs,
    layerSettings,
    requestHeaders,
    isBareImage: !template && format !== "pdf",
    addGraphic,
  };
  for (const processor of layout.processors) await runProcessor(processor, values, job);

  if (!template) {
    const { view, drawing } = [...values.values()].find((value) => value.kind === "mapContext")!.data;
    return {
      pages: [drawing],
      dpi: view.dpi,
      bareMap: { widthPx: view.widthPx, heightPx: view.heightPx },
      metadata,
    };
  }
  const parameters = new Map([...values].map(([name, { java }]) => [name, java]));
  parameters.set("REPORT_LOCALE", javaLocale(request.lang ?? DEFAULT_LOCALE));
  parameters.set("SUBREPORT_DIR", posix.dirname(template.file));
  const mapDpis = [...values.values()].flatMap((value) =>
    value.kind === "map" ? [value.data.frame.dpi] : [],
  );
  const pages = await fillReport(template, parameters, library, { fetcher, warnings, graphics });
  return { pages, dpi: Math.max(POINTS_PER_INCH, ...mapDpis), metadata };
}

function readAttributes(
  { attributes }: Layout,
  request: PrintRequest,
  { ignoresUnknownKeys, findCrs }: App,
): Map<string, JobValue> {
  const reading = below(requestReading(ignoresUnknownKeys), "attributes");
  const given = new Map(Object.entries(request.attributes));
  // MapFish Print adds requestHeaders to every request, so saved requests often hold it.
  const unknown = [...given.keys()].find((name) => !attributes.has(name) && name !== "requestHeaders");
  if (unknown !== undefined && !ignoresUnknownKeys)
    throw unknownKeyError(reading, unknown, [...attributes.keys()]);
  return new Map(
    [...attributes].map(([name, attribute]) => [
      name,
      attribute.read(given.get(name), below(reading, name), findCrs),
    ]),
  );
}
