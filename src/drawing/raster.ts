// A raster is a plan, not pixels: which sources cover it and where. The writers pull it band by band.
import type { Provenance } from "../print-error.js";
import { boundsAt, grown, intersection, type Bounds } from "./bounds.js";
import type { Color } from "./marks.js";
import type { Matrix } from "./matrix.js";

export const RESAMPLINGS = ["auto", "nearest", "bilinear", "bicubic"] as const;

/** `auto` is bilinear, except that it copies pixels that already have the output's size and direction. */
export type Resampling = (typeof RESAMPLINGS)[number];

/** A picture of any size, cut into equal tiles from its top left. The last column and row may be cut short. */
export interface TileGrid {
  readonly widthPx: number;
  readonly heightPx: number;
  readonly tileWidthPx: number;
  readonly tileHeightPx: number;
  /** Each tile's image reaches this far past the tile on all sides. That margin is never drawn. */
  readonly gutterPx: number;
}

export type Tile =
  | { readonly kind: "image"; readonly bytes: Uint8Array; readonly from: Provenance }
  /** Rows of RGBA, not premultiplied, of exactly the size of the tile's image. */
  | { readonly kind: "pixels"; readonly bytes: Uint8Array }
  | { readonly kind: "color"; readonly color: Color }
  | { readonly kind: "blank" };

export interface TileSource {
  readonly grid: TileGrid;
  /** An image of another size than the grid says is stretched to fit. */
  loadTile(column: number, row: number): Promise<Tile>;
  /** Plain data that tells it from other sources with this grid, in any process. Without it, no other process paints it. */
  readonly identity?: () => unknown;
}

/** A placement that no matrix can give, such as a change of projection. */
export interface Curve {
  /** From the raster's pixels to the source's, as x, y, … NaN where nothing shows. */
  toSource(pixels: Float64Array): Float64Array;
  /** The edges of the source that lie on the antimeridian or a pole, where a soft edge would be a seam. */
  readonly joins: readonly ("left" | "right" | "top" | "bottom")[];
}

export interface RasterLayer {
  readonly source: TileSource;
  /** From the source's pixels to the raster's. Whole numbers are pixel corners. */
  readonly transform: Matrix | Curve;
  readonly opacity: number;
  readonly resampling: Resampling;
}

export interface Raster {
  /** The size at which a format that keeps images apart, such as PDF, stores it. */
  readonly widthPx: number;
  readonly heightPx: number;
  /** Bottom first. */
  readonly layers: readonly RasterLayer[];
}

export function extentOf(grid: TileGrid): Bounds {
  return boundsAt(0, 0, grid.widthPx, grid.heightPx);
}

export function tileBounds(grid: TileGrid, column: number, row: number): Bounds {
  const { tileWidthPx, tileHeightPx } = grid;
  return intersection(
    boundsAt(column * tileWidthPx, row * tileHeightPx, tileWidthPx, tileHeightPx),
    extentOf(grid),
  );
}

/** What a tile's image covers: the tile and its gutter. */
export function tileImageBounds(grid: TileGrid, column: number, row: number): Bounds {
  return grown(tileBounds(grid, column, row), grid.gutterPx);
}
