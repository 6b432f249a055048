import type { Pen } from "../../../drawing/printed.js";
import type { Cell, Grid } from "../layout/grid.js";
import { startTag, tag } from "../markup.js";
import { aligned, paddingWithin } from "../text.js";
import type { Paragraphs } from "./paragraphs.js";
import { opaque, points, writingMode, type Styles } from "./styles.js";

const COVERED_CELL = "<table:covered-table-cell/>";

/** Rows have exact heights, so that no font can push one onto another page. */
export function* tableXml(
  { columnEdgesPt: edges, rows }: Grid,
  name: string,
  styles: Styles,
  paragraphs: Paragraphs,
): Generator<string> {
  if (rows.length === 0) return;
  const style = styles.with("table", {
    "style:width": points(edges.at(-1)! - edges[0]!),
    "fo:margin-left": points(edges[0]!),
    "table:align": "left",
    "table:border-model": "collapsing",
  });
  yield startTag("table:table", { "table:name": name, "table:style-name": style });
  for (const [index, edgePt] of edges.slice(1).entries()) {
    const column = styles.with("table-column", { "style:column-width": points(edgePt - edges[index]!) });
    yield tag("table:table-column", { "table:style-name": column });
  }
  for (const { index, heightPt, cells } of rows) {
    const content = cells.map(
      (cell) =>
        (cell.row === index ? cellXml(cell, styles, paragraphs) : COVERED_CELL) +
        COVERED_CELL.repeat(cell.columnSpan - 1),
    );
    const row = styles.with("table-row", {
      "style:row-height": points(heightPt),
      "fo:keep-together": "always",
    });
    yield tag("table:table-row", { "table:style-name": row }, ...content);
  }
  yield "</table:table>";
}

function cellXml(cell: Cell, styles: Styles, paragraphs: Paragraphs): string {
  const { text, background, borders, columnSpan, rowSpan } = cell;
  const paddingPt = paddingWithin(cell);
  const style = styles.with("table-cell", {
    "fo:background-color": background && opaque(background),
    "fo:border-top": border(borders.top),
    "fo:border-right": border(borders.right),
    "fo:border-bottom": border(borders.bottom),
    "fo:border-left": border(borders.left),
    "fo:padding-top": points(paddingPt.top),
    "fo:padding-right": points(paddingPt.right),
    "fo:padding-bottom": points(paddingPt.bottom),
    "fo:padding-left": points(paddingPt.left),
    "style:vertical-align": text && aligned(text.element.style.alignment.y, "top", "middle", "bottom"),
    ...(text && writingMode(text.element)),
  });
  return tag(
    "table:table-cell",
    {
      "table:style-name": style,
      "table:number-columns-spanned": columnSpan > 1 ? columnSpan : undefined,
      "table:number-rows-spanned": rowSpan > 1 ? rowSpan : undefined,
      "office:value-type": "string",
    },
    text ? paragraphs.of(text) : "<text:p/>",
  );
}

function border(pen: Pen | undefined): string | undefined {
  return pen && `${points(pen.widthPt)} ${pen.style.toLowerCase()} ${opaque(pen.color)}`;
}
