// Resamples a layer block by block. The tiles under a block are first copied side by side into one window,
// so a filter reads across their borders like anywhere else and there is no seam to hide.
import {
  boundsAt,
  contains,
  cutIntoCells,
  overlaps,
  heightOf,
  intersection,
  isEmpty,
  roundedOutward,
  widthOf,
  type Bounds,
} from "../../drawing/bounds.js";
import { transformPoint } from "../../drawing/matrix.js";
import { extentOf } from "../../drawing/raster.js";
import type { RasterFunctions, RasterKernels } from "../../kernels/raster.js";
import type { LoadedWarp, Patch } from "../band-task.js";
import { shrinkOf, sourceWindow } from "../warp-geometry.js";
import { Mosaic } from "./mosaic.js";
import { addressOf, allocateSurface, BYTES_PER_PIXEL, composite, sizeOf, type Surface } from "./surface.js";

/** A block is twice as wide as this. It fits in the second-level cache together with its window. */
const BLOCK_SIDE_PX = 128;
const WINDOW_SIDE_PX = 256;
const PIXELS_PER_VECTOR = 4;
const KERNEL_NAMES = {
  nearest: "resampleNearest",
  bilinear: "resampleBilinear",
  bicubic: "resampleBicubic",
  area: "resampleArea",
} as const;

function blockSidePx({ toSource }: Patch): number {
  return Math.min(BLOCK_SIDE_PX, Math.ceil(WINDOW_SIDE_PX / Math.max(...shrinkOf(toSource))));
}

export class WarpPainter {
  readonly #kernels: RasterKernels;
  readonly #warp: LoadedWarp;
  readonly #mosaic: Mosaic;

  constructor(kernels: RasterKernels, warp: LoadedWarp) {
    this.#kernels = kernels;
    this.#warp = warp;
    this.#mosaic = new Mosaic(kernels, warp);
  }

  /** Strips come from the top down. */
  async paint(target: Surface, strip: Bounds): Promise<void> {
    const patches = this.#warp.patches.filter(({ bounds }) => overlaps(bounds, strip));
    if (patches.length === 0) return;
    // The largest patches come first. A few small ones that shrink much, as at a pole, should not set the pace.
    const rows = blockSidePx(patches[0]!);
    for (let y = strip.minY; y < strip.maxY; y += rows) {
      const run = intersection(boundsAt(strip.minX, y, widthOf(strip), rows), strip);
      await this.#mosaic.moveTo(run);
      for (const patch of patches) {
        if (!overlaps(patch.bounds, run)) continue;
        const sidePx = blockSidePx(patch);
        for (const block of cutIntoCells(intersection(patch.bounds, run), 2 * sidePx, sidePx))
          this.#paintBlock(target, block, patch);
      }
    }
  }

  #paintBlock(target: Surface, bounds: Bounds, patch: Patch): void {
    const { call, memory } = this.#kernels;
    const isAveraged = patch.filter === "area";
    const paddedWidthPx = Math.ceil(widthOf(bounds) / PIXELS_PER_VECTOR) * PIXELS_PER_VECTOR;
    const sampled = isAveraged ? bounds : boundsAt(bounds.minX, bounds.minY, paddedWidthPx, heightOf(bounds));
    const wanted = roundedOutward(sourceWindow(patch.toSource, sampled));
    const onGrid = intersection(wanted, extentOf(this.#warp.grid));
    if (isEmpty(onGrid)) return;

    const window = allocateSurface(this.#kernels, isAveraged ? onGrid : wanted);
    const coverage = this.#mosaic.copyInto(window);
    const isInside = contains(onGrid, wanted);
    // It hides what is beneath, and the kernel's last vector ends with it.
    if (coverage === "opaque" && isInside && this.#warp.opacity >= 1 && paddedWidthPx === widthOf(bounds)) {
      this.#fillBlock(
        { address: addressOf(target, bounds), strideBytes: target.strideBytes, bounds },
        window,
        patch,
      );
    } else if (coverage !== "clear") {
      const strideBytes = paddedWidthPx * BYTES_PER_PIXEL;
      const block = { address: memory.allocate(strideBytes * heightOf(bounds)), strideBytes, bounds };
      if (!isInside && !isAveraged) {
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
      this.#fillBlock(block, window, patch);
      if (!isInside) this.#cutAlongGridEdges(block, patch);
      composite(this.#kernels, target, block, this.#warp.opacity);
      memory.release(block.address);
    }
    memory.release(window.address);
  }

  #fillBlock({ address, strideBytes, bounds }: Surface, window: Surface, { toSource, filter }: Patch): void {
    const shrink = shrinkOf(toSource);
    // The others ignore the three arguments that only averaging needs.
    const resample: RasterFunctions["resampleArea"] = this.#kernels.call[KERNEL_NAMES[filter]];
    const first = transformPoint(toSource, bounds.minX + 0.5, bounds.minY + 0.5);
    // prettier-ignore
    resample(
      address, strideBytes, widthOf(bounds), heightOf(bounds), window.address, window.strideBytes,
      first[0] - window.bounds.minX, first[1] - window.bounds.minY, toSource[0], toSource[1], toSource[2], toSource[3],
      Math.max(shrink[0], 1), Math.max(shrink[1], 1), heightOf(window.bounds),
    );
  }

  #cutAlongGridEdges({ address, strideBytes, bounds }: Surface, { toSource }: Patch): void {
    const [duDx, dvDx, duDy, dvDy] = toSource;
    const [u, v] = transformPoint(toSource, bounds.minX + 0.5, bounds.minY + 0.5);
    const [across, down] = shrinkOf(toSource);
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
    const { joins } = this.#warp;
    if (!joins.includes("left")) cut(u, duDx, duDy, across);
    if (!joins.includes("right")) cut(widthPx - u, -duDx, -duDy, across);
    if (!joins.includes("top")) cut(v, dvDx, dvDy, down);
    if (!joins.includes("bottom")) cut(heightPx - v, -dvDx, -dvDy, down);
  }
}
