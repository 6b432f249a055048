// Shapes and pictures in DrawingML, which DOCX and XLSX share.
import { heightOf, widthOf, type Bounds } from "../../drawing/bounds.js";
import type { Color } from "../../drawing/marks.js";
import type { Pen, PrintedText } from "../../drawing/printed.js";
import type { Float } from "./layout/placement.js";
import { hex, tag, type Attributes } from "./markup.js";
import { SCHEMAS, type Relationships } from "./ooxml-package.js";
import type { Target } from "./targets.js";
import { aligned } from "./text.js";

export const DRAWINGML = `${SCHEMAS}/drawingml/2006`;
/** DrawingML counts shares in thousandths of a percent. */
export const WHOLE = 100_000;
const DASHES = { Solid: "solid", Double: "solid", Dashed: "dash", Dotted: "sysDot" } as const;

export const emu = (lengthPt: number): number => Math.round(lengthPt * 12_700);

export function extentOf(bounds: Bounds): Attributes {
  return { cx: emu(widthOf(bounds)), cy: emu(heightOf(bounds)) };
}

export function solidFill(color: Color | undefined): string {
  if (!color) return "<a:noFill/>";
  const alpha = color.alpha < 1 && tag("a:alpha", { val: Math.round(color.alpha * WHOLE) });
  return tag("a:solidFill", {}, tag("a:srgbClr", { val: hex(color) }, alpha));
}

/** The content of an `spPr`. */
export function shapeProperties(float: Float): string {
  const { bounds } = float;
  const shape = float.kind === "shape" ? float : undefined;
  const radiusPt = shape?.outline === "rectangle" ? (shape.radiusPt ?? 0) : 0;
  const preset = { line: "line", ellipse: "ellipse", rectangle: radiusPt > 0 ? "roundRect" : "rect" }[
    shape?.outline ?? "rectangle"
  ];
  const roundness = Math.min(radiusPt / Math.min(widthOf(bounds), heightOf(bounds)), 0.5);
  return [
    tag(
      "a:xfrm",
      { flipV: shape?.rises ? 1 : undefined },
      '<a:off x="0" y="0"/>',
      tag("a:ext", extentOf(bounds)),
    ),
    tag(
      "a:prstGeom",
      { prst: preset },
      tag(
        "a:avLst",
        {},
        radiusPt > 0 && tag("a:gd", { name: "adj", fmla: `val ${Math.round(roundness * WHOLE)}` }),
      ),
    ),
    solidFill(shape?.fill),
    outline(shape?.pen),
  ].join("");
}

function outline(pen: Pen | undefined): string {
  if (!pen) return "<a:ln><a:noFill/></a:ln>";
  const attributes = { w: emu(pen.widthPt), cmpd: pen.style === "Double" ? "dbl" : undefined };
  return tag("a:ln", attributes, solidFill(pen.color), tag("a:prstDash", { val: DASHES[pen.style] }));
}

/** The content of a `blipFill`. */
export function pictureFill(relationshipId: string, opacity = 1): string {
  const fading = opacity < 1 && tag("a:alphaModFix", { amt: opacity * WHOLE });
  return tag("a:blip", { "r:embed": relationshipId }, fading) + "<a:stretch><a:fillRect/></a:stretch>";
}

/** The attributes of a `bodyPr`. */
export function textBody({ style, box: { paddingPt } }: PrintedText): Attributes {
  return {
    vert: { None: "horz", UpsideDown: "horz", Left: "vert270", Right: "vert" }[style.rotation],
    wrap: "square",
    lIns: emu(paddingPt.left),
    tIns: emu(paddingPt.top),
    rIns: emu(paddingPt.right),
    bIns: emu(paddingPt.bottom),
    anchor: aligned(style.alignment.y, "t", "ctr", "b"),
  };
}

export function clickLink(target: Target | undefined, relationships: Relationships): string {
  if (!target) return "";
  const id = relationships.add("hyperlink", target.url ?? `#${target.bookmark}`);
  return tag("a:hlinkClick", { "r:id": id, tooltip: target.tooltip });
}
