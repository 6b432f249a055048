import { PDFHexString, PDFString, type PDFRef } from "pdf-lib";
import { VERSION } from "../../version.js";
import type { Metadata, Writer } from "../printout.js";
import { contentOf } from "./content.js";
import { PdfFile } from "./pdf-file.js";
import { Resources } from "./resources.js";

export const writePdf: Writer = async ({ pages, metadata }, output, runner) => {
  const file = new PdfFile(output);
  const resources = new Resources(file, runner);
  const pageTree = file.reserve();
  const pageRefs: PDFRef[] = [];
  for (const { widthPt, heightPt, marks } of pages) {
    // PDF's y axis points up.
    const content = await contentOf(
      [{ kind: "group", transform: [1, 0, 0, -1, 0, heightPt], marks }],
      resources,
    );
    pageRefs.push(
      file.addDictionary({
        Type: "Page",
        Parent: pageTree,
        MediaBox: [0, 0, widthPt, heightPt],
        Resources: resources.ref,
        Contents: file.addStream(content),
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
