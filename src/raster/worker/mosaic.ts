import { intersection, overlaps, type Bounds } from "../../drawing/bounds.js";
import { tileBounds, tileImageBounds } from "../../drawing/raster.js";
import type { RasterKernels } from "../../kernels/raster.js";
import type { LoadedWarp } from "../band-task.js";
import { toPixel } from "../pixel.js";
import { cellsUnder } from "../warp-geometry.js";
import { decodeImage, surfaceOfPixels } from "./image-decoder.js";
import { CLEAR_PIXEL, copy, fill, pixelCount, type Surface } from "./surface.js";

type Entry = LoadedWarp["tiles"][number] & { pixels?: Surface; isOpaque: boolean };

export type Coverage = "clear" | "mixed" | "opaque";

/** A layer's tiles as one picture. Each is decoded when the strips reach it, and dropped when they are past. */
export class Mosaic {
  readonly #kernels: RasterKernels;
  readonly #warp: LoadedWarp;
  readonly #entriesByRow = new Map<number, Map<number, Entry>>();
  readonly #entries: readonly Entry[];

  constructor(kernels: RasterKernels, warp: LoadedWarp) {
    this.#kernels = kernels;
    this.#warp = warp;
    this.#entries = warp.tiles.map((tile) => ({ ...tile, pixels: undefined, isOpaque: false }));
    for (const entry of this.#entries) {
      this.#entriesByRow.set(
        entry.row,
        (this.#entriesByRow.get(entry.row) ?? new Map<number, Entry>()).set(entry.column, entry),
      );
    }
  }

  /** Has the tiles ready that show in the output pixels of `strip`, and no others. */
  async moveTo(strip: Bounds): Promise<void> {
    const { grid } = this.#warp;
    for (const entry of this.#entries) {
      if (!entry.pixels || overlaps(entry.reach, strip)) continue;
      this.#kernels.memory.release(entry.pixels.address);
      entry.pixels = undefined;
    }
    for (const entry of this.#entries) {
      const { content, column, row } = entry;
      if (entry.pixels || !("bytes" in content) || !overlaps(entry.reach, strip)) continue;
      const bounds = tileImageBounds(grid, column, row);
      entry.pixels =
        content.kind === "image"
          ? await decodeImage(this.#kernels, content.bytes, bounds, content.from)
          : surfaceOfPixels(this.#kernels, content.bytes, bounds);
      entry.isOpaque = this.#kernels.call.isOpaque(entry.pixels.address, pixelCount(bounds)) === 1;
    }
  }

  /** Fills the part of `window` that lies on the grid, and tells what that part holds. */
  copyInto(window: Surface): Coverage {
    const cells = cellsUnder(this.#warp.grid, window.bounds);
    let [hasContent, isOpaque] = [false, true];
    for (let row = cells.minY; row < cells.maxY; row++) {
      for (let column = cells.minX; column < cells.maxX; column++) {
        const part = intersection(tileBounds(this.#warp.grid, column, row), window.bounds);
        const entry = this.#entriesByRow.get(row)?.get(column);
        const pixel = entry?.content.kind === "color" ? toPixel(entry.content.color) : CLEAR_PIXEL;
        if (entry?.pixels) copy(this.#kernels, window, entry.pixels, part);
        else fill(this.#kernels, window, pixel, part);
        hasContent ||= entry?.pixels !== undefined || pixel !== CLEAR_PIXEL;
        // A tile that is not decoded lies under a corner of the window that no sample reaches.
        isOpaque &&= entry?.pixels ? entry.isOpaque : !entry || "bytes" in entry.content;
      }
    }
    return !hasContent ? "clear" : isOpaque ? "opaque" : "mixed";
  }
}
