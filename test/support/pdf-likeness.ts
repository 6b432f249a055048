// All that a reader can tell of a PDF, by way of PDFium and pdf-lib, without the numbers of its objects.
import { createHash } from "node:crypto";
import { PDFArray, PDFDict, PDFDocument, PDFName, PDFRawStream, PDFRef, type PDFObject } from "pdf-lib";
import { readPdf } from "./pictures.js";

/** What these hold is seen in the pages' pixels and text, or is the time of printing. */
const SKIPPED_KEYS = ["/Resources", "/Contents", "/Metadata", "/CreationDate"];

const digestOf = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");

export async function likenessOf(pdf: Uint8Array, zoom = 1) {
  const { context } = await PDFDocument.load(pdf, { updateMetadata: false, throwOnInvalidObject: true });
  const visits = new Map<PDFRef, number>();
  const describe = (object?: PDFObject): unknown => {
    if (object instanceof PDFRef) {
      if (visits.has(object)) return `visit ${visits.get(object)}`;
      visits.set(object, visits.size);
      return describe(context.lookup(object));
    }
    if (object instanceof PDFArray) return object.asArray().map(describe);
    if (!(object instanceof PDFDict)) return String(object);
    const entries = object.entries().filter(([key]) => !SKIPPED_KEYS.includes(String(key)));
    return Object.fromEntries(entries.map(([key, value]) => [String(key), describe(value)]));
  };
  const images = context
    .enumerateIndirectObjects()
    .map(([, object]) => object)
    .filter((object) => object instanceof PDFRawStream)
    .filter(({ dict }) => dict.get(PDFName.of("Subtype")) === PDFName.of("Image"));
  return {
    pages: (await readPdf(pdf, zoom)).map(({ text, data }) => ({ text, pixels: digestOf(data) })),
    catalog: describe(context.trailerInfo.Root) as Record<string, unknown>,
    info: describe(context.trailerInfo.Info),
    images: images.map(({ contents }) => digestOf(contents)).sort(),
  };
}
