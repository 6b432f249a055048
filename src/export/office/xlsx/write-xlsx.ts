import { metadataOf, type Writer } from "../../printout.js";
import { tag } from "../markup.js";
import { Relationships, RELATIONSHIPS, startPackage } from "../ooxml-package.js";
import { Pictures } from "../pictures.js";
import { Targets } from "../targets.js";
import { ZipFile } from "../../zip/zip-file.js";
import { SheetDrawing } from "./sheet-drawing.js";
import { Sheet } from "./sheet.js";
import { SPREADSHEETML, Styles } from "./styles.js";

const SHEET_NAME = "Report";
const WORKBOOK_PART = "xl/workbook.xml";
const STYLES_PART = "xl/styles.xml";
const SHEET_PART = "xl/worksheets/sheet1.xml";
const DRAWING_PART = "xl/drawings/drawing1.xml";

export const writeXlsx: Writer = async (printout, file, runner) => {
  const { pages, warnings } = printout;
  const zip = new ZipFile(file);
  const parts = {
    [WORKBOOK_PART]: "spreadsheetml.sheet.main",
    [STYLES_PART]: "spreadsheetml.styles",
    [SHEET_PART]: "spreadsheetml.worksheet",
    [DRAWING_PART]: "drawing",
  };
  await startPackage(zip, parts, metadataOf(printout));
  const pictures = await Pictures.write(printout, runner, zip, "xl/media");
  const targets = new Targets(pages, warnings);
  const styles = new Styles();
  const drawing = new SheetDrawing(pictures, targets, warnings);
  const sheet = new Sheet(printout, styles, targets, drawing);

  await zip.addXml(SHEET_PART, sheet.xml(sheet.relationships.add("drawing", "../drawings/drawing1.xml")));
  await sheet.relationships.write(zip, SHEET_PART);
  await zip.addXml(DRAWING_PART, drawing.xml());
  await drawing.relationships.write(zip, DRAWING_PART);
  await zip.addXml(STYLES_PART, styles.xml());

  const relationships = new Relationships();
  relationships.add("styles", "styles.xml");
  await zip.addXml(
    WORKBOOK_PART,
    workbookXml(relationships.add("worksheet", "worksheets/sheet1.xml"), sheet),
  );
  await relationships.write(zip, WORKBOOK_PART);
  await zip.finish();
};

function workbookXml(sheetId: string, { bookmarks, printArea }: Sheet): string {
  const names = [...bookmarks].map(([name, address]) =>
    tag("definedName", { name }, `${SHEET_NAME}!${address}`),
  );
  return tag(
    "workbook",
    { xmlns: SPREADSHEETML, "xmlns:r": RELATIONSHIPS },
    "<bookViews><workbookView/></bookViews>",
    tag("sheets", {}, tag("sheet", { name: SHEET_NAME, sheetId: 1, "r:id": sheetId })),
    tag(
      "definedNames",
      {},
      tag("definedName", { name: "_xlnm.Print_Area", localSheetId: 0 }, `${SHEET_NAME}!${printArea}`),
      names.join(""),
    ),
  );
}
