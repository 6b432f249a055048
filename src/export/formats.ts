import type { Writer } from "./printout.js";

/** Writers load when first used, so that a PNG job never pays for the PDF library. */
export const FORMATS = {
  pdf: {
    mediaType: "application/pdf",
    loadWriter: async () => (await import("./pdf/write-pdf.js")).writePdf,
  },
  png: { mediaType: "image/png", loadWriter: async () => (await import("./write-png.js")).writePng },
} as const satisfies Record<string, { mediaType: string; loadWriter(): Promise<Writer> }>;

export type Format = keyof typeof FORMATS;
