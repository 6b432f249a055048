// Answers "how true would this view be?" without printing it, by the same view that a print gets.
import { z } from "zod";
import { boundsOfCoordinates, isEmpty } from "../drawing/bounds.js";
import type { Crs, CrsFinder } from "../geodesy/crs.js";
import type { JsonObject } from "../json.js";
import { isWrittenNorthFirst } from "../map/layers/layer.js";
import { offEarthError } from "../map/nominal-framing.js";
import { findSheet, inMapCrs } from "../map/sheet-projection.js";
import { sheetScaleOf, type SheetScale } from "../map/sheet-scale.js";
import { createView, type ViewRequest } from "../map/view.js";
import { below, errorAt, provenanceOf, read, type Reading } from "../schema-reading.js";
import { METRES_PER_INCH, METRES_PER_POINT, POINTS_PER_INCH } from "../units.js";

const METRES_BY_UNIT: Readonly<Record<string, number>> = {
  mm: 0.001,
  cm: 0.01,
  in: METRES_PER_INCH,
  pt: METRES_PER_POINT,
};

const lengthPt = z
  .string()
  .transform((text) => {
    const [, number, unit = "mm"] = /^\s*([\d.]+)\s*(mm|cm|in|pt)?\s*$/.exec(text.toLowerCase()) ?? [];
    return (Number(number) * METRES_BY_UNIT[unit]!) / METRES_PER_POINT;
  })
  .refine((points) => points > 0, "Give a length in mm, or one like 20cm, 8in or 555pt");
const number = z.number().optional();
const yesOrNo = z
  .string()
  .refine((text) => /^(true|false|yes|no|1|0)$/i.test(text), "Give true or false")
  .transform((text) => /^(true|yes|1)$/i.test(text))
  .prefault("false");

const querySchema = z.object({
  x: number,
  y: number,
  lon: number,
  lat: z.number().min(-90).max(90).optional(),
  minX: number,
  minY: number,
  maxX: number,
  maxY: number,
  scale: z.number().min(0.001).optional(),
  width: lengthPt.prefault("297"),
  height: lengthPt.prefault("210"),
  rotation: z.number().default(0),
  projection: z.string().default("EPSG:3857"),
  sheetProjection: z.string().optional(),
  geodetic: yesOrNo,
  longitudeFirst: yesOrNo,
});

export const QUERY_FIELDS = Object.keys(querySchema.shape);

export interface ScaleAnswer extends SheetScale {
  /** How much the greatest true denominator exceeds the least. */
  readonly driftPercent: number;
  /** Of the frame before it is rotated, as a request would give it. */
  readonly bbox: readonly number[];
}

export function answerScaleQuery(fields: JsonObject, reading: Reading, findCrs: CrsFinder): ScaleAnswer {
  const query = read(querySchema, fields, reading);
  const crs = findCrs(query.projection, provenanceOf(below(reading, "projection")));
  const isNorthFirst = isWrittenNorthFirst(crs, query);
  const request: ViewRequest = {
    place: reading.placeOf(),
    crs,
    sheet: findSheet(query.sheetProjection, provenanceOf(below(reading, "sheetProjection")), findCrs),
    extent: extentOf(query, crs, isNorthFirst, reading),
    widthPt: query.width,
    heightPt: query.height,
    dpi: POINTS_PER_INCH,
    rotationDeg: query.rotation,
    adjustsBounds: true,
    isTrueScale: query.geodetic,
  };
  const view = createView(request);
  const scale = sheetScaleOf(view);
  if (!scale) throw offEarthError(request);
  const { minX, minY, maxX, maxY } = inMapCrs(view.bounds, view);
  const decimals = crs.kind === "degrees" ? 8 : 3;
  return {
    ...scale,
    driftPercent: Number((100 * (scale.greatestTrueDenominator / scale.leastTrueDenominator - 1)).toFixed(4)),
    bbox: (isNorthFirst ? [minY, minX, maxY, maxX] : [minX, minY, maxX, maxY]).map((value) =>
      Number(value.toFixed(decimals)),
    ),
  };
}

function extentOf(
  { x, y, lon, lat, minX, minY, maxX, maxY, scale }: z.output<typeof querySchema>,
  crs: Crs,
  isNorthFirst: boolean,
  reading: Reading,
): ViewRequest["extent"] {
  const ways = [
    [x, y],
    [lon, lat],
    [minX, minY, maxX, maxY],
  ];
  const [way, ...others] = ways.filter((values) => values.some((value) => value !== undefined));
  if (!way?.every((value) => value !== undefined) || others.length > 0) {
    const problem =
      others.length > 0 ? "it says in two ways what to show" : "it does not say in full what to show";
    throw errorAt(
      reading,
      problem,
      "Give a centre (x and y, or lon and lat) with a scale, or a bbox (minX, minY, maxX, maxY)",
    );
  }
  const given = Float64Array.from(way);
  const eastFirst = lon !== undefined ? crs.fromLonLat(given) : isNorthFirst ? given.reverse() : given;
  if (way.length === 4) {
    const bounds = boundsOfCoordinates(eastFirst);
    if (isEmpty(bounds)) throw errorAt(reading, "the bbox has no area", "Give minX, minY, maxX, maxY");
    return { bounds };
  }
  if (scale === undefined)
    throw errorAt(below(reading, "scale"), "this is missing", "Give the denominator, such as 25000");
  return { centre: [eastFirst[0]!, eastFirst[1]!], scaleDenominator: scale };
}
