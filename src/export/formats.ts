import type { Writer } from "./printout.js";

const picture = (
  mediaType: string,
  writer: "writeJpeg" | "writeTiff" | "writeGif" | "writeBmp",
): FormatEntry => ({
  mediaType,
  loadWriter: async () => (await import("./write-picture.js"))[writer],
});

interface FormatEntry {
  readonly mediaType: string;
  loadWriter(): Promise<Writer>;
}

/** Writers load when first used, so that a PNG job never pays for the PDF library. */
export const FORMATS = {
  pdf: {
    mediaType: "application/pdf",
    loadWriter: async () => (await import("./pdf/write-pdf.js")).writePdf,
  },
  png: { mediaType: "image/png", loadWriter: async () => (await import("./write-png.js")).writePng },
  jpg: picture("image/jpeg", "writeJpeg"),
  jpeg: picture("image/jpeg", "writeJpeg"),
  tif: picture("image/tiff", "writeTiff"),
  tiff: picture("image/tiff", "writeTiff"),
  gif: picture("image/gif", "writeGif"),
  bmp: picture("image/bmp", "writeBmp"),
} as const satisfies Record<string, FormatEntry>;

export type Format = keyof typeof FORMATS;
