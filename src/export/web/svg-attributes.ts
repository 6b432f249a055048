import { visibleFill, visibleStroke, type Color, type PathMark } from "../../drawing/marks.js";
import type { Matrix } from "../../drawing/matrix.js";
import { heightOf, widthOf, type Bounds } from "../../drawing/bounds.js";

export const rounded = (value: number, steps = 1e3): number => Math.round(value * steps) / steps;

export function colorAttributes(name: "fill" | "stroke", { red, green, blue, alpha }: Color): string {
  const packed = (Math.round(red) << 16) | (Math.round(green) << 8) | Math.round(blue);
  const color = ` ${name}="#${packed.toString(16).padStart(6, "0")}"`;
  return alpha < 1 ? `${color} ${name}-opacity="${rounded(alpha)}"` : color;
}

export function transformAttribute(matrix: Matrix): string {
  return ` transform="matrix(${matrix.map((value, index) => Number(value.toPrecision(index < 4 ? 8 : 9))).join(" ")})"`;
}

export function boxAttributes(box: Bounds): string {
  return ` x="${rounded(box.minX)}" y="${rounded(box.minY)}" width="${rounded(widthOf(box))}" height="${rounded(heightOf(box))}"`;
}

/** Empty if the mark paints nothing. */
export function paintAttributes(mark: PathMark): string {
  const [fill, stroke] = [visibleFill(mark), visibleStroke(mark)];
  if (!fill && !stroke) return "";
  let paint = fill ? colorAttributes("fill", fill) : ' fill="none"';
  if (mark.fillRule === "evenodd") paint += ' fill-rule="evenodd"';
  if (!stroke) return paint;
  const { color, widthPt, cap, join, miterLimit, dashesPt, dashOffsetPt } = stroke;
  paint += `${colorAttributes("stroke", color)} stroke-width="${rounded(widthPt, 1e6)}"`;
  if (cap !== "butt") paint += ` stroke-linecap="${cap}"`;
  paint += join === "miter" ? ` stroke-miterlimit="${miterLimit}"` : ` stroke-linejoin="${join}"`;
  if (!dashesPt) return paint;
  const dashes = dashesPt.map((lengthPt) => rounded(lengthPt, 1e6)).join(" ");
  return `${paint} stroke-dasharray="${dashes}" stroke-dashoffset="${rounded(dashOffsetPt, 1e6)}"`;
}

// Anchors are ids too, under their own names. These keep ours apart from them.
export const internalId = (kind: string, index: number): string => `_${kind}${index}`;
export const anchorId = (name: string): string => (/^(_|page=)/.test(name) ? `_.${name}` : name);
export const pageId = (pageIndex: number): string => `page=${pageIndex + 1}`;
