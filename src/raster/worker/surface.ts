import { heightOf, widthOf, type Bounds } from "../../drawing/bounds.js";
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

/** The first pixel of a part of the surface. */
export function addressOf({ address, strideBytes, bounds }: Surface, part: Bounds): Address {
  return address + (part.minY - bounds.minY) * strideBytes + (part.minX - bounds.minX) * BYTES_PER_PIXEL;
}

export function sizeOf(bounds: Bounds): [widthPx: number, heightPx: number] {
  return [widthOf(bounds), heightOf(bounds)];
}

export function fill({ call }: RasterKernels, surface: Surface, pixel: number, part = surface.bounds): void {
  call.fillRectangle(addressOf(surface, part), surface.strideBytes, widthOf(part), heightOf(part), pixel);
}

export function copy({ call }: RasterKernels, target: Surface, source: Surface, part: Bounds): void {
  call.copyRectangle(
    addressOf(target, part),
    target.strideBytes,
    addressOf(source, part),
    source.strideBytes,
    widthOf(part),
    heightOf(part),
  );
}

/** Paints all of `source` over `target`, which must hold it. */
export function composite(
  { call }: RasterKernels,
  target: Surface,
  { address, strideBytes, bounds }: Surface,
  opacity = 1,
): void {
  call.composite(
    addressOf(target, bounds),
    target.strideBytes,
    address,
    strideBytes,
    widthOf(bounds),
    heightOf(bounds),
    Math.round(opacity * 255),
  );
}
