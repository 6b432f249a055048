import { grown, intersection, overlaps, type Bounds } from "../../drawing/bounds.js";
import type { RasterKernels } from "../../kernels/raster.js";
import type { LoadedWarp } from "../band-task.js";
import { cellsUnder, tileBounds } from "../warp-geometry.js";
import { decodeImage } from "./image-decoder.js";
import { CLEAR_PIXEL, fill, rowsOf, sizeOf, toPixel, type Surface } from "./surface.js";

type PlacedTile = LoadedWarp["tiles"][number];

/** A layer's tiles as one picture. Each is decoded when the strips reach it, and dropped when they are past. */
export class Mosaic {
  readonly #kernels: RasterKernels;
  readonly #warp: LoadedWarp;
  readonly #tiles: ReadonlyMap<string, PlacedTile>;
  readonly #decoded = new Map<PlacedTile, Surface>();

  constructor(kernels: RasterKernels, warp: LoadedWarp) {
    this.#kernels = kernels;
    this.#warp = warp;
    this.#tiles = new Map(warp.tiles.map((tile) => [`${tile.column},${tile.row}`, tile]));
  }

  /** Fills the part of `window` that lies on the grid, for the output pixels in `block`. False if all is clear. */
  async copyInto(window: Surface, block: Bounds): Promise<boolean> {
    let hasContent = false;
    for (const [column, row] of cellsUnder(this.#warp.grid, window.bounds)) {
      const part = intersection(tileBounds(this.#warp.grid, column, row), window.bounds);
      const tile = this.#tiles.get(`${column},${row}`);
      if (!tile || tile.content.kind === "blank" || !overlaps(tile.reach, block)) {
        fill(this.#kernels, window, CLEAR_PIXEL, part);
        continue;
      }
      hasContent = true;
      if (tile.content.kind === "color") {
        fill(this.#kernels, window, toPixel(tile.content.color), part);
        continue;
      }
      let pixels = this.#decoded.get(tile);
      if (!pixels) {
        const imageBounds = grown(tileBounds(this.#warp.grid, column, row), this.#warp.grid.gutterPx);
        pixels = await decodeImage(this.#kernels, tile.content.bytes, imageBounds, tile.content.from);
        this.#decoded.set(tile, pixels);
      }
      this.#kernels.call.copyRectangle(...rowsOf(window, part), ...rowsOf(pixels, part), ...sizeOf(part));
    }
    return hasContent;
  }

  /** Drops the tiles that show in no row from `y` down. */
  releaseAbove(y: number): void {
    for (const [tile, pixels] of this.#decoded) {
      if (tile.reach.maxY > y) continue;
      this.#kernels.memory.release(pixels.address);
      this.#decoded.delete(tile);
    }
  }
}
