import { readFileSync } from "node:fs";
import { messageOf, PrintError, type Provenance } from "../../print-error.js";
import { decodeText } from "../../text-decoding.js";
import { DEFAULT_FAMILY } from "../font-files.js";
import type { Drawing } from "../marks.js";
import { withSvgImage } from "./sandbox.js";

/** An SVG of a known size as a PNG. */
export async function renderSvg(
  bytes: Uint8Array,
  { widthPt, heightPt }: Drawing,
  longSidePx: number,
  from: Provenance,
): Promise<Uint8Array> {
  const fontBuffers = [false, true].map((isBold) => readFileSync(DEFAULT_FAMILY.file(isBold, false)));
  const options = {
    font: { fontBuffers, defaultFontFamily: DEFAULT_FAMILY.name },
    fitTo: { mode: widthPt > heightPt ? "width" : "height", value: longSidePx },
  } as const;
  return withSvgImage(decodeText(bytes, from).trimStart(), options, (image) => image.asPng()).catch(
    (thrown: unknown) => {
      throw new PrintError({
        ...from,
        problem: `the SVG cannot be drawn (${messageOf(thrown)})`,
        fix: "Use a PNG",
      });
    },
  );
}
