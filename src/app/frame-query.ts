// Answers "what ground would this map show?" without printing it, by the same view that a print gets.
import { cornersOf } from "../drawing/bounds.js";
import { frameOf } from "../drawing/marks.js";
import type { Point } from "../drawing/matrix.js";
import { Fetcher } from "../fetch/fetcher.js";
import { LON_LAT, reproject } from "../geodesy/crs.js";
import { fromPaper } from "../map/footprint.js";
import { isWrittenNorthFirst } from "../map/layers/layer.js";
import { offEarthError } from "../map/nominal-framing.js";
import { sheetScaleOf } from "../map/sheet-scale.js";
import { densified } from "../map/vector/reshaping.js";
import { createView, type View } from "../map/view.js";
import { requestError } from "../print-error.js";
import type { FrameAnswer, FrameQuery, LonLat } from "../print-frame.js";
import { quote } from "../quoting.js";
import { below } from "../schema-reading.js";
import { Warnings } from "../warnings.js";
import type { App } from "./config/load-app.js";
import type { MapRequest } from "./job-value.js";
import { findLayout, requestReading } from "./request.js";

const STEPS_PER_SIDE = 16;

export function answerFrameQuery(app: App, query: FrameQuery): FrameAnswer {
  const { frame, extent: given, longitudeFirst } = readMap(app, query);
  if ("zoomType" in given) return {};
  const { crs } = frame;
  const moved = query.moveTo && crs.fromLonLat(Float64Array.of(wrappedDeg(query.moveTo[0]), query.moveTo[1]));
  if (moved && !moved.every(Number.isFinite)) throw offEarthError(frame);
  // A centimetre, or near enough.
  const rounded = (point: Float64Array): Point =>
    [0, 1].map((axis) => Number(point[axis]!.toFixed(crs.kind === "degrees" ? 7 : 2))) as [number, number];
  const extent = moved && "centre" in given ? { ...given, centre: rounded(moved) } : given;

  const view = createView({ ...frame, extent });
  const scale = sheetScaleOf(view);
  if (!scale) throw offEarthError(frame);
  const point =
    "centre" in extent ? extent.centre : rounded(reproject(Float64Array.from(view.centre), view.crs, crs));
  const [longitudeDeg = NaN, latitudeDeg = NaN] = crs.toLonLat(Float64Array.from(point));
  return {
    frame: {
      ...scale,
      centre: [longitudeDeg, latitudeDeg],
      center: isWrittenNorthFirst(crs, { longitudeFirst }) ? point.toReversed() : point,
      scale: "centre" in extent ? extent.scaleDenominator : Number(view.scaleDenominator.toPrecision(3)),
      outline: outlineAround(longitudeDeg, view),
      widthPt: view.widthPt,
      heightPt: view.heightPt,
      isTrueScale: frame.isTrueScale || frame.sheet === "auto",
    },
  };
}

function readMap(app: App, { layout, attribute: name, map, moveTo }: FrameQuery): MapRequest {
  const attribute = findLayout(app, layout).attributes.get(name);
  const value =
    attribute?.kind === "map" &&
    attribute.read(
      // Any centre will do until the map's system is known.
      moveTo ? { ...map, center: [0, 0] } : map,
      below(requestReading(app.ignoresUnknownKeys), "attributes", name),
      {
        findCrs: app.findCrs,
        // A frame needs no data, so nothing may be fetched.
        fetcher: new Fetcher(app.directory, AbortSignal.abort()),
        warnings: new Warnings(),
        builtIns: new Map(),
      },
    );
  if (value && value.kind === "map") return value.data;
  throw requestError("attribute", `the layout has no map ${quote(name)}`, "Name one of its !map attributes");
}

function wrappedDeg(angleDeg: number): number {
  return angleDeg - 360 * Math.round(angleDeg / 360);
}

/** Points that have no place on Earth are left out. */
function outlineAround(centreLongitudeDeg: number, view: View): LonLat[] {
  const corners = cornersOf(frameOf(view));
  const ring = Float64Array.from([...corners, corners[0]!].flat());
  const stepPt = Math.max(view.widthPt, view.heightPt) / STEPS_PER_SIDE;
  const degrees = fromPaper(LON_LAT, view)(densified(ring, stepPt));
  const outline: LonLat[] = [];
  for (let index = 0; index < degrees.length; index += 2) {
    const [longitudeDeg, latitudeDeg] = [degrees[index]!, degrees[index + 1]!];
    if (!Number.isFinite(longitudeDeg + latitudeDeg)) continue;
    const previousDeg = outline.at(-1)?.[0] ?? longitudeDeg;
    outline.push([previousDeg + wrappedDeg(longitudeDeg - previousDeg), latitudeDeg]);
  }
  const meanDeg = outline.reduce((sum, [longitudeDeg]) => sum + longitudeDeg, 0) / outline.length;
  const shiftDeg = 360 * Math.round((centreLongitudeDeg - meanDeg) / 360);
  return outline.map(([longitudeDeg, latitudeDeg]) => [longitudeDeg + shiftDeg, latitudeDeg]);
}
