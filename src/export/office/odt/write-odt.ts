import { VERSION } from "../../../version.js";
import { Warnings } from "../../../warnings.js";
import { metadataOf, type Metadata, type Printout, type Writer } from "../../printout.js";
import { documentPages, SPACER_HEIGHT_PT } from "../layout/document-pages.js";
import { escaped, startTag, tag } from "../markup.js";
import { Pictures } from "../pictures.js";
import { Targets } from "../targets.js";
import { ZipFile } from "../../zip/zip-file.js";
import { floatXml, PICTURE_FOLDER } from "./floats.js";
import { bookmarkXml, Paragraphs } from "./paragraphs.js";
import { MANIFEST_NAMESPACE, ODF_VERSION, points, ROOT_ATTRIBUTES, Styles } from "./styles.js";
import { tableXml } from "./table.js";

const MEDIA_TYPE = "application/vnd.oasis.opendocument.text";

export const writeOdt: Writer = async (printout, file, runner) => {
  const zip = new ZipFile(file);
  zip.addUncompressed("mimetype", Buffer.from(MEDIA_TYPE));
  const pictures = await Pictures.write(printout, runner, zip, PICTURE_FOLDER);
  const styles = new Styles();
  await zip.addXml("content.xml", contentXml(printout, styles, pictures));
  await zip.addXml("styles.xml", styles.commonXml());
  await zip.addXml("meta.xml", metaXml(metadataOf(printout)));
  await zip.addXml("META-INF/manifest.xml", manifestXml(pictures));
  await zip.finish();
};

function* contentXml(printout: Printout, styles: Styles, pictures: Pictures): Generator<string> {
  // Styles must come before the body. A rehearsal finds them, so that the body need not be held.
  const rehearsal = bodyXml({ ...printout, warnings: new Warnings() }, styles, pictures);
  while (!rehearsal.next().done);
  yield `${startTag("office:document-content", ROOT_ATTRIBUTES)}${styles.automaticXml()}<office:body><office:text>`;
  yield* bodyXml(printout, styles, pictures);
  yield "</office:text></office:body></office:document-content>";
}

function* bodyXml({ pages, warnings }: Printout, styles: Styles, pictures: Pictures): Generator<string> {
  const targets = new Targets(pages, warnings);
  const paragraphs = new Paragraphs(styles, targets);
  const spacer = (gapAfterPt: number, masterPage?: string): string =>
    styles.named(
      "paragraph",
      tag("style:paragraph-properties", {
        "fo:line-height": points(SPACER_HEIGHT_PT),
        "fo:margin-bottom": points(gapAfterPt),
      }) + tag("style:text-properties", { "fo:font-size": points(SPACER_HEIGHT_PT) }),
      { "style:master-page-name": masterPage },
    );
  let [floatCount, tableCount] = [0, 0];
  for (const page of documentPages(pages, warnings)) {
    const gapPt = (page.rows[0]?.topPt ?? SPACER_HEIGHT_PT) - SPACER_HEIGHT_PT;
    // Naming a master page starts a new page.
    yield startTag("text:p", {
      "text:style-name": spacer(gapPt, styles.masterPage(page.widthPt, page.heightPt)),
    });
    yield* targets.looseBookmarksOn(page.number).map(bookmarkXml);
    for (const float of page.floats) {
      if (float.kind === "shape" && float.pen?.style === "Double") {
        warnings.add(float.place, "ODT has double lines only as borders of cells, so this one is single");
      }
      yield floatXml(float, floatCount++, { styles, paragraphs, pictures, targets });
    }
    yield "</text:p>";
    yield* tableXml(page, `Table${++tableCount}`, styles, paragraphs);
  }
  yield tag("text:p", { "text:style-name": spacer(0) });
}

function metaXml({ title, subject, author, keywords }: Metadata): string {
  const meta = tag(
    "office:meta",
    {},
    tag("meta:generator", {}, `truescale/${VERSION}`),
    tag("dc:title", {}, escaped(title)),
    tag("dc:subject", {}, escaped(subject)),
    tag("meta:initial-creator", {}, escaped(author)),
    tag("meta:keyword", {}, escaped(keywords)),
    tag("meta:creation-date", {}, new Date().toISOString()),
  );
  return tag("office:document-meta", ROOT_ATTRIBUTES, meta);
}

function manifestXml(pictures: Pictures): string {
  const entry = (path: string, type: string, version?: string): string =>
    tag("manifest:file-entry", {
      "manifest:full-path": path,
      "manifest:version": version,
      "manifest:media-type": type,
    });
  return tag(
    "manifest:manifest",
    { "xmlns:manifest": MANIFEST_NAMESPACE, "manifest:version": ODF_VERSION },
    entry("/", MEDIA_TYPE, ODF_VERSION),
    ...["content.xml", "styles.xml", "meta.xml"].map((path) => entry(path, "text/xml")),
    pictures.fileNames.map((name) => entry(`${PICTURE_FOLDER}/${name}`, "image/png")).join(""),
  );
}
