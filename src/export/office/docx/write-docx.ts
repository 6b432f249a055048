import { metadataOf, type Printout, type Writer } from "../../printout.js";
import { clickLink, DRAWINGML, emu, extentOf, pictureFill, shapeProperties, textBody } from "../drawingml.js";
import {
  documentPages,
  LONGEST_WORD_SIDE_PT,
  SPACER_HEIGHT_PT,
  type DocumentPage,
} from "../layout/document-pages.js";
import type { Float } from "../layout/placement.js";
import { startTag, tag } from "../markup.js";
import { Relationships, RELATIONSHIPS, SCHEMAS, startPackage } from "../ooxml-package.js";
import { descriptionOf, Pictures } from "../pictures.js";
import { Targets } from "../targets.js";
import { ZipFile } from "../../zip/zip-file.js";
import { bookmarkXml, Paragraphs, setting, twips } from "./paragraphs.js";
import { tableXml } from "./table.js";

const WORD = { "xmlns:w": `${SCHEMAS}/wordprocessingml/2006/main` };
const WORD_SHAPE = "http://schemas.microsoft.com/office/word/2010/wordprocessingShape";
const PICTURE = `${DRAWINGML}/picture`;
const DOCUMENT_PART = "word/document.xml";

const STYLES = tag(
  "w:styles",
  WORD,
  tag(
    "w:docDefaults",
    {},
    tag(
      "w:rPrDefault",
      {},
      tag("w:rPr", {}, '<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>', setting("sz", 20)),
    ),
    tag("w:pPrDefault", {}, tag("w:pPr", {}, '<w:spacing w:after="0" w:line="240" w:lineRule="auto"/>')),
  ),
  tag("w:style", { "w:type": "paragraph", "w:default": 1, "w:styleId": "Normal" }, setting("name", "Normal")),
);
/** Without this, Word lays the document out by the rules of its 2007 version. */
const SETTINGS = tag(
  "w:settings",
  WORD,
  tag(
    "w:compat",
    {},
    tag("w:compatSetting", {
      "w:name": "compatibilityMode",
      "w:uri": "http://schemas.microsoft.com/office/word",
      "w:val": 15,
    }),
  ),
);

export const writeDocx: Writer = async (printout, file, runner) => {
  const zip = new ZipFile(file);
  const parts = {
    [DOCUMENT_PART]: "wordprocessingml.document.main",
    "word/styles.xml": "wordprocessingml.styles",
    "word/settings.xml": "wordprocessingml.settings",
  };
  await startPackage(zip, parts, metadataOf(printout));
  const relationships = new Relationships();
  relationships.add("styles", "styles.xml");
  relationships.add("settings", "settings.xml");
  await zip.addXml("word/styles.xml", STYLES);
  await zip.addXml("word/settings.xml", SETTINGS);
  const pictures = await Pictures.write(printout, runner, zip, "word/media");
  await zip.addXml(DOCUMENT_PART, new WordDocument(printout, pictures, relationships).xml());
  await relationships.write(zip, DOCUMENT_PART);
  await zip.finish();
};

class WordDocument {
  readonly #targets: Targets;
  readonly #paragraphs: Paragraphs;
  #floatCount = 0;

  constructor(
    private readonly printout: Printout,
    private readonly pictures: Pictures,
    private readonly relationships: Relationships,
  ) {
    this.#targets = new Targets(printout.pages, printout.warnings);
    this.#paragraphs = new Paragraphs(this.#targets, relationships);
  }

  *xml(): Generator<string> {
    const { pages, warnings } = this.printout;
    yield startTag("w:document", {
      ...WORD,
      "xmlns:r": RELATIONSHIPS,
      "xmlns:a": `${DRAWINGML}/main`,
      "xmlns:wp": `${DRAWINGML}/wordprocessingDrawing`,
      "xmlns:pic": PICTURE,
      "xmlns:wps": WORD_SHAPE,
    });
    yield "<w:body>";
    let section = "";
    for (const page of documentPages(pages, warnings)) {
      if (Math.max(page.widthPt, page.heightPt) > LONGEST_WORD_SIDE_PT) {
        warnings.add(
          "output",
          "a page is larger than the 22 inches that Word can show. Open it in LibreOffice, or print a PDF",
        );
      }
      const previous = section;
      section = sectionXml(page);
      // A new section starts a page by itself.
      if (previous && previous !== section) yield tag("w:p", {}, tag("w:pPr", {}, spacer(0), previous));
      const gapPt = (page.rows[0]?.topPt ?? SPACER_HEIGHT_PT) - SPACER_HEIGHT_PT;
      yield "<w:p>" + tag("w:pPr", {}, previous === section && "<w:pageBreakBefore/>", spacer(gapPt));
      yield* this.#targets.looseBookmarksOn(page.number).map(bookmarkXml);
      for (const float of page.floats) yield this.#floatXml(float);
      yield "</w:p>";
      yield* tableXml(page, this.#paragraphs);
    }
    yield `${tag("w:p", {}, tag("w:pPr", {}, spacer(0)))}${section}</w:body></w:document>`;
  }

  #floatXml(float: Float): string {
    const id = ++this.#floatCount;
    const position = (name: string, offsetPt: number): string =>
      tag(name, { relativeFrom: "page" }, tag("wp:posOffset", {}, String(emu(offsetPt))));
    const isPicture = float.kind === "picture";
    const names = { id, name: `${float.kind} ${id}`, descr: isPicture ? descriptionOf(float) : undefined };
    const anchor = tag(
      "wp:anchor",
      {
        simplePos: 0,
        relativeHeight: id + 1,
        behindDoc: float.isBackdrop ? 1 : 0,
        locked: 0,
        layoutInCell: 0,
        allowOverlap: 1,
        distT: 0,
        distB: 0,
        distL: 0,
        distR: 0,
      },
      '<wp:simplePos x="0" y="0"/>',
      position("wp:positionH", float.bounds.minX),
      position("wp:positionV", float.bounds.minY),
      tag("wp:extent", extentOf(float.bounds)),
      "<wp:wrapNone/>",
      tag(
        "wp:docPr",
        names,
        isPicture && clickLink(this.#targets.of(float.link, float.place), this.relationships),
      ),
      tag(
        "a:graphic",
        {},
        tag("a:graphicData", { uri: isPicture ? PICTURE : WORD_SHAPE }, this.#graphicXml(float, id)),
      ),
    );
    return tag("w:r", {}, tag("w:drawing", {}, anchor));
  }

  #graphicXml(float: Float, id: number): string {
    if (float.kind === "picture") {
      const name = this.pictures.fileNameOf(float);
      return tag(
        "pic:pic",
        {},
        tag("pic:nvPicPr", {}, tag("pic:cNvPr", { id, name }), "<pic:cNvPicPr/>"),
        tag("pic:blipFill", {}, pictureFill(this.relationships.add("image", `media/${name}`))),
        tag("pic:spPr", {}, shapeProperties(float)),
      );
    }
    const text = float.kind === "text" ? float : undefined;
    return tag(
      "wps:wsp",
      {},
      tag("wps:cNvSpPr", { txBox: text && 1 }),
      tag("wps:spPr", {}, shapeProperties(float)),
      text && tag("wps:txbx", {}, tag("w:txbxContent", {}, this.#paragraphs.of(text))),
      tag("wps:bodyPr", text && textBody(text.element), "<a:noAutofit/>"),
    );
  }
}

function spacer(gapAfterPt: number): string {
  return tag("w:spacing", {
    "w:after": twips(gapAfterPt),
    "w:line": twips(SPACER_HEIGHT_PT),
    "w:lineRule": "exact",
  });
}

function sectionXml({ widthPt, heightPt }: DocumentPage): string {
  return tag(
    "w:sectPr",
    {},
    tag("w:pgSz", {
      "w:w": twips(widthPt),
      "w:h": twips(heightPt),
      "w:orient": widthPt > heightPt ? "landscape" : undefined,
    }),
    '<w:pgMar w:top="0" w:right="0" w:bottom="0" w:left="0" w:header="0" w:footer="0" w:gutter="0"/>',
  );
}
