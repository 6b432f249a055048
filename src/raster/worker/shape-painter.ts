import { Resvg } from "@resvg/resvg-js";
import type { Bounds } from "../../drawing/bounds.js";
import type { RasterKernels } from "../../kernels/raster.js";
import type { Shape } from "../band-task.js";
import { sizeOf, surfaceAt, type Surface } from "./surface.js";

/** Text arrives as outlines, and looking for system fonts would cost 75 ms a call. */
const OPTIONS = { font: { loadSystemFonts: false }, logLevel: "off" } as const;

/** The shapes on a new, otherwise clear surface. */
export function renderShapes({ memory }: RasterKernels, shapes: readonly Shape[], bounds: Bounds): Surface {
  const [widthPx, heightPx] = sizeOf(bounds);
  const viewport = `width="${widthPx}" height="${heightPx}" viewBox="${bounds.minX} ${bounds.minY} ${widthPx} ${heightPx}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${viewport}>${shapes.map((shape) => shape.svg).join("")}</svg>`;
  // resvg's pixels are premultiplied, like ours.
  return surfaceAt(memory.store(new Resvg(svg, OPTIONS).render().pixels), bounds);
}
