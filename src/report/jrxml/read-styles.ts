// The look of an element: its own attributes, then its style's, that style's parents' and the default style's.
import { BLACK, type Color } from "../../drawing/marks.js";
import type { Alignment, Box, Pen, Sides } from "../../drawing/printed.js";
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";
import { Attributes, unsupported } from "./attributes.js";
import type { TextElement } from "./leaves.js";

const ALIGNMENT_SHARES = {
  Left: 0,
  Top: 0,
  Justified: 0,
  Center: 0.5,
  Middle: 0.5,
  Right: 1,
  Bottom: 1,
} as const;

export function cascadeOf(element: XmlElement, root: XmlElement, file: string): Attributes {
  const styles = childrenNamed(root, "style");
  const cascade = [element];
  for (let tag = element; tag.attributes.style !== undefined; cascade.push(tag)) {
    const name: string = tag.attributes.style;
    const style = styles.find(({ attributes }) => attributes.name === name);
    if (!style)
      throw appError(
        `${file}:${tag.line}`,
        `there is no style ${quote(name)}`,
        "Declare it, or correct the name",
      );
    if (cascade.includes(style))
      throw appError(`${file}:${tag.line}`, `the style ${quote(name)} is its own parent`, "Break the circle");
    tag = style;
  }
  const inherits = cascade.length === 1 || !childrenNamed(root, "property").some(turnsOffInheritance);
  if (inherits) cascade.push(...styles.filter(({ attributes }) => attributes.default === "true").slice(-1));

  const conditional = cascade.map((tag) => childNamed(tag, "conditionalStyle")).find(Boolean);
  if (conditional) throw unsupported(`${file}:${conditional.line}`, "a conditional style");
  return new Attributes(file, cascade);
}

function turnsOffInheritance({ attributes }: XmlElement): boolean {
  return (
    attributes.name === "net.sf.jasperreports.styles.inherit.from.default" && attributes.value === "false"
  );
}

export function sidesFrom<Value>(valueOf: (side: keyof Sides<Value>) => Value): Sides<Value> {
  return { top: valueOf("top"), right: valueOf("right"), bottom: valueOf("bottom"), left: valueOf("left") };
}

function foreground(look: Attributes): Color {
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

export function readTextStyle(look: Attributes): TextElement["style"] {
  const paragraph = look.within("paragraph");
  return {
    font: {
      family: look.text("fontName") ?? "SansSerif",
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
    hasMarkup: (look.text("markup") ?? "none") !== "none",
    paragraph: {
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
    },
  };
}
