// MapFish Print's grid: equal cells in the units of the map's system, degrees included.
import { boundsAround, centreOf, heightOf, widthOf } from "../../drawing/bounds.js";
import { inverse, rotation, transformPoint } from "../../drawing/matrix.js";
import { transformCoordinates } from "../../drawing/path.js";
import { limitOn } from "../../limits.js";
import { METRES_PER_POINT, RADIANS_PER_DEGREE } from "../../units.js";
import { offEarthError } from "../nominal-framing.js";
import { mapCoordinates, type Feature } from "../vector/feature.js";
import { boundsOfGeometry, geometryIn } from "../vector/reshaping.js";
import type { ViewFrame } from "../view.js";
import { cellsOn, MOST_ROWS, stepsOver, type Grid, type Row } from "./grid.js";
import { tooManySheets, type Paging } from "./page.js";

/** The grid turns with the map, since turned sheets on an upright grid would leave gaps. */
export function nominalGrid(feature: Feature, frame: ViewFrame, paging: Paging): Grid {
  const toPlane = rotation(-frame.rotationDeg * RADIANS_PER_DEGREE);
  const toCrs = inverse(toPlane);
  const area = mapCoordinates(geometryIn(frame.crs, feature), (part) => transformCoordinates(toPlane, part));
  const bounds = boundsOfGeometry(area);
  if (Number.isNaN(widthOf(bounds))) throw offEarthError(frame);

  const unitsPerPoint = (paging.scaleDenominator * METRES_PER_POINT) / frame.crs.metresPerUnit;
  const overlap = paging.overlapPt * unitsPerPoint;
  const axis = (min: number, length: number, sidePt: number): Axis => {
    const size = sidePt * unitsPerPoint;
    const step = size - overlap;
    const count = stepsOver(length + overlap, step);
    // Half an overlap off the centre, as in MapFish Print.
    return { size, step, count, start: min - (count * step + overlap - length) / 2 - overlap / 2 };
  };
  const across = axis(bounds.minX, widthOf(bounds), frame.widthPt);
  const up = axis(bounds.minY, heightOf(bounds), frame.heightPt);
  if (up.count > MOST_ROWS) throw tooManySheets(paging);

  let sheetCount = 0;
  return Array.from({ length: up.count }, (_, index) => {
    const row: Row = {
      minX: across.start,
      minY: up.start + index * up.step,
      cellWidth: across.size,
      cellHeight: up.size,
      step: across.step,
      columnCount: across.count,
    };
    const cells = cellsOn(area, row, paging).map((cell) => {
      const centre = transformPoint(toCrs, ...centreOf(cell.box));
      return { ...cell, sheet: { ...frame, extent: { bounds: boundsAround(centre, across.size, up.size) } } };
    });
    sheetCount += cells.length;
    if (sheetCount > limitOn("sheets")) throw tooManySheets(paging);
    return { row, cells };
  });
}

interface Axis {
  readonly start: number;
  readonly size: number;
  readonly step: number;
  readonly count: number;
}
