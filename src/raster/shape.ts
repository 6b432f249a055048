// Marks as SVG for resvg. Only numbers and fixed words go in: no text of a user's, and no group, clip or
// `opacity`, any of which makes resvg abort the process when it lies outside the strip being drawn.
import { boundsOfCoordinates, grown, transformBounds, type Bounds } from "../drawing/bounds.js";
import { strokeReachPt } from "../drawing/mark-bounds.js";
import { faded, visibleFill, visibleStroke } from "../drawing/marks.js";
import type { Color, PathMark, SettledStroke } from "../drawing/marks.js";
import { chain, determinant, scaling, type Matrix } from "../drawing/matrix.js";
import { svgPathData, transformPath, type Path } from "../drawing/path.js";
import type { Shape } from "./band-task.js";

/**
 * At one pixel and below, resvg switches to hairlines, whose diagonals get 30% too little ink and no caps or
 * joins. A thinner stroke is drawn this wide instead, and paler to match.
 */
const THINNEST_STROKE_PX = 1.01;

/** resvg samples four times to the pixel, and would hit a shorter dash only now and then. */
const SHORTEST_DASH_PX = 0.5;

/** A mark that paints something, and the output pixels that it paints within. */
export interface PlacedPath {
  readonly mark: PathMark;
  readonly toPixels: Matrix;
  readonly bounds: Bounds;
}

export function placePath(mark: PathMark, toPixels: Matrix): PlacedPath | undefined {
  const stroke = visibleStroke(mark);
  if (!stroke && !visibleFill(mark)) return undefined;
  const [a, b, c, d] = toPixels;
  const reachPx = stroke ? strokeReachPt(stroke) * Math.sqrt(Math.max(a * a + c * c, b * b + d * d)) : 0;
  return {
    mark,
    toPixels,
    bounds: grown(transformBounds(toPixels, boundsOfCoordinates(mark.path.coordinates)), reachPx + 1),
  };
}

export function penScale(toPixels: Matrix): number {
  return Math.sqrt(Math.abs(determinant(toPixels)));
}

export function hasRoundPen({ mark, toPixels }: PlacedPath): boolean {
  const [a, b, c, d] = toPixels;
  const skewSquared = Math.min((a - d) ** 2 + (b + c) ** 2, (a + d) ** 2 + (b - c) ** 2);
  return !mark.stroke || skewSquared < (penScale(toPixels) / 100) ** 2;
}

export function toShape(placed: PlacedPath): Shape {
  const { mark, toPixels, bounds } = placed;
  const [fill, stroke] = [visibleFill(mark), visibleStroke(mark)];
  const scale = penScale(toPixels);
  let paint = fill ? colorAttributes("fill", fill) : ' fill="none"';
  if (mark.fillRule === "evenodd") paint += ' fill-rule="evenodd"';
  if (stroke) paint += strokeAttributes(stroke, scale);
  if (hasRoundPen(placed)) return { svg: pathElement(transformPath(toPixels, mark.path), paint), bounds };

  // A stretched pen needs the stretch itself, not just the stretched path.
  const stretch = chain(scaling(1 / scale), toPixels);
  const unstretched = transformPath(scaling(scale), mark.path);
  return { svg: pathElement(unstretched, `${paint} transform="matrix(${stretch.join(" ")})"`), bounds };
}

function pathElement(path: Path, attributes: string): string {
  return `<path d="${svgPathData(path)}"${attributes}/>`;
}

function colorAttributes(name: "fill" | "stroke", { red, green, blue, alpha }: Color): string {
  const color = ` ${name}="rgb(${Math.round(red)},${Math.round(green)},${Math.round(blue)})"`;
  return alpha < 1 ? `${color} ${name}-opacity="${alpha}"` : color;
}

function strokeAttributes(stroke: SettledStroke, scale: number): string {
  const { cap, join, miterLimit, dashesPt, dashOffsetPt } = stroke;
  const widthPx = Math.max(stroke.widthPt * scale, THINNEST_STROKE_PX);
  const color = faded(stroke.color, Math.min(stroke.widthPt * scale, 1));
  let attributes = `${colorAttributes("stroke", color)} stroke-width="${widthPx}"`;
  if (cap !== "butt") attributes += ` stroke-linecap="${cap}"`;
  attributes += join === "miter" ? ` stroke-miterlimit="${miterLimit}"` : ` stroke-linejoin="${join}"`;
  if (!dashesPt) return attributes;
  const dashesPx = visibleDashes(dashesPt.map((lengthPt) => lengthPt * scale)).join(" ");
  return `${attributes} stroke-dasharray="${dashesPx}" stroke-dashoffset="${dashOffsetPt * scale}"`;
}

/** Lengthens the shortest dashes at the cost of the gap after them. */
function visibleDashes(lengthsPx: number[]): number[] {
  for (let index = 0; index + 1 < lengthsPx.length; index += 2) {
    const [dashPx, gapPx] = [lengthsPx[index]!, lengthsPx[index + 1]!];
    if (dashPx > 0 && dashPx < SHORTEST_DASH_PX && gapPx > SHORTEST_DASH_PX) {
      lengthsPx.splice(index, 2, SHORTEST_DASH_PX, dashPx + gapPx - SHORTEST_DASH_PX);
    }
  }
  return lengthsPx;
}
