// A document's description, as an Info dictionary and as XMP. PDF/A wants the two to agree.
import { PDFHexString, PDFString, type PDFRef } from "pdf-lib";
import { VERSION } from "../../version.js";
import { escaped, xmlCharacters } from "../markup-text.js";
import { metadataOf, type Printout } from "../printout.js";
import type { Archive } from "./archive.js";
import type { PdfFile } from "./pdf-file.js";

const NAMESPACES = {
  dc: "http://purl.org/dc/elements/1.1/",
  xmp: "http://ns.adobe.com/xap/1.0/",
  pdf: "http://ns.adobe.com/pdf/1.3/",
  pdfaid: "http://www.aiim.org/pdfa/ns/id/",
};

const inAnyLanguage = (text: string): string =>
  `<rdf:Alt><rdf:li xml:lang="x-default">${text}</rdf:li></rdf:Alt>`;
const asList = (text: string): string => `<rdf:Seq><rdf:li>${text}</rdf:li></rdf:Seq>`;

/** To be written last, since it says whether the rest is PDF/A. */
export function writeMetadata(
  file: PdfFile,
  printout: Printout,
  archive: Archive | undefined,
  xmpRef: PDFRef,
): PDFRef {
  const { title, author, subject, creator, keywords } = metadataOf(printout);
  const entries = [
    { key: "Title", tag: "dc:title", text: title, wrap: inAnyLanguage },
    { key: "Author", tag: "dc:creator", text: author, wrap: asList },
    { key: "Subject", tag: "dc:description", text: subject, wrap: inAnyLanguage },
    { key: "Creator", tag: "xmp:CreatorTool", text: creator },
    { key: "Keywords", tag: "pdf:Keywords", text: keywords },
    { key: "Producer", tag: "pdf:Producer", text: `truescale ${VERSION}` },
  ]
    .map((entry) => ({ ...entry, text: xmlCharacters(entry.text).trim() }))
    .filter(({ text }) => text);
  const now = new Date();
  const info = file.addDictionary({
    ...Object.fromEntries(entries.map(({ key, text }) => [key, PDFHexString.fromText(text)])),
    CreationDate: PDFString.fromDate(now),
  });

  const level = archive?.levelMet();
  const property = (tag: string, content: string | number): string => `<${tag}>${content}</${tag}>`;
  const namespaces = Object.entries(NAMESPACES).filter(([prefix]) => level ?? prefix !== "pdfaid");
  const packet = [
    '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>',
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">',
    `<rdf:Description rdf:about=""${namespaces.map(([prefix, uri]) => ` xmlns:${prefix}="${uri}"`).join("")}>`,
    ...entries.map(({ tag, text, wrap }) => property(tag, wrap?.(escaped(text)) ?? escaped(text))),
    property("xmp:CreateDate", now.toISOString().replace(/\.\d+/, "")),
    ...(level
      ? [property("pdfaid:part", level.part), property("pdfaid:conformance", level.conformance)]
      : []),
    '</rdf:Description></rdf:RDF></x:xmpmeta>\n<?xpacket end="r"?>',
  ];
  file.addPlainStream(Buffer.from(packet.join("\n")), { Type: "Metadata", Subtype: "XML" }, xmpRef);
  return info;
}
