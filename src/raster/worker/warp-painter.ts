// Resamples a layer block by block. The tiles under a block are first copied side by side into one window,
// so a filter reads across their borders like anywhere else and there is no seam to hide.
import {
  boundsAt,
  contains,
  heightOf,
  intersection,
  isEmpty,
  roundedOutward,
  widthOf,
  type Bounds,
} from "../../drawing/bounds.js";
import { inverse, transformPoint, type Matrix, type Point } from "../../drawing/matrix.js";
import { extentOf } from "../../drawing/raster.js";
import type { RasterFunctions, RasterKernels } from "../../kernels/raster.js";
import type { LoadedWarp } from "../band-task.js";
import { shrinkOf, sourceWindows } from "../warp-geometry.js";
import { Mosaic } from "./mosaic.js";
import { allocateSurface, BYTES_PER_PIXEL, composite, sizeOf, type Surface } from "./surface.js";

/** A block and its window fit in the second-level cache together. */
const BLOCK_SIDE_PX = 128;
const WINDOW_SIDE_PX = 256;
const PIXELS_PER_VECTOR = 4;
const KERNEL_NAMES = {
  nearest: "resampleNearest",
  bilinear: "resampleBilinear",
  bicubic: "resampleBicubic",
  area: "resampleArea",
} as const;

export class WarpPainter {
  readonly #kernels: RasterKernels;
  readonly #warp: LoadedWarp;
  readonly #mosaic: Mosaic;
  readonly #toSource: Matrix;
  readonly #shrink: Point;
  readonly #windowOf: (bounds: Bounds) => Bounds;
  readonly #resample: RasterFunctions["resampleArea"];

  constructor(kernels: RasterKernels, warp: LoadedWarp) {
    this.#kernels = kernels;
    this.#warp = warp;
    this.#mosaic = new Mosaic(kernels, warp);
    this.#toSource = inverse(warp.transform);
    this.#shrink = shrinkOf(warp.transform);
    this.#windowOf = sourceWindows(warp);
    // The others ignore the three arguments that only averaging needs.
    this.#resample = kernels.call[KERNEL_NAMES[warp.filter]];
  }

  /** Strips come from the top down. */
  async paint(target: Surface, strip: Bounds): Promise<void> {
    const sidePx = Math.min(BLOCK_SIDE_PX, Math.ceil(WINDOW_SIDE_PX / Math.max(...this.#shrink)));
    for (let y = strip.minY; y < strip.maxY; y += sidePx) {
      await this.#mosaic.moveTo(intersection(boundsAt(strip.minX, y, widthOf(strip), sidePx), strip));
      for (let x = strip.minX; x < strip.maxX; x += sidePx)
        this.#paintBlock(target, intersection(boundsAt(x, y, sidePx, sidePx), strip));
    }
  }

  #paintBlock(target: Surface, bounds: Bounds): void {
    const { call, memory } = this.#kernels;
    const isAveraged = this.#warp.filter === "area";
    const paddedWidthPx = Math.ceil(widthOf(bounds) / PIXELS_PER_VECTOR) * PIXELS_PER_VECTOR;
    const sampled = isAveraged ? bounds : boundsAt(bounds.minX, bounds.minY, paddedWidthPx, heightOf(bounds));
    const wanted = roundedOutward(this.#windowOf(sampled));
    const onGrid = intersection(wanted, extentOf(this.#warp.grid));
    if (isEmpty(onGrid)) return;

    const window = allocateSurface(this.#kernels, isAveraged ? onGrid : wanted);
    const strideBytes = paddedWidthPx * BYTES_PER_PIXEL;
    const block = { address: memory.allocate(strideBytes * heightOf(bounds)), strideBytes, bounds };
    if (this.#mosaic.copyInto(window)) {
      if (!contains(onGrid, window.bounds)) {
        const [left, top] = [onGrid.minX - wanted.minX, onGrid.minY - wanted.minY];
        call.extendEdges(
          window.address,
          ...sizeOf(wanted),
          left,
          top,
          left + widthOf(onGrid),
          top + heightOf(onGrid),
        );
      }
      this.#fillBlock(block, window);
      if (!contains(onGrid, wanted)) this.#cutAlongGridEdges(block);
      composite(this.#kernels, target, block, this.#warp.opacity);
    }
    memory.release(window.address, block.address);
  }

  #fillBlock({ address, strideBytes, bounds }: Surface, window: Surface): void {
    const toSource = this.#toSource;
    const first = transformPoint(toSource, bounds.minX + 0.5, bounds.minY + 0.5);
    // prettier-ignore
    this.#resample(
      address, strideBytes, widthOf(bounds), heightOf(bounds), window.address, window.strideBytes,
      first[0] - window.bounds.minX, first[1] - window.bounds.minY, toSource[0], toSource[1], toSource[2], toSource[3],
      Math.max(this.#shrink[0], 1), Math.max(this.#shrink[1], 1), heightOf(window.bounds),
    );
  }

  #cutAlongGridEdges({ address, strideBytes, bounds }: Surface): void {
    const [duDx, dvDx, duDy, dvDy] = this.#toSource;
    const [u, v] = transformPoint(this.#toSource, bounds.minX + 0.5, bounds.minY + 0.5);
    const [across, down] = this.#shrink;
    const { widthPx, heightPx } = this.#warp.grid;
    const cut = (inside: number, perColumn: number, perRow: number, shrink: number): void =>
      this.#kernels.call.fadeOutside(
        address,
        strideBytes,
        ...sizeOf(bounds),
        inside / shrink,
        perColumn / shrink,
        perRow / shrink,
      );
    cut(u, duDx, duDy, across);
    cut(widthPx - u, -duDx, -duDy, across);
    cut(v, dvDx, dvDy, down);
    cut(heightPx - v, -dvDx, -dvDy, down);
  }
}
