// The cell formats of a workbook, each made once.
import { heightOf, widthOf } from "../../../drawing/bounds.js";
import type { Color } from "../../../drawing/marks.js";
import type { Pen, SpanStyle } from "../../../drawing/printed.js";
import { blended, type Cell } from "../layout/grid.js";
import type { TextPiece } from "../layout/pieces.js";
import { Catalogue, hex, tag } from "../markup.js";
import { SCHEMAS } from "../ooxml-package.js";
import { aligned, FontNames, plainText } from "../text.js";
import type { TypedValue } from "./values.js";

export const SPREADSHEETML = `${SCHEMAS}/spreadsheetml/2006/main`;
/**
 * Columns are measured in digits of the workbook's first font. Excel rounds those to screen pixels and LibreOffice
 * does not; at this size they agree within 1%.
 */
const FIRST_FONT = '<font><sz val="9.5"/><name val="Arial"/></font>';
export const DIGIT_WIDTH_PT = 5.3;
const INDENT_STEP_PT = 8;
const FIRST_CUSTOM_FORMAT = 164;
const LONGEST_FONT_NAME = 31;
/** In the schema's order. */
const SIDES = ["left", "right", "top", "bottom"] as const;
/** Would be read as a formula once the cell is edited. */
const FORMULA_START = /^\s*[=+\-@]/;

export class Styles {
  readonly fontNames = new FontNames();
  readonly #numberFormats = new Catalogue();
  readonly #fonts = new Catalogue(FIRST_FONT);
  /** Excel reserves the first two. */
  readonly #fills = new Catalogue(
    ...["none", "gray125"].map((patternType) => tag("fill", {}, tag("patternFill", { patternType }))),
  );
  readonly #borders = new Catalogue(tag("border", {}, ...SIDES.map((side) => tag(side))));
  readonly #formats = new Catalogue('<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>');

  /** 0 for a cell that shows nothing. */
  indexOf({ text, background, borders }: Cell, typed?: TypedValue): number {
    if (!text && !background && SIDES.every((side) => !borders[side])) return 0;
    const fill =
      background &&
      tag("fill", {}, tag("patternFill", { patternType: "solid" }, colorXml("fgColor", background)));
    const format = tag(
      "xf",
      {
        numFmtId: typed?.format ? FIRST_CUSTOM_FORMAT + this.#numberFormats.indexOf(typed.format) : 0,
        fontId: text
          ? this.#fonts.indexOf(tag("font", {}, this.fontXml(text.element.spans[0]!.style, "name")))
          : 0,
        fillId: fill ? this.#fills.indexOf(fill) : 0,
        borderId: this.#borders.indexOf(
          tag("border", {}, ...SIDES.map((side) => borderXml(side, borders[side]))),
        ),
        xfId: 0,
        quotePrefix: text && !typed && FORMULA_START.test(plainText(text.element)) ? 1 : undefined,
        applyNumberFormat: 1,
        applyFont: 1,
        applyFill: 1,
        applyBorder: 1,
        applyAlignment: 1,
      },
      text && alignmentXml(text, typed !== undefined),
    );
    return this.#formats.indexOf(format);
  }

  /** The content of a `font`, or of an `rPr`, which calls the name otherwise. */
  fontXml(
    { font, color, isUnderlined, isStruckThrough, script }: SpanStyle,
    nameTag: "name" | "rFont",
  ): string {
    return [
      font.bold ? "<b/>" : "",
      font.italic ? "<i/>" : "",
      isStruckThrough ? "<strike/>" : "",
      isUnderlined ? "<u/>" : "",
      script ? tag("vertAlign", { val: `${script}script` }) : "",
      tag("sz", { val: Math.min(Math.max(font.sizePt, 1), 409) }),
      colorXml("color", color),
      tag(nameTag, { val: this.fontNames.of(font).slice(0, LONGEST_FONT_NAME) }),
    ].join("");
  }

  xml(): string {
    const list = (name: string, entries: string[]): string =>
      entries.length > 0 ? tag(name, { count: entries.length }, entries.join("")) : "";
    return tag(
      "styleSheet",
      { xmlns: SPREADSHEETML },
      list(
        "numFmts",
        this.#numberFormats.entries.map((formatCode, index) =>
          tag("numFmt", { numFmtId: FIRST_CUSTOM_FORMAT + index, formatCode }),
        ),
      ),
      list("fonts", this.#fonts.entries),
      list("fills", this.#fills.entries),
      list("borders", this.#borders.entries),
      list("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list("cellXfs", this.#formats.entries),
      list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    );
  }
}

const colorXml = (name: string, color: Color): string => tag(name, { rgb: `FF${hex(blended(color))}` });

function borderXml(side: string, pen: Pen | undefined): string {
  if (!pen) return tag(side);
  const isHeavy = pen.widthPt > 1.25;
  const style = {
    Solid: pen.widthPt > 2.25 ? "thick" : isHeavy ? "medium" : "thin",
    Dashed: isHeavy ? "mediumDashed" : "dashed",
    Dotted: "dotted",
    Double: "double",
  }[pen.style];
  return tag(side, { style }, colorXml("color", pen.color));
}

function alignmentXml({ element, bounds }: TextPiece, isTyped: boolean): string {
  const { alignment, rotation, isJustified, paragraph, font } = element.style;
  const { paddingPt } = element.box;
  const isLevel = rotation === "None";
  // A sheet aligns by the sides of the cell, however the text is turned.
  const [x, y] = isLevel
    ? [alignment.x, alignment.y]
    : rotation === "Left"
      ? [alignment.y, 1 - alignment.x]
      : [1 - alignment.y, alignment.x];
  const indentPt = aligned(
    x,
    paddingPt.left + paragraph.leftIndentPt,
    0,
    paddingPt.right + paragraph.rightIndentPt,
  );
  // One line shrinks if the sheet sets it wider than we did. Else its end would be hidden, or a number be ###.
  const wraps =
    !isTyped &&
    (isLevel ? heightOf(bounds) : widthOf(bounds)) >= 2 * font.sizePt &&
    element.lines().length > 1;
  return tag("alignment", {
    horizontal: isJustified && isLevel && wraps ? "justify" : aligned(x, "left", "center", "right"),
    vertical: aligned(y, "top", "center", "bottom"),
    textRotation: isLevel ? undefined : rotation === "Left" ? 90 : 180,
    wrapText: wraps ? 1 : undefined,
    indent: (isLevel && Math.min(Math.max(Math.floor(indentPt / INDENT_STEP_PT), 0), 250)) || undefined,
    shrinkToFit: wraps ? undefined : 1,
  });
}
