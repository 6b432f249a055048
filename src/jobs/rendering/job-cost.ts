// Guesses what a job will take from its request and layout. The figures are fitted to the sheet benchmarks, and
// rounded up.
import type { App, Layout } from "../../app/config/load-app.js";
import { fieldOf, isJsonObject, type JsonObject } from "../../json.js";
import { threadCount } from "../../settings.js";
import type { JobCost } from "./admission.js";

const RENDERER_MIB = 170;
const THREAD_MIB = 25;
/** A raster thread holds one band, and the tiles of each layer under it. */
const BAND_ROWS = 1024;
const BAND_BYTES_PER_PIXEL = 7;
const LAYER_BYTES_PER_PIXEL = 2;
/** Parsed, styled and packed, GeoJSON takes many times its text. */
const BYTES_PER_REQUEST_BYTE = 20;
/** Their encoders hold a whole picture. */
const UNSTREAMED_FORMAT = /^(jpe?g|gif|webp|avif)$/i;
/** Two A3 sheets at 300 dpi. */
const MOST_SMALL_JOB_PIXELS = 36e6;
/** Enough for maps in the rows of a datasource within a datasource. */
const DEEPEST_MAP = 6;
const USUAL_LAYER_COUNT = 3;

interface Frame {
  readonly width: number;
  readonly height: number;
  readonly maxDPI: number;
}

interface Sheet {
  readonly widthPx: number;
  readonly heightPx: number;
  readonly layerCount: number;
}

export interface CostInputs {
  readonly app: App;
  /** Undefined if it was not read, which makes it the worst that the app allows. */
  readonly request?: JsonObject;
  readonly requestBytes: number;
  readonly format?: string;
}

/** Of an A4 sheet at 300 dpi. */
export function smallJobMiB(): number {
  return memoryMiB([{ widthPx: 3508, heightPx: 2480, layerCount: USUAL_LAYER_COUNT }], 0, "pdf");
}

export function estimateCost({ app, request, requestBytes, format }: CostInputs): JobCost {
  const layout = request && app.layouts.get(String(fieldOf(request, "layout")));
  const sheets = layout
    ? sheetsOf(framesOf(layout), fieldOf(request, "attributes"))
    : [...app.layouts.values()].flatMap((any) => sheetsOf(framesOf(any), undefined));
  const pixels = sheets.reduce((sum, { widthPx, heightPx }) => sum + widthPx * heightPx, 0);
  return {
    memoryMiB: memoryMiB(sheets, requestBytes, format ?? String(request && fieldOf(request, "outputFormat"))),
    isLarge: !layout || hasUnknownLength(layout) || pixels > MOST_SMALL_JOB_PIXELS,
  };
}

/** Only running it tells how many sheets an atlas has, or how many rows a query. */
function hasUnknownLength({ attributes, database }: Layout): boolean {
  return database !== undefined || [...attributes.values()].some(({ kind }) => kind === "paging");
}

/** Sheets are painted one after another, so the largest counts. */
function memoryMiB(sheets: readonly Sheet[], requestBytes: number, format: string): number {
  const threads = threadCount();
  const sheetBytes = sheets.reduce((most, { widthPx, heightPx, layerCount }) => {
    const underwayPx = widthPx * Math.min(heightPx, threads * BAND_ROWS);
    const wholeBytes = UNSTREAMED_FORMAT.test(format) ? 4 * widthPx * heightPx : 0;
    return Math.max(
      most,
      underwayPx * (BAND_BYTES_PER_PIXEL + LAYER_BYTES_PER_PIXEL * layerCount) + wholeBytes,
    );
  }, 0);
  const dataMiB = (sheetBytes + BYTES_PER_REQUEST_BYTE * requestBytes) / 2 ** 20;
  return Math.ceil(RENDERER_MIB + threads * THREAD_MIB + dataMiB);
}

/** By attribute name, those within a datasource too. */
function framesOf({ attributes }: Layout): Map<string, Frame> {
  const frames = new Map<string, Frame>();
  const visit = (value: unknown): void => {
    if (isJsonObject(value) && isJsonObject(value.clientInfo) && "maxDPI" in value.clientInfo)
      frames.set(String(value.name), value.clientInfo as unknown as Frame);
    else if (typeof value === "object" && value !== null) Object.values(value).forEach(visit);
  };
  for (const [name, { capabilities }] of attributes) visit({ name, ...capabilities });
  return frames;
}

/** A frame that the request does not mention may still be printed, from its defaults. */
function sheetsOf(frames: ReadonlyMap<string, Frame>, attributes: unknown): Sheet[] {
  const sheets: Sheet[] = [];
  const unmentioned = new Map(frames);
  const visit = (value: unknown, depth: number): void => {
    if (typeof value !== "object" || value === null || depth > DEEPEST_MAP) return;
    for (const [name, item] of Object.entries(value)) {
      const frame = frames.get(name);
      if (frame && isJsonObject(item)) {
        sheets.push(sheetOf(frame, item));
        unmentioned.delete(name);
      } else visit(item, depth + 1);
    }
  };
  if (frames.size > 0) visit(attributes, 0);
  return [...sheets, ...[...unmentioned.values()].map((frame) => sheetOf(frame, {}))];
}

function sheetOf(frame: Frame, map: JsonObject): Sheet {
  const asked = (name: string, fallback = 0): number => {
    const value = Number(fieldOf(map, name));
    return value > 0 && Number.isFinite(value) ? value : fallback || 0;
  };
  const pxPerPt = Math.min(asked("dpi", frame.maxDPI), frame.maxDPI || Infinity) / 72;
  const layers = fieldOf(map, "layers");
  return {
    widthPx: asked("width", frame.width) * pxPerPt,
    heightPx: asked("height", frame.height) * pxPerPt,
    layerCount: Array.isArray(layers) ? layers.length : USUAL_LAYER_COUNT,
  };
}
