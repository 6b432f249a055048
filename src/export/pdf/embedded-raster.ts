import type { PDFRef } from "pdf-lib";
import type { DeflatedRows } from "../../raster/band-task.js";
import type { Painting } from "../../raster/bands.js";
import { ZlibStream } from "../../raster/zlib-stream.js";
import type { PdfFile } from "./pdf-file.js";

/** Each row names its own PNG filter. */
const PNG_PREDICTOR = 15;

/** Writes one image. Strips placed side by side would show hairlines in a viewer. */
export async function writeImage(
  file: PdfFile,
  painting: Painting,
  advance?: (share: number) => void,
): Promise<PDFRef> {
  const { widthPx, heightPx } = painting.picture;
  const imageEntries = (ColorSpace: string, Colors: number): Parameters<PdfFile["addDictionary"]>[0] => ({
    Type: "XObject",
    Subtype: "Image",
    Width: widthPx,
    Height: heightPx,
    ColorSpace,
    BitsPerComponent: 8,
    Filter: "FlateDecode",
    DecodeParms: { Predictor: PNG_PREDICTOR, Colors, Columns: widthPx },
  });

  // Alpha waits in memory until the colour is written. It is mostly flat, so it is small.
  const alphaBands: DeflatedRows[] = [];
  let mask: PDFRef | undefined;
  const image = await file.addLongStream(imageEntries("DeviceRGB", 3), async (output) => {
    const stream = new ZlibStream();
    output.append(ZlibStream.HEADER);
    for await (const band of painting) {
      advance?.(1 / painting.bandCount);
      output.append(stream.add(band.color));
      if (!band.alpha) continue;
      alphaBands.push(band.alpha);
      if (!band.isOpaque) mask ??= file.reserve();
    }
    output.append(stream.end());
    return { SMask: mask };
  });
  if (!mask) return image;

  await file.addLongStream(
    imageEntries("DeviceGray", 1),
    (output) => {
      const stream = new ZlibStream();
      output.append(ZlibStream.HEADER, ...alphaBands.map((band) => stream.add(band)), stream.end());
      return {};
    },
    mask,
  );
  return image;
}
