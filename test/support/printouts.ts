// Filled pages built by hand, and written in any format.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { boundsAt } from "../../src/drawing/bounds.js";
import { BLACK, type Mark } from "../../src/drawing/marks.js";
import { PLAIN_LOOK, printedPage } from "../../src/drawing/printed-marks.js";
import type { PrintedElement, PrintedPage, PrintedText } from "../../src/drawing/printed.js";
import { textMarks, Typesetter } from "../../src/drawing/typesetter.js";
import { FORMATS, type Format } from "../../src/export/formats.js";
import { OutputFile } from "../../src/export/output-file.js";
import type { Metadata } from "../../src/export/printout.js";
import { loadRasterKernels } from "../../src/kernels/raster.js";
import type { BandRunner } from "../../src/raster/band-task.js";
import { paintBand } from "../../src/raster/worker/band-painter.js";
import { Warnings } from "../../src/warnings.js";

const runner: BandRunner = { threads: 1, run: (task) => paintBand(loadRasterKernels(), task, () => false) };
const font = { family: "DejaVu Sans", sizePt: 12 };

/** The names lack `net.sf.jasperreports.export.`. */
export const exportProperties = (properties: Record<string, string>) =>
  new Map(Object.entries(properties).map(([name, value]) => [`net.sf.jasperreports.export.${name}`, value]));

/** One line in a box of 150 × 20 pt. */
export function textAt(x: number, y: number, text: string, more: Partial<PrintedText> = {}): PrintedText {
  const style = { font, color: BLACK, isUnderlined: false, isStruckThrough: false } as PrintedText["style"];
  return {
    ...PLAIN_LOOK,
    kind: "text",
    place: "t.jrxml:1",
    bounds: boundsAt(x, y, 150, 20),
    spans: [{ text, style }],
    style,
    lines: () => [text],
    marks: () => textMarks(new Typesetter(font, "", new Warnings()).shape(text), x, y + 14, BLACK),
    ...more,
  };
}

export function pictureOfMarks(...marks: Mark[]): PrintedElement {
  const bounds = boundsAt(0, 0, 200, 200);
  return {
    ...PLAIN_LOOK,
    kind: "image",
    bounds,
    picture: { bounds, drawing: { widthPt: 200, heightPt: 200, marks } },
  };
}

export function frameAt(x: number, y: number, ...elements: PrintedElement[]): PrintedElement {
  return { ...PLAIN_LOOK, kind: "frame", bounds: boundsAt(x, y, 150, 100), elements };
}

/** Of 200 × 200 pt. */
export const pageOf = (...elements: PrintedElement[]) => printedPage(200, 200, elements);

export interface ExportOptions {
  properties?: Record<string, string>;
  files?: Record<string, string | Uint8Array>;
  metadata?: Partial<Metadata>;
  dpi?: number;
}

export async function exportPages(format: Format, pages: PrintedPage[], options: ExportOptions = {}) {
  const { properties = {}, files = {}, metadata, dpi = 72 } = options;
  const folder = mkdtempSync(join(tmpdir(), "truescale-export-"));
  writeFileSync(join(folder, "output"), "");
  const [file, warnings] = [new OutputFile(join(folder, "output")), new Warnings()];
  const printout = {
    pages,
    dpi,
    warnings,
    metadata: { title: "", author: "", subject: "", creator: "", keywords: "", ...metadata },
    properties: exportProperties(properties),
    readFile: async (name: string) => (name in files ? Buffer.from(files[name]) : undefined),
  };
  try {
    await (
      await FORMATS[format].loadWriter()
    )(printout, file, runner);
    return { data: readFileSync(file.path), warnings: warnings.list() };
  } finally {
    file.close();
    rmSync(folder, { recursive: true });
  }
}
