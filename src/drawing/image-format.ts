import { limitOn, orRaise } from "../limits.js";
import { messageOf, PrintError, type Provenance } from "../print-error.js";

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

export function oversizedImageError(
  from: Provenance,
  widthPx: number,
  heightPx: number,
  fix = "Reduce it",
): PrintError {
  const problem = `an image of ${widthPx} × ${heightPx} pixels is too large`;
  return new PrintError({ ...from, problem, fix: orRaise("imageMegapixels", fix) });
}

export function damagedImageError(from: Provenance, cause: unknown): PrintError {
  // The image library's words for a header that claims more than `mostImagePixels`.
  if (messageOf(cause).includes("exceeds pixel limit"))
    return new PrintError({
      ...from,
      problem: "the image is too large",
      fix: orRaise("imageMegapixels", "Reduce it"),
    });
  return new PrintError({
    ...from,
    problem: `the image is cut off or damaged (${messageOf(cause)})`,
    fix: "Check that it opens in an image viewer, and replace it or repair its server",
  });
}
