import { PrintError, type Provenance } from "../print-error.js";
import { decodeText } from "../text-decoding.js";
import type { Warnings } from "../warnings.js";
import { boundsAt } from "./bounds.js";
import { checkImageSize, damagedImageError, imageFormatOf, isSvg } from "./image-format.js";
import { loadSharp } from "./image-library.js";
import type { Drawing } from "./marks.js";
import { IDENTITY } from "./matrix.js";
import type { TileSource } from "./raster.js";

/** An image file or an SVG as a drawing, at one point to the pixel. */
export async function readGraphic(bytes: Uint8Array, from: Provenance, warnings: Warnings): Promise<Drawing> {
  if (imageFormatOf(bytes)) return readBitmap(bytes, from);
  if (!isSvg(bytes)) {
    throw new PrintError({
      ...from,
      problem: "this is not an image",
      fix: "Give a PNG, JPEG, WebP, GIF, TIFF or SVG file",
    });
  }
  const { readSvg } = await import("./svg/read-svg.js");
  const svg = await readSvg(decodeText(bytes, from), from, warnings);
  return "marks" in svg ? svg : { ...svg, marks: (await readBitmap(svg.png, from, svg)).marks };
}

async function readBitmap(
  bytes: Uint8Array,
  from: Provenance,
  size?: Pick<Drawing, "widthPt" | "heightPt">,
): Promise<Drawing> {
  const sharp = loadSharp();
  const { width: widthPx, height: heightPx } = await sharp(bytes, { limitInputPixels: false })
    .metadata()
    .catch((thrown: unknown) => Promise.reject(damagedImageError(from, thrown)));
  checkImageSize(from, widthPx, heightPx);
  const source: TileSource = {
    grid: { widthPx, heightPx, tileWidthPx: widthPx, tileHeightPx: heightPx, gutterPx: 0 },
    loadTile: () => Promise.resolve({ kind: "image", bytes, from }),
  };
  const layers = [{ source, transform: IDENTITY, opacity: 1, resampling: "auto" } as const];
  const { widthPt, heightPt } = size ?? { widthPt: widthPx, heightPt: heightPx };
  const box = boundsAt(0, 0, widthPt, heightPt);
  return { widthPt, heightPt, marks: [{ kind: "raster", box, raster: { widthPx, heightPx, layers } }] };
}
