// One image file as tiles. It is decoded once and not for each band, and damage shows before anything is drawn.
import {
  grown,
  heightOf,
  intersection,
  isEmpty,
  roundedOutward,
  widthOf,
  type Bounds,
} from "../drawing/bounds.js";
import { checkImageSize, damagedImageError, mostImagePixels } from "../drawing/image-format.js";
import { loadSharp } from "../drawing/image-library.js";
import { extentOf, tileBounds, type Tile, type TileGrid, type TileSource } from "../drawing/raster.js";
import type { Provenance } from "../print-error.js";

export interface PixelSize {
  readonly widthPx: number;
  readonly heightPx: number;
}

const TILE_SIZE_PX = 256;
/** Filters reach past the pixels that show. */
const MARGIN_PX = 64;

export async function sizeOfImage(bytes: Uint8Array, from: Provenance): Promise<PixelSize> {
  const { width: widthPx, height: heightPx } = await loadSharp()(bytes, { limitInputPixels: false })
    .metadata()
    .catch((thrown: unknown) => Promise.reject(damagedImageError(from, thrown)));
  checkImageSize(from, widthPx, heightPx, "Reduce it, print it as a geotiff layer");
  return { widthPx, heightPx };
}

export function gridOver(size: PixelSize): TileGrid {
  return { ...size, tileWidthPx: TILE_SIZE_PX, tileHeightPx: TILE_SIZE_PX, gutterPx: 0 };
}

/** The image at the grid's size. Only the part around `shown` is kept; the rest is clear. */
export async function decodeIntoTiles(
  bytes: Uint8Array,
  { grid, shown, picks }: { grid: TileGrid; shown: Bounds; picks: boolean },
  from: Provenance,
): Promise<TileSource> {
  const kept = intersection(roundedOutward(grown(shown, MARGIN_PX)), extentOf(grid));
  const pixels = await loadSharp()(bytes, { limitInputPixels: mostImagePixels() })
    // Shrinking inside the JPEG decoder rounds the size, which would move the far edge.
    .resize(grid.widthPx, grid.heightPx, {
      fit: "fill",
      kernel: picks ? "nearest" : "linear",
      fastShrinkOnLoad: false,
    })
    .extract({ left: kept.minX, top: kept.minY, width: widthOf(kept), height: heightOf(kept) })
    .toColourspace("srgb")
    .ensureAlpha()
    .raw({ depth: "uchar" })
    .toBuffer()
    .catch((thrown: unknown) => Promise.reject(damagedImageError(from, thrown)));

  const offsetIn = (bounds: Bounds, x: number, y: number): number =>
    4 * ((y - bounds.minY) * widthOf(bounds) + x - bounds.minX);
  const cut = (tile: Bounds): Tile => {
    const part = intersection(tile, kept);
    if (isEmpty(part)) return { kind: "blank" };
    const bytes = new Uint8Array(4 * widthOf(tile) * heightOf(tile));
    for (let y = part.minY; y < part.maxY; y++)
      pixels.copy(
        bytes,
        offsetIn(tile, part.minX, y),
        offsetIn(kept, part.minX, y),
        offsetIn(kept, part.maxX, y),
      );
    return { kind: "pixels", bytes };
  };
  return { grid, loadTile: (column, row) => Promise.resolve(cut(tileBounds(grid, column, row))) };
}
