// Pages made by hand, and office files read back by another zip library and a strict XML parser.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { boundsAt } from "../../../src/drawing/bounds.js";
import { BLACK, rgb } from "../../../src/drawing/marks.js";
import { rectanglePath } from "../../../src/drawing/path.js";
import { NO_BOX, PLAIN_LOOK, printedPage } from "../../../src/drawing/printed-marks.js";
import { FORMATS } from "../../../src/export/formats.js";
import { OutputFile } from "../../../src/export/output-file.js";
import { loadRasterKernels } from "../../../src/kernels/raster.js";
import { paintBand } from "../../../src/raster/worker/band-painter.js";
import { Warnings } from "../../../src/warnings.js";
import { descendants, parseXml } from "../../../src/xml.js";
import { folderWith } from "../../support/apps.js";

type Box = [x: number, y: number, width: number, height: number];

export const PEN = { widthPt: 1, style: "Solid", color: BLACK };
export const BORDERED = { ...NO_BOX, borders: { top: PEN, right: PEN, bottom: PEN, left: PEN } };
export const STYLE = {
  font: { family: "Helvetica", sizePt: 10 },
  color: BLACK,
  isUnderlined: false,
  isStruckThrough: false,
  alignment: { x: 0, y: 0 },
  isJustified: false,
  rotation: "None",
  paragraph: {
    lineSpacing: "Single",
    lineSpacingSize: 1,
    leftIndentPt: 0,
    rightIndentPt: 0,
    firstLineIndentPt: 0,
    spacingBeforePt: 0,
    tabStopPt: 40,
  },
};

const element = (kind: string, box: Box, rest: object): never =>
  ({ ...PLAIN_LOOK, place: "a.jrxml:1", kind, bounds: boundsAt(...box), ...rest }) as never;

export function text(
  box: Box,
  content: string,
  { style: changes = {}, ...rest }: Record<string, unknown> = {},
) {
  const style = { ...STYLE, ...(changes as object) };
  return element("text", box, {
    style,
    spans: [{ text: content, style }],
    lines: () => content.split("\n"),
    marks: () => [],
    ...rest,
  });
}

export function picture(box: Box, color = 0x0000ff) {
  const marks = [{ kind: "path", path: rectanglePath(boundsAt(0, 0, 1, 1)), fill: rgb(color) }];
  return element("image", box, {
    picture: { drawing: { widthPt: 1, heightPt: 1, marks }, bounds: boundsAt(...box) },
  });
}

export const shape = (kind: string, box: Box, rest = {}) =>
  element(kind, box, { pen: PEN, radiusPt: 0, rises: false, ...rest });
export const frame = (box: Box, elements: never[], rest = {}) => element("frame", box, { elements, ...rest });
export const a4 = (...elements: never[]) => printedPage(595, 842, elements);

export async function exported(format: "xlsx" | "docx" | "odt", pages: ReturnType<typeof a4>[], title = "") {
  const path = join(folderWith({ out: "" }), "out");
  const [file, warnings] = [new OutputFile(path), new Warnings()];
  const metadata = { title, author: "", subject: "", creator: "", keywords: "" };
  const write = await FORMATS[format].loadWriter();
  await write(
    { pages, properties: new Map(), readFile: async () => undefined, warnings, dpi: 72, metadata },
    file,
    {
      threads: 1,
      run: (task) => paintBand(loadRasterKernels(), task, () => false),
    },
  );
  file.close();
  return { ...opened(readFileSync(path)), warnings: warnings.list() };
}

/** Throws unless every XML part is well formed. */
export function opened(bytes: Uint8Array) {
  const entries = unzipSync(bytes);
  const elements = Object.keys(entries)
    .filter((name) => /\.(xml|rels)$/.test(name))
    .flatMap((place) => [...descendants(parseXml(strFromU8(entries[place]), { origin: "app", place }))]);
  return { bytes, entries, all: (name: string) => elements.filter((one) => one.name === name) };
}
