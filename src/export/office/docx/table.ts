import type { Pen } from "../../../drawing/printed.js";
import { blended, type Cell, type Grid } from "../layout/grid.js";
import { hex, tag } from "../markup.js";
import { aligned, paddingWithin } from "../text.js";
import { setting, shading, twips, type Paragraphs } from "./paragraphs.js";

/** In the schema's order. */
const SIDES = ["top", "left", "bottom", "right"] as const;
const BORDER_STYLES = { Solid: "single", Dashed: "dashed", Dotted: "dotted", Double: "double" } as const;

const width = (name: string, lengthPt: number): string =>
  tag(`w:${name}`, { "w:w": twips(lengthPt), "w:type": "dxa" });

/** Rows have exact heights, so that no font can push one onto another page. */
export function* tableXml({ columnEdgesPt: edges, rows }: Grid, paragraphs: Paragraphs): Generator<string> {
  if (rows.length === 0) return;
  yield "<w:tbl>";
  yield tag(
    "w:tblPr",
    {},
    width("tblW", edges.at(-1)! - edges[0]!),
    width("tblInd", edges[0]!),
    '<w:tblLayout w:type="fixed"/>',
    tag("w:tblCellMar", {}, ...SIDES.map((side) => width(side, 0))),
  );
  const columns = edges
    .slice(1)
    .map((edgePt, index) => tag("w:gridCol", { "w:w": twips(edgePt - edges[index]!) }));
  yield tag("w:tblGrid", {}, ...columns);
  for (const { index, heightPt, cells } of rows) {
    yield tag(
      "w:tr",
      {},
      tag(
        "w:trPr",
        {},
        "<w:cantSplit/>",
        tag("w:trHeight", { "w:val": twips(heightPt), "w:hRule": "exact" }),
      ),
      ...cells.map((cell) =>
        cellXml(
          cell,
          cell.row === index,
          edges[cell.column + cell.columnSpan]! - edges[cell.column]!,
          paragraphs,
        ),
      ),
    );
  }
  yield "</w:tbl>";
}

function cellXml(cell: Cell, isFirstRow: boolean, widthPt: number, paragraphs: Paragraphs): string {
  const text = isFirstRow ? cell.text : undefined;
  const style = text?.element.style;
  const borders = SIDES.map((side) => borderXml(side, cell.borders[side])).join("");
  const paddingPt = paddingWithin(cell);
  const isTurned = style !== undefined && style.rotation !== "None";
  // Word gives a whole row the largest top and bottom margin in it, so paragraphs make that room.
  const margins = SIDES.filter(
    (side) => paddingPt[side] > 0 && (isTurned || side === "left" || side === "right"),
  );
  const properties = tag(
    "w:tcPr",
    {},
    width("tcW", widthPt),
    cell.columnSpan > 1 && setting("gridSpan", cell.columnSpan),
    cell.rowSpan > 1 && setting("vMerge", isFirstRow ? "restart" : "continue"),
    borders && tag("w:tcBorders", {}, borders),
    cell.background && shading(hex(cell.background)),
    margins.length > 0 && tag("w:tcMar", {}, ...margins.map((side) => width(side, paddingPt[side]))),
    isTurned && setting("textDirection", style.rotation === "Left" ? "btLr" : "tbRl"),
    style && setting("vAlign", aligned(style.alignment.y, "top", "center", "bottom")),
  );
  const content = !text
    ? "<w:p/>"
    : isTurned
      ? paragraphs.of(text)
      : paragraphs.of(text, paddingPt.top, paddingPt.bottom);
  return tag("w:tc", {}, properties, content);
}

function borderXml(side: string, pen: Pen | undefined): string {
  if (!pen) return "";
  // Of a double border, Word wants the width of one line.
  const eighths = Math.round((pen.widthPt * 8) / (pen.style === "Double" ? 3 : 1));
  return tag(`w:${side}`, {
    "w:val": BORDER_STYLES[pen.style],
    "w:sz": Math.min(Math.max(eighths, 2), 96),
    "w:space": 0,
    "w:color": hex(blended(pen.color)),
  });
}
