// What passes between a job and the raster pool: plain data, in output pixels.
import type { Bounds } from "../drawing/bounds.js";
import type { Matrix } from "../drawing/matrix.js";
import type { Curve, Tile, TileGrid } from "../drawing/raster.js";

/** One SVG path element and the box that it paints within. */
export interface Shape {
  readonly svg: string;
  readonly bounds: Bounds;
}

/** What packed-shapes.ts writes. It starts on a multiple of four bytes. */
export interface PackedShapes {
  readonly records: Uint8Array;
}

export type Shapes = readonly Shape[] | PackedShapes;

export type Filter = "nearest" | "bilinear" | "bicubic" | "area";

/** Whole output pixels that one matrix leads to the source from. A flat layer is a single patch. */
export interface Patch {
  readonly bounds: Bounds;
  readonly toSource: Matrix;
  readonly filter: Filter;
}

export interface Warp {
  readonly grid: TileGrid;
  readonly opacity: number;
  readonly joins: Curve["joins"];
}

export interface TilePlace {
  readonly column: number;
  readonly row: number;
  /** The output pixels that the tile has a share in. */
  readonly reach: Bounds;
}

export interface LoadedWarp extends Warp {
  readonly patches: readonly Patch[];
  readonly tiles: readonly (TilePlace & { readonly content: Tile })[];
}

/** Each step paints only inside its bounds, which are whole pixels. */
export type Step<WarpKind extends Warp, ShapeList = Shapes> = { readonly bounds: Bounds } & (
  | { readonly kind: "shapes"; readonly shapes: ShapeList }
  | { readonly kind: "warp"; readonly warp: WarpKind }
  | {
      readonly kind: "group";
      readonly steps: Step<WarpKind, ShapeList>[];
      readonly opacity: number;
      readonly mask?: ShapeList;
    }
);

/** The channels of each compressed stream: PNG has one stream, and PDF keeps alpha apart. */
export type PixelLayout = "rgb" | "rgba" | "rgb-and-alpha";

/** A run of rows across the whole picture, which one worker paints strip by strip. */
export interface BandTask {
  readonly band: Bounds;
  /** Whether the picture starts white or clear. */
  readonly onPaper: boolean;
  readonly steps: readonly Step<LoadedWarp>[];
  readonly layout: PixelLayout;
  /** Set for rows as TIFF stores them, in strips of this height. */
  readonly tiffStripRows?: number;
  /** Holds every tile and packed shape, so that they move between threads without a copy. The result may come back in it. */
  readonly tileStore: ArrayBuffer;
}

/** Deflate blocks that end on a byte and refer to nothing before them, so those of all bands can be joined. */
export interface DeflatedRows {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly rawByteCount: number;
  readonly adler32: number;
  /** The same rows strip by strip, for TIFF, in which each is a stream of its own. */
  readonly strips?: readonly { byteCount: number; rawByteCount: number; adler32: number }[];
}

export interface BandResult {
  readonly color: DeflatedRows;
  readonly alpha?: DeflatedRows;
  readonly isOpaque: boolean;
}

export function buffersOf({ color, alpha }: BandResult): ArrayBuffer[] {
  return alpha ? [color.bytes.buffer, alpha.bytes.buffer] : [color.bytes.buffer];
}

/** Whatever paints a job's bands. */
export interface BandRunner {
  /** How many it works on at once. */
  readonly threads: number;
  run(task: BandTask): Promise<BandResult>;
}
