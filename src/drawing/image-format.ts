import { limitOn, orRaise } from "../limits.js";
import { messageOf, PrintError, type Provenance } from "../print-error.js";
import { rootNameOf } from "../xml-root.js";

export const mostImagePixels = (): number => limitOn("imageMegapixels") * 1e6;

export type ImageFormat = "png" | "jpeg" | "gif" | "webp" | "tiff";

/* eslint-disable no-control-regex -- file signatures are made of control bytes */
const SIGNATURES: readonly (readonly [ImageFormat, RegExp])[] = [
  ["png", /^\x89PNG/],
  ["jpeg", /^\xff\xd8\xff/],
  ["gif", /^GIF8[79]a/],
  ["webp", /^RIFF.{4}WEBP/s],
  ["tiff", /^(II[*+]\x00|MM\x00[*+])/],
];
/* eslint-enable no-control-regex */

/** By content, since map servers often send the wrong Content-Type. */
export function imageFormatOf(bytes: Uint8Array): ImageFormat | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 12));
  return SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
}

/** A web page with an icon in it is no SVG. */
export function isSvg(bytes: Uint8Array): boolean {
  return rootNameOf(bytes) === "svg";
}

/** Sides are limited too: the image library holds hundreds of rows, so a wide image of few pixels takes gigabytes. */
export function checkImageSize(from: Provenance, widthPx: number, heightPx: number, fix = "Reduce it"): void {
  const hasTooMany = widthPx * heightPx > mostImagePixels();
  if (!hasTooMany && Math.max(widthPx, heightPx) <= limitOn("mapSidePx")) return;
  const problem = `an image of ${widthPx} × ${heightPx} pixels is too large`;
  throw new PrintError({ ...from, problem, fix: orRaise(hasTooMany ? "imageMegapixels" : "mapSidePx", fix) });
}

export function damagedImageError(from: Provenance, cause: unknown): PrintError {
  return new PrintError({
    ...from,
    problem: `the image is cut off or damaged (${messageOf(cause)})`,
    fix: "Check that it opens in an image viewer, and replace it or repair its server",
  });
}
