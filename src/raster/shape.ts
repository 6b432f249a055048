// Marks as SVG for resvg. Only numbers and fixed words go in: no text of a user's, and no group, clip or
// `opacity`, any of which makes resvg abort the process when it lies outside the strip being drawn.
import { boundsOfCoordinates, grown, type Bounds } from "../drawing/bounds.js";
import { strokeReachPt } from "../drawing/mark-bounds.js";
import { faded, visibleFill, visibleStroke } from "../drawing/marks.js";
import type { Color, PathMark, SettledStroke } from "../drawing/marks.js";
import { chain, determinant, scaling, type Matrix } from "../drawing/matrix.js";
import { formatPath, transformPath, type Path } from "../drawing/path.js";
import type { Shape } from "./band-task.js";

/**
 * At one pixel and below, resvg switches to hairlines, whose diagonals get 30% too little ink and no caps or
 * joins. A thinner stroke is drawn this wide instead, and paler to match.
 */
const THINNEST_STROKE_PX = 1.01;

/** resvg samples four times to the pixel, and would hit a shorter dash only now and then. */
const SHORTEST_DASH_PX = 0.5;

export function toShape(mark: PathMark, toPixels: Matrix): Shape | undefined {
  const [fill, stroke] = [visibleFill(mark), visibleStroke(mark)];
  if (!fill && !stroke) return undefined;
  const [a, b, c, d] = toPixels;
  const path = transformPath(toPixels, mark.path);
  const reachPx = stroke ? strokeReachPt(stroke) * Math.max(Math.hypot(a, c), Math.hypot(b, d)) : 0;
  const bounds: Bounds = grown(boundsOfCoordinates(path.coordinates), reachPx + 1);

  const scale = Math.sqrt(Math.abs(determinant(toPixels)));
  let paint = fill ? colorAttributes("fill", fill) : ' fill="none"';
  if (mark.fillRule === "evenodd") paint += ' fill-rule="evenodd"';
  if (stroke) paint += strokeAttributes(stroke, scale);
  if (!stroke || keepsCirclesRound(toPixels, scale)) return { svg: pathElement(path, paint), bounds };

  // A stretched pen needs the stretch itself, not just the stretched path.
  const stretch = chain(scaling(1 / scale), toPixels);
  const unstretched = transformPath(scaling(scale), mark.path);
  return { svg: pathElement(unstretched, `${paint} transform="matrix(${stretch.join(" ")})"`), bounds };
}

function keepsCirclesRound([a, b, c, d]: Matrix, scale: number): boolean {
  return Math.min(Math.hypot(a - d, b + c), Math.hypot(a + d, b - c)) < scale / 100;
}

function pathElement(path: Path, attributes: string): string {
  return `<path d="${formatPath(path, 2, (verb, operands) => verb + operands)}"${attributes}/>`;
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
