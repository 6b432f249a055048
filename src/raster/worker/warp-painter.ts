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
import { inverse, transformPoint, type Matrix } from "../../drawing/matrix.js";
import type { RasterKernels, ResampleArguments } from "../../kernels/raster.js";
import type { LoadedWarp } from "../band-task.js";
import { extentOf, shrinkOf, sourceWindow } from "../warp-geometry.js";
import { Mosaic } from "./mosaic.js";
import { allocateSurface, BYTES_PER_PIXEL, composite, rowsOf, sizeOf, type Surface } from "./surface.js";

/** A block and its window fit in the second-level cache together. */
const BLOCK_SIDE_PX = 128;
const WINDOW_SIDE_PX = 256;
const PIXELS_PER_VECTOR = 4;

export class WarpPainter {
  readonly mosaic: Mosaic;
  readonly #kernels: RasterKernels;
  readonly #warp: LoadedWarp;
  readonly #toSource: Matrix;

  constructor(kernels: RasterKernels, warp: LoadedWarp) {
    this.mosaic = new Mosaic(kernels, warp);
    this.#kernels = kernels;
    this.#warp = warp;
    this.#toSource = inverse(warp.transform);
  }

  async paint(target: Surface, bounds: Bounds): Promise<void> {
    const shrink = Math.max(...shrinkOf(this.#warp.transform));
    const sidePx = Math.min(BLOCK_SIDE_PX, Math.ceil(WINDOW_SIDE_PX / shrink));
    for (let y = bounds.minY; y < bounds.maxY; y += sidePx) {
      for (let x = bounds.minX; x < bounds.maxX; x += sidePx) {
        await this.#paintBlock(target, intersection(boundsAt(x, y, sidePx, sidePx), bounds));
      }
    }
  }

  async #paintBlock(target: Surface, bounds: Bounds): Promise<void> {
    const { call, memory } = this.#kernels;
    const isAveraged = this.#warp.filter === "area";
    const paddedWidthPx = Math.ceil(widthOf(bounds) / PIXELS_PER_VECTOR) * PIXELS_PER_VECTOR;
    const sampled = isAveraged ? bounds : { ...bounds, maxX: bounds.minX + paddedWidthPx };
    const wanted = roundedOutward(sourceWindow(this.#warp, sampled));
    const onGrid = intersection(wanted, extentOf(this.#warp.grid));
    if (isEmpty(onGrid)) return;

    const window = allocateSurface(this.#kernels, isAveraged ? onGrid : wanted);
    const strideBytes = paddedWidthPx * BYTES_PER_PIXEL;
    const block = { address: memory.allocate(strideBytes * heightOf(bounds)), strideBytes, bounds };
    if (await this.mosaic.copyInto(window, bounds)) {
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
      this.#resample(block, window);
      if (!contains(onGrid, wanted)) this.#cutAlongGridEdges(block);
      composite(this.#kernels, target, block, this.#warp.opacity);
    }
    memory.release(window.address, block.address);
  }

  #resample(block: Surface, window: Surface): void {
    const { call } = this.#kernels;
    const [duDx, dvDx, duDy, dvDy] = this.#toSource;
    const [u, v] = transformPoint(this.#toSource, block.bounds.minX + 0.5, block.bounds.minY + 0.5);
    const mapping = [u - window.bounds.minX, v - window.bounds.minY, duDx, dvDx, duDy, dvDy] as const;
    const args: ResampleArguments = [
      ...rowsOf(block),
      ...sizeOf(block.bounds),
      ...rowsOf(window),
      ...mapping,
    ];
    switch (this.#warp.filter) {
      case "nearest":
        return call.resampleNearest(...args);
      case "bilinear":
        return call.resampleBilinear(...args);
      case "bicubic":
        return call.resampleBicubic(...args);
      case "area": {
        const [across, down] = shrinkOf(this.#warp.transform);
        return call.resampleArea(...args, Math.max(across, 1), Math.max(down, 1), heightOf(window.bounds));
      }
    }
  }

  #cutAlongGridEdges(block: Surface): void {
    const [duDx, dvDx, duDy, dvDy] = this.#toSource;
    const [u, v] = transformPoint(this.#toSource, block.bounds.minX + 0.5, block.bounds.minY + 0.5);
    const [across, down] = shrinkOf(this.#warp.transform);
    const { widthPx, heightPx } = this.#warp.grid;
    const cut = (inside: number, perColumn: number, perRow: number, shrink: number): void =>
      this.#kernels.call.fadeOutside(
        ...rowsOf(block),
        ...sizeOf(block.bounds),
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
