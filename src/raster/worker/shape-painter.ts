import type * as NativeResvg from "@resvg/resvg-js";
import { contains, grown, type Bounds } from "../../drawing/bounds.js";
import { withSvgImage } from "../../drawing/svg/sandbox.js";
import type { RasterKernels } from "../../kernels/raster.js";
import { loadNative } from "../../native-libraries.js";
import { requestError } from "../../print-error.js";
import type { Shape } from "../band-task.js";
import { sizeOf, surfaceAt, type Surface } from "./surface.js";

/** Text arrives as outlines, and looking for system fonts would cost 75 ms a call. */
const OPTIONS = { font: { loadSystemFonts: false }, logLevel: "off" } as const;

/**
 * resvg's fixed-point numbers overflow on a path or a stroke that reaches millions of pixels out, and the native
 * build then aborts the process. Anything that reaches further than this goes to the slower sandbox.
 */
const SAFE_REACH_PX = 2 ** 17;

/** The shapes on a new, otherwise clear surface. */
export async function renderShapes(
  { memory }: RasterKernels,
  shapes: readonly Shape[],
  bounds: Bounds,
): Promise<Surface> {
  const [widthPx, heightPx] = sizeOf(bounds);
  const viewport = `width="${widthPx}" height="${heightPx}" viewBox="${bounds.minX} ${bounds.minY} ${widthPx} ${heightPx}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${viewport}>${shapes.map((shape) => shape.svg).join("")}</svg>`;
  const safeArea = grown(bounds, SAFE_REACH_PX);
  const isSafe = shapes.every((shape) => contains(safeArea, shape.bounds));
  // resvg's pixels are premultiplied, like ours.
  const pixels = isSafe ? renderNatively(svg) : await renderInSandbox(svg);
  return surfaceAt(memory.store(pixels), bounds);
}

let resvg: typeof NativeResvg | undefined;

function renderNatively(svg: string): Uint8Array {
  resvg ??= loadNative("@resvg/resvg-js") as typeof NativeResvg;
  return new resvg.Resvg(svg, OPTIONS).render().pixels;
}

async function renderInSandbox(svg: string): Promise<Uint8Array> {
  try {
    return await withSvgImage(svg, {}, (image) => image.pixels);
  } catch {
    throw requestError(
      "drawing",
      "a shape is far larger than the page, too large to draw",
      "Check the sizes in the styles, the template and any SVG",
    );
  }
}
