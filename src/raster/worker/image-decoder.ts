import type { Bounds } from "../../drawing/bounds.js";
import { checkImageSize, damagedImageError, imageFormatOf } from "../../drawing/image-format.js";
import { loadSharp } from "../../drawing/image-library.js";
import type { RasterKernels } from "../../kernels/raster.js";
import { PrintError, type Provenance } from "../../print-error.js";
import { decodePlainPng, readPlainPng } from "./png-decoder.js";
import { allocateSurface, pixelCount, sizeOf, type Surface } from "./surface.js";

/** Decodes an image into a new surface, stretching it if its size is not that of `bounds`. */
export async function decodeImage(
  kernels: RasterKernels,
  bytes: Uint8Array,
  bounds: Bounds,
  from: Provenance,
): Promise<Surface> {
  const [widthPx, heightPx] = sizeOf(bounds);
  try {
    const isPng = imageFormatOf(bytes) === "png";
    const png = isPng ? readPlainPng(bytes) : undefined;
    if (png?.widthPx === widthPx && png.heightPx === heightPx) {
      const surface = allocateSurface(kernels, bounds);
      decodePlainPng(kernels, png, surface);
      return surface;
    }
    const sharp = loadSharp();
    // Our own decoder reads no colour profile. Tiles of one layer take either path, and must not differ in tone.
    const image = sharp(bytes, { limitInputPixels: false, ignoreIcc: isPng });
    const { width, height } = await image.metadata();
    checkImageSize(from, width, height);
    const pixels = await image
      .resize(widthPx, heightPx, { fit: "fill", kernel: "linear" })
      .toColourspace("srgb")
      .ensureAlpha()
      .raw({ depth: "uchar" })
      .toBuffer();
    return surfaceOfPixels(kernels, pixels, bounds);
  } catch (thrown) {
    throw thrown instanceof PrintError ? thrown : damagedImageError(from, thrown);
  }
}

/** A new surface from RGBA that is not premultiplied. */
export function surfaceOfPixels(kernels: RasterKernels, pixels: Uint8Array, bounds: Bounds): Surface {
  const surface = allocateSurface(kernels, bounds);
  kernels.memory.bytes(surface.address, 4 * pixelCount(bounds)).set(pixels);
  kernels.call.premultiply(surface.address, surface.address, pixelCount(bounds));
  return surface;
}
