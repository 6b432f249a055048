// Where each tile of a layer lies, for a format that can place tiles itself and so needs no resampling.
import { boundsAt, latticeOver, type Bounds } from "../drawing/bounds.js";
import { determinant, inverse, type Matrix } from "../drawing/matrix.js";
import { extentOf, type Curve, type Raster, type RasterLayer, type TileGrid } from "../drawing/raster.js";
import { buildMesh, fittedMatrix, NODES } from "./mesh.js";
import { shrinkOf, tilesShowingIn } from "./warp-geometry.js";

export interface PlacedTile {
  readonly column: number;
  readonly row: number;
  /** From the source's pixels to the raster's. */
  readonly toRaster: Matrix;
}

// Source pixels to one of the raster. Coarser ones look blocky in some viewers, and finer ones swell the file.
const LEAST_SHRINK = 0.5;
const MOST_SHRINK = 1.5;

/** Row by row. Undefined if the layer's resolution is far from the raster's, or a tile would have to bend. */
export function placeTiles(
  { source: { grid }, transform }: RasterLayer,
  raster: Raster,
): PlacedTile[] | undefined {
  const frame = boundsAt(0, 0, raster.widthPx, raster.heightPx);
  const tiles = "toSource" in transform ? alongCurve(grid, transform, frame) : flat(grid, transform, frame);
  return tiles?.sort((a, b) => a.row - b.row || a.column - b.column);
}

function suits(toSource: Matrix): boolean {
  return shrinkOf(toSource).every((shrink) => shrink >= LEAST_SHRINK && shrink <= MOST_SHRINK);
}

function flat(grid: TileGrid, toRaster: Matrix, bounds: Bounds): PlacedTile[] | undefined {
  const toSource = inverse(toRaster);
  if (!determinant(toRaster) || !suits(toSource)) return undefined;
  return tilesShowingIn(grid, [{ bounds, toSource }]).map(({ column, row }) => ({ column, row, toRaster }));
}

function alongCurve(grid: TileGrid, curve: Curve, frame: Bounds): PlacedTile[] | undefined {
  const mesh = buildMesh((pixels) => curve.toSource(pixels), frame, extentOf(grid));
  if (!mesh.every(({ toSource }) => suits(toSource))) return undefined;
  const places = tilesShowingIn(grid, mesh);
  const lattices = new Float64Array(2 * NODES * places.length);
  places.forEach(({ reach }, index) => lattices.set(latticeOver(reach, 3), 2 * NODES * index));
  const nodes = curve.toSource(lattices);
  const tiles: PlacedTile[] = [];
  for (const [index, { column, row, reach }] of places.entries()) {
    const toSource = fittedMatrix(nodes.subarray(2 * NODES * index, 2 * NODES * (index + 1)), reach);
    if (!toSource) return undefined;
    tiles.push({ column, row, toRaster: inverse(toSource) });
  }
  return tiles;
}
