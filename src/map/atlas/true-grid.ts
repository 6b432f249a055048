// The grid of sheets that are each true at their own centre, and so each take in another amount of the plane.
//
// Cells tile the plane with no gap and no overlap, and each sheet is centred on its cell. The cells of a row are made
// as large as they can be while each lies half the overlap inside its sheet's frame, which is measured on the
// sheet's real view. So the sheets cover the area, and any two neighbours share the overlap, in any projection.
import { boundsOfCoordinates, centreOf, heightOf, latticeOver, widthOf } from "../../drawing/bounds.js";
import type { Bounds } from "../../drawing/bounds.js";
import { chain, inverse, scaling, transformPoints, type Matrix, type Point } from "../../drawing/matrix.js";
import { transformCoordinates } from "../../drawing/path.js";
import { findCrs, reproject, type Crs } from "../../geodesy/crs.js";
import { limitOn } from "../../limits.js";
import { provenanceOf } from "../../schema-reading.js";
import { offEarthError } from "../nominal-framing.js";
import { sheetAround } from "../sheet-projection.js";
import { mapCoordinates, partsOf, type Feature, type Geometry } from "../vector/feature.js";
import { boundsOfGeometry, geometryIn, rejoined } from "../vector/reshaping.js";
import { createView, type ViewFrame, type ViewRequest } from "../view.js";
import { cellsOn, MOST_ROWS, stepsOver, type Grid, type Row } from "./grid.js";
import { onPaper } from "./on-paper.js";
import { beyondProjection, sheetFrameOf, tooManySheets, type Paging } from "./page.js";

type Size = readonly [width: number, height: number];
type GridRow = Grid[number];

/** Odd, since a cell's sides bulge most at their middles. */
const SAMPLES_PER_SIDE = 5;
/** A cell's size moves its centre, and so its scale. The second round takes that up. */
const SIZING_ROUNDS = 2;
const MOST_SHRINKING_ROUNDS = 40;
/** Of a sheet: a nanometre or so. */
const ROUNDING = 1e-8;
/** Beyond about 80°, Web Mercator's scale changes too fast to lay rows out in it. */
const FARTHEST_MERCATOR_NORTHING_M = 15.5e6;

export function trueGrid(feature: Feature, frame: ViewFrame, paging: Paging): Grid {
  const layout = new TrueLayout(rejoined(feature), frame, paging);
  const { minY, maxY } = layout.bounds;
  const fromEdge = layout.rowsFrom(minY);
  const { row: last } = fromEdge.at(-1)!;
  const centred = layout.rowsFrom(minY - (last.minY + last.cellHeight - maxY) / 2);
  return centred.length <= fromEdge.length ? centred : fromEdge;
}

/** The system in which the sheets stand upright. */
function planeSystem(feature: Feature, frame: ViewFrame, paging: Paging): Crs {
  const { sheet = frame.crs } = frame;
  if (sheet !== "auto") return sheet;
  // Each such sheet has north at its top, as Mercator has everywhere.
  const mercator = findCrs("EPSG:3857", provenanceOf(paging.reading));
  const inMercator = boundsOfGeometry(geometryIn(mercator, feature));
  const surroundsPole = !feature.crs.worldWidth && widthOf(inMercator) > mercator.worldWidth! / 2;
  if (!surroundsPole && Math.max(inMercator.maxY, -inMercator.minY) < FARTHEST_MERCATOR_NORTHING_M)
    return mercator;
  const vertices = Float64Array.from(partsOf(feature.geometry).flatMap((part) => Array.from(part)));
  const middle = centreOf(boundsOfCoordinates(vertices));
  return sheetAround(vertices, middle, { ...frame, crs: feature.crs, sheet }).frame.crs;
}

/** The plane is the paper of a sheet at the middle of the area, with y up. */
class TrueLayout {
  readonly bounds: Bounds;
  readonly #area: Geometry;
  readonly #crs: Crs;
  readonly #toCrs: Matrix;
  readonly #frame: ViewFrame;
  readonly #paging: Paging;
  /** Of a sheet, less half the overlap all round. */
  readonly #roomPt: Size;

  constructor(feature: Feature, frame: ViewFrame, paging: Paging) {
    const { scaleDenominator, overlapPt } = paging;
    this.#paging = paging;
    this.#frame = sheetFrameOf(frame);
    this.#roomPt = [frame.widthPt - overlapPt, frame.heightPt - overlapPt];
    this.#crs = planeSystem(feature, frame, paging);
    const geometry = geometryIn(this.#crs, feature);
    const centre = centreOf(boundsOfGeometry(geometry));
    if (centre.some(Number.isNaN)) throw offEarthError({ ...frame, crs: this.#crs });
    const extent = { centre, scaleDenominator };
    const middleSheet = createView({ ...this.#frame, crs: this.#crs, sheet: undefined, extent });
    const toPlane = chain(middleSheet.toPaper, scaling(1, -1));
    this.#toCrs = inverse(toPlane);
    this.#area = mapCoordinates(geometry, (part) => transformCoordinates(toPlane, part));
    this.bounds = boundsOfGeometry(this.#area);
  }

  rowsFrom(minY: number): Grid {
    const rows: GridRow[] = [];
    let [size, y, sheetCount] = [this.#roomPt, minY, 0];
    do {
      const { row, cells } = this.#fitRow(y, size);
      rows.push({ row, cells });
      sheetCount += cells.length;
      if (sheetCount > limitOn("sheets") || rows.length > MOST_ROWS) throw tooManySheets(this.#paging);
      size = [row.cellWidth, row.cellHeight];
      y += row.cellHeight;
    } while (this.bounds.maxY - y > ROUNDING * size[1]);
    return rows;
  }

  #fitRow(minY: number, [width, height]: Size): GridRow {
    for (let round = 0; round < SIZING_ROUNDS + MOST_SHRINKING_ROUNDS; round++) {
      const laid = this.#layRow(minY, [width, height]);
      if (laid.cells.length === 0) return laid;
      const lattices = laid.cells.map(({ box, sheet }) => this.#onSheet(box, sheet));
      if (round < SIZING_ROUNDS) {
        const middle = SAMPLES_PER_SIDE >> 1;
        const last = SAMPLES_PER_SIDE - 1;
        width *= this.#roomPt[0] / longestBetween(lattices, [0, middle], [last, middle]);
        height *= this.#roomPt[1] / longestBetween(lattices, [middle, 0], [middle, last]);
      } else {
        // Both sides alike, since a cell may lie askew on its sheet.
        const excess = Math.max(...lattices.map((lattice) => this.#shareOfRoom(lattice)));
        if (excess <= 1 + ROUNDING) return laid;
        // More each round, so that it ends where shrinking moves the cells to a worse place.
        const divisor = excess * (1 + ROUNDING * 4 ** Math.min(round, 10));
        [width, height] = [width / divisor, height / divisor];
      }
      if (!(width > 0 && height > 0)) break;
    }
    throw beyondProjection(this.#paging, this.#crs);
  }

  #layRow(minY: number, [cellWidth, cellHeight]: Size): GridRow {
    const columnCount = stepsOver(widthOf(this.bounds), cellWidth);
    const minX = centreOf(this.bounds)[0] - (columnCount * cellWidth) / 2;
    const row: Row = { minX, minY, cellWidth, cellHeight, step: cellWidth, columnCount };
    const cells = cellsOn(this.#area, row, this.#paging);
    return { row, cells: cells.map((cell) => ({ ...cell, sheet: this.#sheetAt(centreOf(cell.box)) })) };
  }

  #sheetAt(point: Point): ViewRequest {
    const inCrs = transformPoints(this.#toCrs, Float64Array.from(point));
    const [x = NaN, y = NaN] = reproject(inCrs, this.#crs, this.#frame.crs);
    return { ...this.#frame, extent: { centre: [x, y], scaleDenominator: this.#paging.scaleDenominator } };
  }

  /** A lattice over the cell, in points on the sheet. */
  #onSheet(box: Bounds, sheet: ViewRequest): Float64Array {
    const lattice = transformPoints(this.#toCrs, latticeOver(box, SAMPLES_PER_SIDE));
    return onPaper(createView(sheet), lattice, this.#crs);
  }

  #shareOfRoom(lattice: Float64Array): number {
    const bounds = boundsOfCoordinates(lattice);
    const [x, y] = centreOf(bounds);
    return Math.max(
      (widthOf(bounds) + Math.abs(2 * x - this.#frame.widthPt)) / this.#roomPt[0],
      (heightOf(bounds) + Math.abs(2 * y - this.#frame.heightPt)) / this.#roomPt[1],
    );
  }
}

/** The greatest distance, in any of the lattices, between two of its nodes. Each is a column and a row. */
function longestBetween(lattices: readonly Float64Array[], from: Point, to: Point): number {
  const [start = 0, end = 0] = [from, to].map(([column, row]) => 2 * (row * SAMPLES_PER_SIDE + column));
  return Math.max(
    ...lattices.map((nodes) => Math.hypot(nodes[end]! - nodes[start]!, nodes[end + 1]! - nodes[start + 1]!)),
  );
}
