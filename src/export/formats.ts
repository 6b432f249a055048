import { withoutExcluded } from "./export-properties.js";
import type { Writer } from "./printout.js";
import { removeScratchFilesOf } from "./scratch-files.js";

const picture = (mediaType: string, writer: "writeJpeg" | "writeGif" | "writeBmp"): FormatEntry => ({
  mediaType,
  loadWriter: async () => (await import("./write-picture.js"))[writer],
});

interface FormatEntry {
  readonly mediaType: string;
  loadWriter(): Promise<Writer>;
}

const TIFF: FormatEntry = {
  mediaType: "image/tiff",
  loadWriter: async () => (await import("./tiff/write-tiff.js")).writeTiff,
};

/** Writers load when first used, so that a PNG job never pays for the PDF library. */
const WRITERS = {
  pdf: {
    mediaType: "application/pdf",
    loadWriter: async () => (await import("./pdf/write-pdf.js")).writePdf,
  },
  svg: { mediaType: "image/svg+xml", loadWriter: async () => (await import("./web/write-svg.js")).writeSvg },
  html: { mediaType: "text/html", loadWriter: async () => (await import("./web/write-html.js")).writeHtml },
  json: {
    mediaType: "application/json",
    loadWriter: async () => (await import("./json/write-json.js")).writeJson,
  },
  png: { mediaType: "image/png", loadWriter: async () => (await import("./write-png.js")).writePng },
  jpg: picture("image/jpeg", "writeJpeg"),
  jpeg: picture("image/jpeg", "writeJpeg"),
  tif: TIFF,
  tiff: TIFF,
  gif: picture("image/gif", "writeGif"),
  bmp: picture("image/bmp", "writeBmp"),
  xlsx: {
    mediaType: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    loadWriter: async () => (await import("./office/xlsx/write-xlsx.js")).writeXlsx,
  },
  docx: {
    mediaType: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    loadWriter: async () => (await import("./office/docx/write-docx.js")).writeDocx,
  },
  odt: {
    mediaType: "application/vnd.oasis.opendocument.text",
    loadWriter: async () => (await import("./office/odt/write-odt.js")).writeOdt,
  },
  zip: {
    mediaType: "application/zip",
    loadWriter: async (): Promise<Writer> => (await import("./zip/write-zip.js")).writeZip,
  },
} as const satisfies Record<string, FormatEntry>;

export type Format = keyof typeof WRITERS;

function excluding(format: string, entry: FormatEntry): FormatEntry {
  // JasperReports paints all pictures with one exporter, and its properties go by that name.
  const exporter = entry.mediaType.startsWith("image/") ? "graphics2d" : format;
  return {
    mediaType: entry.mediaType,
    async loadWriter() {
      const write = await entry.loadWriter();
      return async (printout, file, runner, progress) => {
        await write(withoutExcluded(printout, exporter), file, runner, progress);
        file.flush();
        await removeScratchFilesOf(file.path);
      };
    },
  };
}

export const FORMATS = Object.fromEntries(
  Object.entries(WRITERS).map(([format, entry]) => [format, excluding(format, entry)]),
) as Readonly<Record<Format, FormatEntry>>;
