// What floats over the cells of a sheet.
import { faded } from "../../../drawing/marks.js";
import type { Span } from "../../../drawing/printed.js";
import type { Warnings } from "../../../warnings.js";
import {
  clickLink,
  DRAWINGML,
  emu,
  extentOf,
  pictureFill,
  shapeProperties,
  solidFill,
  textBody,
  WHOLE,
} from "../drawingml.js";
import type { TextPiece } from "../layout/pieces.js";
import type { Float } from "../layout/placement.js";
import { escaped, startTag, tag } from "../markup.js";
import { Relationships, RELATIONSHIPS } from "../ooxml-package.js";
import { descriptionOf, type Pictures } from "../pictures.js";
import type { Targets } from "../targets.js";
import { aligned, FontNames, indentsOf, lineSpacingFactor, paragraphsOf } from "../text.js";

/** Nothing can lie under the cells of a sheet, so a backdrop lets them show through. */
const BACKDROP_OPACITY = 0.25;

/** A cell, counted from 0, and the way on from its corner. */
export interface SheetPosition {
  readonly column: number;
  readonly row: number;
  readonly rightPt: number;
  readonly downPt: number;
}

export class SheetDrawing {
  readonly relationships = new Relationships();
  readonly #floats: { float: Float; position: SheetPosition }[] = [];
  readonly #fontNames = new FontNames();

  constructor(
    private readonly pictures: Pictures,
    private readonly targets: Targets,
    private readonly warnings: Warnings,
  ) {}

  add(float: Float, position: SheetPosition): void {
    this.#floats.push({ float, position });
    if (float.isBackdrop)
      this.warnings.add(
        float.place,
        "a sheet can have nothing under its cells, so this lies over them, faded",
      );
    if (float.kind === "text" && float.element.value) {
      this.warnings.add(
        float.place,
        "a value overlaps another element, so it is in a text box and not in a cell",
      );
    }
  }

  *xml(): Generator<string> {
    yield startTag("xdr:wsDr", {
      "xmlns:xdr": `${DRAWINGML}/spreadsheetDrawing`,
      "xmlns:a": `${DRAWINGML}/main`,
      "xmlns:r": RELATIONSHIPS,
    });
    for (const [index, { float, position }] of this.#floats.entries()) {
      const from = {
        col: position.column,
        colOff: emu(position.rightPt),
        row: position.row,
        rowOff: emu(position.downPt),
      };
      // With one anchor, a map keeps its size, and so its scale, whatever happens to the rows and columns.
      yield tag(
        "xdr:oneCellAnchor",
        {},
        tag(
          "xdr:from",
          {},
          ...Object.entries(from).map(([name, value]) => tag(`xdr:${name}`, {}, String(value))),
        ),
        tag("xdr:ext", extentOf(float.bounds)),
        this.#floatXml(float, index + 2),
        "<xdr:clientData/>",
      );
    }
    yield "</xdr:wsDr>";
  }

  #floatXml(float: Float, id: number): string {
    const names = { id, name: `${float.kind} ${id}` };
    const opacity = float.isBackdrop ? BACKDROP_OPACITY : 1;
    if (float.kind === "picture") {
      const link = clickLink(this.targets.of(float.link, float.place), this.relationships);
      return tag(
        "xdr:pic",
        {},
        tag(
          "xdr:nvPicPr",
          {},
          tag("xdr:cNvPr", { ...names, descr: descriptionOf(float) }, link),
          "<xdr:cNvPicPr/>",
        ),
        tag(
          "xdr:blipFill",
          {},
          pictureFill(
            this.relationships.add("image", `../media/${this.pictures.fileNameOf(float)}`),
            opacity,
          ),
        ),
        tag("xdr:spPr", {}, shapeProperties(float)),
      );
    }
    return tag(
      "xdr:sp",
      {},
      tag(
        "xdr:nvSpPr",
        {},
        tag("xdr:cNvPr", names),
        tag("xdr:cNvSpPr", { txBox: float.kind === "text" ? 1 : undefined }),
      ),
      tag(
        "xdr:spPr",
        {},
        shapeProperties(
          float.kind === "shape" ? { ...float, fill: float.fill && faded(float.fill, opacity) } : float,
        ),
      ),
      float.kind === "text" && this.#textXml(float),
    );
  }

  #textXml(piece: TextPiece): string {
    const { style } = piece.element;
    const factor = lineSpacingFactor(style.paragraph);
    const spacing =
      factor === undefined
        ? tag("a:spcPts", { val: Math.round(style.paragraph.lineSpacingSize * 100) })
        : tag("a:spcPct", { val: Math.round(factor * WHOLE) });
    const properties = tag(
      "a:pPr",
      {
        marL: emu(Math.max(indentsOf(style).leftPt, 0)),
        indent: emu(style.paragraph.firstLineIndentPt),
        algn: style.isJustified ? "just" : aligned(style.alignment.x, "l", "ctr", "r"),
      },
      tag("a:lnSpc", {}, spacing),
    );
    const paragraphs = paragraphsOf(piece.element).map((spans) =>
      tag("a:p", {}, properties, spans.map((span) => this.#runXml(span, piece)).join("")),
    );
    return tag(
      "xdr:txBody",
      {},
      tag("a:bodyPr", textBody(piece.element), "<a:noAutofit/>"),
      paragraphs.join(""),
    );
  }

  #runXml({ text, style }: Span, { link, place }: TextPiece): string {
    const { font, script, highlight } = style;
    const properties = tag(
      "a:rPr",
      {
        sz: Math.max(Math.round(font.sizePt * 100), 100),
        b: font.bold ? 1 : 0,
        i: font.italic ? 1 : 0,
        u: style.isUnderlined ? "sng" : undefined,
        strike: style.isStruckThrough ? "sngStrike" : undefined,
        baseline: script && (script === "super" ? 0.3 : -0.25) * WHOLE,
      },
      solidFill(style.color),
      highlight && solidFill(highlight).replaceAll("a:solidFill", "a:highlight"),
      tag("a:latin", { typeface: this.#fontNames.of(font) }),
      clickLink(this.targets.of(style.link ?? link, place), this.relationships),
    );
    return tag("a:r", {}, properties, tag("a:t", {}, escaped(text)));
  }
}
