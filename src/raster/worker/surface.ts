import { heightOf, widthOf, type Bounds } from "../../drawing/bounds.js";
import type { Color } from "../../drawing/marks.js";
import type { Address } from "../../kernels/kernel-memory.js";
import type { RasterKernels } from "../../kernels/raster.js";

export const BYTES_PER_PIXEL = 4;
export const CLEAR_PIXEL = 0;

/** Premultiplied pixels in kernel memory, and the part of some larger picture that they are. */
export interface Surface {
  readonly address: Address;
  readonly strideBytes: number;
  readonly bounds: Bounds;
}

export function surfaceAt(address: Address, bounds: Bounds): Surface {
  return { address, strideBytes: widthOf(bounds) * BYTES_PER_PIXEL, bounds };
}

export function pixelCount(bounds: Bounds): number {
  return widthOf(bounds) * heightOf(bounds);
}

/** Not cleared. */
export function allocateSurface({ memory }: RasterKernels, bounds: Bounds): Surface {
  return surfaceAt(memory.allocate(pixelCount(bounds) * BYTES_PER_PIXEL), bounds);
}

/** The first pixel and the stride of a part of the surface, as the kernels take them. */
export function rowsOf({ address, strideBytes, bounds }: Surface, part: Bounds = bounds): [Address, number] {
  return [
    address + (part.minY - bounds.minY) * strideBytes + (part.minX - bounds.minX) * BYTES_PER_PIXEL,
    strideBytes,
  ];
}

export function sizeOf(bounds: Bounds): [widthPx: number, heightPx: number] {
  return [widthOf(bounds), heightOf(bounds)];
}

export function fill({ call }: RasterKernels, surface: Surface, pixel: number, part = surface.bounds): void {
  call.fillRectangle(...rowsOf(surface, part), ...sizeOf(part), pixel);
}

/** Paints all of `source` over `target`, which must hold it. */
export function composite({ call }: RasterKernels, target: Surface, source: Surface, opacity = 1): void {
  call.composite(
    ...rowsOf(target, source.bounds),
    ...rowsOf(source),
    ...sizeOf(source.bounds),
    Math.round(opacity * 255),
  );
}

export function toPixel({ red, green, blue, alpha }: Color): number {
  const channel = (value: number): number => Math.round(value * alpha);
  return channel(red) | (channel(green) << 8) | (channel(blue) << 16) | (channel(255) << 24);
}
