// The map that shows where the sheets lie.
import { boundsOfCoordinates, centreOf, latticeOver } from "../../drawing/bounds.js";
import { frameOf } from "../../drawing/marks.js";
import { finitePoints, inverse, transformPoints } from "../../drawing/matrix.js";
import { reproject, WGS84 } from "../../geodesy/crs.js";
import { wrapAround } from "../../geodesy/world-copies.js";
import { METRES_PER_POINT } from "../../units.js";
import type { SheetIndex } from "../draw-sheet.js";
import { createView, type View, type ViewFrame } from "../view.js";
import { bestFit, concatenated, roundedUpTo } from "./fitting.js";
import { sheetFrameOf, type AtlasPage, type CentredSheet } from "./page.js";

/** As in MapFish Print, it shows the grid as it is laid out, before any page snaps to a zoom level. */
export function indexedSheets(pages: readonly AtlasPage[], showsNames: boolean): SheetIndex["sheets"] {
  return pages.map(({ sheet, number, name }) => ({
    view: createView({ ...sheet, zoomLevels: undefined }),
    properties: { name: showsNames ? name : String(number), sheetName: name, sheetNumber: number + 1 },
  }));
}

const SAMPLES_PER_SIDE = 5;
/** Of the frame's shorter side. */
const MARGIN_SHARE = 0.03;
/** In a stereographic projection. */
const HEMISPHERE_WIDTH_M = 4 * WGS84.equatorialRadiusM;
/** Close together, so that the sheets fill the index. */
const INDEX_LEADS = [1, 1.1, 1.25, 1.4, 1.5, 1.75, 2, 2.25, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9];

/** Undefined if they have no place in the map's system. */
export function viewOfAll(views: readonly View[], frame: ViewFrame): CentredSheet | undefined {
  const { crs } = frame;
  const lattices = views.map((view) => {
    const lattice = transformPoints(inverse(view.toPaper), latticeOver(frameOf(view), SAMPLES_PER_SIDE));
    return reproject(lattice, view.crs, crs);
  });
  const points = finitePoints(concatenated(lattices));
  if (crs.worldWidth) wrapAround(points, meanX(points, crs.worldWidth), crs.worldWidth);
  const subject = { crs, points, middle: centreOf(boundsOfCoordinates(points)) };
  const shorterSidePt = Math.min(frame.widthPt, frame.heightPt);
  const marginPt = MARGIN_SHARE * shorterSidePt;
  const fitIn = (frame: ViewFrame): CentredSheet | undefined =>
    bestFit((needed) => roundedUpTo(INDEX_LEADS, needed), subject, frame, marginPt)?.sheet;
  const sheet = fitIn(sheetFrameOf(frame));
  const shorterSideM = shorterSidePt * METRES_PER_POINT * (sheet?.extent.scaleDenominator ?? Infinity);
  // A projection around the middle blows the far side of the globe up, until all else is a speck.
  const isBlownUp = frame.sheet === "auto" && shorterSideM > HEMISPHERE_WIDTH_M;
  return isBlownUp ? fitIn({ ...sheetFrameOf(frame), sheet: undefined }) : sheet;
}

/** Taken round the globe, so that sheets on both sides of the antimeridian have theirs there. */
function meanX(points: Float64Array, worldWidth: number): number {
  const radiansPerUnit = (2 * Math.PI) / worldWidth;
  let [sines, cosines] = [0, 0];
  for (let index = 0; index < points.length; index += 2) {
    sines += Math.sin(points[index]! * radiansPerUnit);
    cosines += Math.cos(points[index]! * radiansPerUnit);
  }
  return Math.atan2(sines, cosines) / radiansPerUnit;
}
