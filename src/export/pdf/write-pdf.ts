import { PDFHexString, PDFString, type PDFRef } from "pdf-lib";
import { VERSION } from "../../version.js";
import type { Metadata, Writer } from "../printout.js";
import { ContentStream } from "./content-stream.js";
import { writeMarks } from "./content.js";
import { PdfFile } from "./pdf-file.js";
import { Resources } from "./resources.js";

/** For megabytes of coordinates, where zlib's usual level takes several times as long to save a tenth. */
const QUICK_DEFLATE_LEVEL = 1;

export const writePdf: Writer = async ({ pages, metadata }, output, runner) => {
  const file = new PdfFile(output);
  const resources = new Resources(file, runner);
  const pageTree = file.reserve();
  const pageRefs: PDFRef[] = [];
  for (const { widthPt, heightPt, marks } of pages) {
    const contents: PDFRef[] = [];
    const stream = new ContentStream((chunk) =>
      contents.push(file.addStream(chunk, {}, QUICK_DEFLATE_LEVEL)),
    );
    // PDF's y axis points up.
    await writeMarks([{ kind: "group", transform: [1, 0, 0, -1, 0, heightPt], marks }], stream, resources);
    contents.push(file.addStream(stream.bytes));
    pageRefs.push(
      file.addDictionary({
        Type: "Page",
        Parent: pageTree,
        MediaBox: [0, 0, widthPt, heightPt],
        Resources: resources.ref,
        Contents: contents.length === 1 ? contents[0] : contents,
        Group: { S: "Transparency", CS: "DeviceRGB" },
      }),
    );
  }
  resources.write();
  file.addDictionary({ Type: "Pages", Kids: pageRefs, Count: pageRefs.length }, pageTree);
  // A print dialog that shrinks the page to fit would spoil the scale.
  const catalog = { Type: "Catalog", Pages: pageTree, ViewerPreferences: { PrintScaling: "None" } };
  file.finish({ Root: file.addDictionary(catalog), Info: writeInfo(file, metadata) });
};

function writeInfo(file: PdfFile, { title, author, subject, creator, keywords }: Metadata): PDFRef {
  return file.addDictionary({
    Title: PDFHexString.fromText(title),
    Author: PDFHexString.fromText(author),
    Subject: PDFHexString.fromText(subject),
    Creator: PDFHexString.fromText(creator),
    Keywords: PDFHexString.fromText(keywords),
    Producer: PDFHexString.fromText(`truescale ${VERSION}`),
    CreationDate: PDFString.fromDate(new Date()),
  });
}
