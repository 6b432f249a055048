import { PDFHexString, type PDFRef } from "pdf-lib";
import type { PrintedPage } from "../../drawing/printed.js";
import { ProgressMeter } from "../../progress.js";
import { EXPORT_PREFIX, exportProperty, isTrue } from "../export-properties.js";
import { forEachElement, Navigation, type PlacedElement } from "../navigation.js";
import { languageOf, type Printout, type Writer } from "../printout.js";
import { Archive } from "./archive.js";
import { ContentStream } from "./content-stream.js";
import { writeMarks } from "./content.js";
import { writeMetadata } from "./metadata.js";
import { operands } from "./operators.js";
import { writeElements } from "./page-content.js";
import { PdfFile } from "./pdf-file.js";
import { PdfNavigation } from "./pdf-navigation.js";
import { RasterObjects } from "./raster-objects.js";
import { Resources } from "./resources.js";
import { Structure } from "./structure.js";
import { PageTree } from "./trees.js";
import { viewportsOf } from "./viewports.js";

/** For megabytes of coordinates, where zlib's usual level takes several times as long to save a tenth. */
const QUICK_DEFLATE_LEVEL = 1;

interface PdfDocument {
  readonly file: PdfFile;
  readonly resources: Resources;
  readonly pageTree: PageTree;
  readonly navigation: Navigation;
  readonly pdfNavigation: PdfNavigation;
  readonly structure?: Structure;
  readonly flatteningDpi?: number;
}

export const writePdf: Writer = async (printout, output, runner, progress = new ProgressMeter()) => {
  const { pages, properties } = printout;
  warnOfUnsupported(printout);
  const archive = Archive.askedBy(printout);
  const isPart1 = archive?.level.part === 1;
  const file = new PdfFile(output, isPart1 ? 4 : 7, (object) => archive?.inspect(object));
  const colors = await archive?.writeColors(file);
  // PDF/A has rules for every image, which are checked only for those that we encode.
  const rasters = new RasterObjects(file, runner, progress, !archive, printout.paintedRasters);
  rasters.expect(pages);
  progress.expect(pages.length);
  const resources = new Resources(file, runner, rasters, archive, colors?.srgb);
  const pageTree = new PageTree(file, pages.length);
  const isTagged = archive?.level.conformance === "A" || isTrue(exportProperty(properties, "pdf.tagged"));
  const structure = isTagged ? new Structure(file, pageTree.pageRefs) : undefined;
  const navigation = new Navigation(printout);
  const pdfNavigation = new PdfNavigation(file, pages, pageTree.pageRefs);
  const flatteningDpi = isPart1 ? printout.dpi : undefined;
  const document = { file, resources, pageTree, navigation, pdfNavigation, structure, flatteningDpi };
  for (const [pageIndex, page] of pages.entries()) {
    await writePage(page, pageIndex, document);
    progress.advance(1);
  }
  resources.write();

  const language = languageOf(printout);
  const xmp = file.reserve();
  const catalog = file.addDictionary({
    Type: "Catalog",
    Pages: pageTree.ref,
    ViewerPreferences: {
      // A print dialog that shrinks the page to fit would spoil the scale.
      PrintScaling: "None",
      DisplayDocTitle: isTrue(exportProperty(properties, "pdf.display.metadata.title")) || undefined,
    },
    Names: pdfNavigation.writeNames(navigation.anchors),
    Outlines: pdfNavigation.writeOutline(navigation.bookmarks),
    Lang: language && PDFHexString.of(Buffer.from(language).toString("hex")),
    Metadata: xmp,
    OutputIntents: colors && [colors.outputIntent],
    ...(structure && { MarkInfo: { Marked: true }, StructTreeRoot: structure.finish() }),
  });
  file.finish({ Root: catalog, Info: writeMetadata(file, printout, archive, xmp) });
};

async function writePage(page: PrintedPage, pageIndex: number, document: PdfDocument): Promise<void> {
  const { file, resources, pageTree, navigation, pdfNavigation, structure, flatteningDpi } = document;
  const contents: PDFRef[] = [];
  const links: PDFRef[] = [];
  const onElement = (placed: PlacedElement): void => {
    for (const link of navigation.linksOf(placed)) {
      const write = (key?: number): PDFRef => pdfNavigation.writeLink(link, pageIndex, key);
      links.push(structure ? structure.tagLink(write) : write());
    }
  };
  const stream = new ContentStream((chunk) => contents.push(file.addStream(chunk, {}, QUICK_DEFLATE_LEVEL)));
  // PDF's y axis points up.
  stream.write(`q 1 0 0 -1 0 ${operands(page.heightPt)} cm\n`);
  if (structure || flatteningDpi) {
    await writeElements(page, { stream, resources, structure, flatteningDpi, onElement });
  } else {
    await writeMarks(page.marks, stream, resources);
    forEachElement(page.elements, onElement);
  }
  stream.write("Q\n");
  contents.push(file.addStream(stream.bytes));
  file.addDictionary(
    {
      Type: "Page",
      Parent: pageTree.parentOf(pageIndex),
      MediaBox: [0, 0, page.widthPt, page.heightPt],
      Resources: resources.ref,
      Contents: contents.length === 1 ? contents[0] : contents,
      Group: flatteningDpi ? undefined : { S: "Transparency", CS: resources.colorSpace },
      VP: viewportsOf(page),
      Annots: links.length > 0 ? links : undefined,
      ...(structure && { StructParents: structure.endPage(), Tabs: "S" }),
    },
    pageTree.pageRefs[pageIndex],
  );
}

function warnOfUnsupported({ properties, warnings }: Printout): void {
  if (isTrue(exportProperty(properties, "pdf.encrypted")))
    warnings.add(`${EXPORT_PREFIX}pdf.encrypted`, "encryption is not supported, so anyone can open the file");
  if (exportProperty(properties, "pdf.javascript"))
    warnings.add(`${EXPORT_PREFIX}pdf.javascript`, "scripts are not supported, so it is left out");
}
