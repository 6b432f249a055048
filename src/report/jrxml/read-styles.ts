// Boxes, pens, fonts and paragraphs, from an element and its styles.
import { posix } from "node:path";
import { BLACK, type Color } from "../../drawing/marks.js";
import type { Alignment, Box, Paragraph, Pen, Sides, TextStyle } from "../../drawing/printed.js";
import type { Attributes } from "./attributes.js";

const ALIGNMENT_SHARES = {
  Left: 0,
  Top: 0,
  Justified: 0,
  Center: 0.5,
  Middle: 0.5,
  Right: 1,
  Bottom: 1,
} as const;

export function sidesFrom<Value>(valueOf: (side: keyof Sides<Value>) => Value): Sides<Value> {
  return { top: valueOf("top"), right: valueOf("right"), bottom: valueOf("bottom"), left: valueOf("left") };
}

export function foreground(look: Attributes): Color {
  return look.color("forecolor") ?? BLACK;
}

function readPen(pen: Attributes, look: Attributes, defaultWidthPt: number): Pen {
  return {
    widthPt: pen.size("lineWidth") ?? defaultWidthPt,
    style: pen.choice("lineStyle", ["Solid", "Dashed", "Dotted", "Double"]),
    color: pen.color("lineColor") ?? foreground(look),
  };
}

export function readShapePen(look: Attributes): Pen {
  return readPen(look.within("pen"), look, 1);
}

export function readBox(look: Attributes): Box {
  const box = look.within("box");
  return {
    paddingPt: sidesFrom((side) => box.number(`${side}Padding`, "padding") ?? 0),
    borders: sidesFrom((side) => readPen(box.within(`${side}Pen`, "pen"), look, 0)),
  };
}

export function readAlignment(look: Attributes, of: "Text" | "Image"): Alignment {
  return {
    x: ALIGNMENT_SHARES[look.choice(`h${of}Align`, ["Left", "Center", "Right", "Justified"])],
    y: ALIGNMENT_SHARES[look.choice(`v${of}Align`, ["Top", "Middle", "Bottom", "Justified"])],
  };
}

export function readTextStyle(look: Attributes): TextStyle {
  const pdfFontName = look.text("pdfFontName");
  return {
    font: {
      family: look.text("fontName") || "SansSerif",
      alias: pdfFontName && posix.basename(pdfFontName),
      sizePt: look.size("fontSize") ?? 10,
      bold: look.flag("bold"),
      italic: look.flag("italic"),
    },
    color: foreground(look),
    isUnderlined: look.flag("underline"),
    isStruckThrough: look.flag("strikeThrough"),
    alignment: readAlignment(look, "Text"),
    isJustified: look.text("hTextAlign") === "Justified",
    rotation: look.choice("rotation", ["None", "Left", "Right", "UpsideDown"]),
    paragraph: readParagraph(look.within("paragraph")),
  };
}

function readParagraph(paragraph: Attributes): Paragraph {
  return {
    lineSpacing: paragraph.choice("lineSpacing", [
      "Single",
      "1_1_2",
      "Double",
      "Proportional",
      "Fixed",
      "AtLeast",
    ]),
    lineSpacingSize: paragraph.size("lineSpacingSize") ?? 1,
    leftIndentPt: paragraph.number("leftIndent") ?? 0,
    rightIndentPt: paragraph.number("rightIndent") ?? 0,
    firstLineIndentPt: paragraph.number("firstLineIndent") ?? 0,
    spacingBeforePt: paragraph.number("spacingBefore") ?? 0,
    tabStopPt: paragraph.size("tabStopWidth") || 40,
    tabStops: paragraph.each("tabStop").map((stop) => ({
      positionPt: stop.size("position") ?? 0,
      alignment: ALIGNMENT_SHARES[stop.choice("alignment", ["Left", "Center", "Right"])],
    })),
  };
}
