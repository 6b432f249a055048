import { setImmediate as nextTurn } from "node:timers/promises";
import {
  intersection,
  isEmpty,
  NO_BOUNDS,
  overlaps,
  roundedOutward,
  union,
  widthOf,
  type Bounds,
} from "../../drawing/bounds.js";
import { WHITE } from "../../drawing/marks.js";
import type { RasterKernels } from "../../kernels/raster.js";
import type { BandResult, BandTask, LoadedWarp, Shapes, Step } from "../band-task.js";
import { toPixel } from "../pixel.js";
import { paintPackedShapes } from "./packed-painter.js";
import { RowDeflater } from "./row-deflater.js";
import { renderShapes } from "./shape-painter.js";
import {
  allocateSurface,
  CLEAR_PIXEL,
  composite,
  fill,
  pixelCount,
  sizeOf,
  type Surface,
} from "./surface.js";
import { WarpPainter } from "./warp-painter.js";

/** Shapes that cross strips are parsed for each, so strips are as large as memory comfortably allows. */
const STRIP_PIXELS = 1_800_000;

/** Paints and compresses a band. Only one strip of it exists as pixels at a time. */
export async function paintBand(
  kernels: RasterKernels,
  task: BandTask,
  isCanceled: () => boolean,
): Promise<BandResult> {
  const { call, memory } = kernels;
  const { band, layout, tiffStripRows } = task;
  memory.reset();
  const painter = new StepPainter(kernels);
  const color = new RowDeflater(kernels, layout === "rgba" ? 4 : 3, band, tiffStripRows !== undefined);
  const alpha = layout === "rgb-and-alpha" ? new RowDeflater(kernels, 1, band) : undefined;
  const stripRows = tiffStripRows ?? Math.max(Math.floor(STRIP_PIXELS / widthOf(band)), 1);
  let isOpaque = true;

  for (let y = band.minY; y < band.maxY; y += stripRows) {
    if (isCanceled()) throw new Error("the job was canceled");
    const strip = allocateSurface(kernels, { ...band, minY: y, maxY: Math.min(y + stripRows, band.maxY) });
    fill(kernels, strip, task.onPaper ? toPixel(WHITE) : CLEAR_PIXEL);
    await painter.paint(task.steps, strip);

    if (!task.onPaper && !call.unpremultiply(strip.address, pixelCount(strip.bounds))) {
      isOpaque = false;
      if (alpha) call.bleedColors(strip.address, ...sizeOf(strip.bounds));
    }
    color.add(strip);
    alpha?.add(strip);
    memory.release(strip.address);
    // resvg's and zlib's native memory is given back only between turns of the event loop.
    await nextTurn();
  }
  return { color: color.finish(task.tileStore), alpha: alpha?.finish(), isOpaque };
}

class StepPainter {
  readonly #kernels: RasterKernels;
  readonly #warpPainters = new Map<LoadedWarp, WarpPainter>();

  constructor(kernels: RasterKernels) {
    this.#kernels = kernels;
  }

  async paint(steps: readonly Step<LoadedWarp>[], target: Surface): Promise<void> {
    for (const step of steps) {
      const bounds = intersection(step.bounds, target.bounds);
      if (isEmpty(bounds)) continue;
      if (step.kind === "shapes") await this.#paintShapes(step.shapes, target, bounds);
      else if (step.kind === "warp") await this.#warpPainter(step.warp).paint(target, bounds);
      else await this.#paintGroup(step, target, bounds);
    }
  }

  #warpPainter(warp: LoadedWarp): WarpPainter {
    const painter = this.#warpPainters.get(warp) ?? new WarpPainter(this.#kernels, warp);
    this.#warpPainters.set(warp, painter);
    return painter;
  }

  async #paintShapes(shapes: Shapes, target: Surface, scissor: Bounds): Promise<void> {
    if ("records" in shapes) return paintPackedShapes(this.#kernels, shapes, target, scissor);
    const showing = shapes.filter(({ bounds }) => overlaps(bounds, scissor));
    if (showing.length === 0) return;
    const painted = roundedOutward(showing.map(({ bounds }) => bounds).reduce(union, NO_BOUNDS));
    const rendered = await renderShapes(this.#kernels, showing, intersection(painted, scissor));
    composite(this.#kernels, target, rendered);
    this.#kernels.memory.release(rendered.address);
  }

  async #paintGroup(
    group: Step<LoadedWarp> & { kind: "group" },
    target: Surface,
    bounds: Bounds,
  ): Promise<void> {
    const { call, memory } = this.#kernels;
    const layer = allocateSurface(this.#kernels, bounds);
    fill(this.#kernels, layer, CLEAR_PIXEL);
    await this.paint(group.steps, layer);
    if (group.mask) {
      const mask = allocateSurface(this.#kernels, bounds);
      fill(this.#kernels, mask, CLEAR_PIXEL);
      await this.#paintShapes(group.mask, mask, bounds);
      call.multiplyByMask(layer.address, mask.address, pixelCount(bounds));
      memory.release(mask.address);
    }
    composite(this.#kernels, target, layer, group.opacity);
    memory.release(layer.address);
  }
}
