// Backgrounds, borders, lines, rectangles and ellipses.
import { grown, heightOf, widthOf, type Bounds } from "../../drawing/bounds.js";
import type { Mark, Stroke } from "../../drawing/marks.js";
import {
  ellipsePath,
  polylinePath,
  rectanglePath,
  roundedRectanglePath,
  type Path,
} from "../../drawing/path.js";
import type { Element, Pen, ShapeElement, Sides } from "../jrxml/template.js";

export function inset(
  { minX, minY, maxX, maxY }: Bounds,
  { top, right, bottom, left }: Sides<number>,
): Bounds {
  return { minX: minX + left, minY: minY + top, maxX: maxX - right, maxY: maxY - bottom };
}

/** An element's content between its background and its borders. */
export function boxed(
  { background, box: { borders } }: Element,
  bounds: Bounds,
  content: readonly Mark[],
): Mark[] {
  const { minX, minY, maxX, maxY } = bounds;
  const { top, right, bottom, left } = borders;
  // Each side reaches halfway into its neighbours, which closes the corners.
  const level = (y: number) => (shift: number) =>
    polylinePath(minX - left.widthPt / 2, y + shift, maxX + right.widthPt / 2, y + shift);
  const upright = (x: number) => (shift: number) =>
    polylinePath(x + shift, minY - top.widthPt / 2, x + shift, maxY + bottom.widthPt / 2);
  return [
    ...(background ? [{ kind: "path", path: rectanglePath(bounds), fill: background } as const] : []),
    ...content,
    ...stroked(top, level(minY)),
    ...stroked(left, upright(minX)),
    ...stroked(bottom, level(maxY)),
    ...stroked(right, upright(maxX)),
  ];
}

export function shapeMarks(shape: ShapeElement, bounds: Bounds): Mark[] {
  if (shape.kind === "line") return stroked(shape.pen, (shift) => linePath(shape, bounds, shift));
  const outline = (shift: number): Path => {
    const box = grown(bounds, shift);
    return shape.kind === "ellipse"
      ? ellipsePath(box)
      : shape.radiusPt > 0
        ? roundedRectanglePath(box, shape.radiusPt)
        : rectanglePath(box);
  };
  return [{ kind: "path", path: outline(0), fill: shape.background }, ...stroked(shape.pen, outline)];
}

/** A line one point high or wide runs through the middle of its box; any other is a diagonal. */
function linePath({ rises }: ShapeElement, bounds: Bounds, shift: number): Path {
  const { minX, minY, maxX, maxY } = bounds;
  if (heightOf(bounds) <= 1) return polylinePath(minX, minY + 0.5 + shift, maxX, minY + 0.5 + shift);
  if (widthOf(bounds) <= 1) return polylinePath(minX + 0.5 + shift, minY, minX + 0.5 + shift, maxY);
  const rise = (shift * Math.hypot(widthOf(bounds), heightOf(bounds))) / widthOf(bounds);
  return polylinePath(minX, (rises ? maxY : minY) + rise, maxX, (rises ? minY : maxY) + rise);
}

/** `pathAt` gives the path moved sideways, for the two lines of a double pen. */
function stroked({ widthPt, style, color }: Pen, pathAt: (shiftPt: number) => Path): Mark[] {
  if (widthPt === 0) return [];
  if (style === "Double") {
    return [-widthPt / 3, widthPt / 3].map((shiftPt) => ({
      kind: "path",
      path: pathAt(shiftPt),
      stroke: { color, widthPt: widthPt / 3 },
    }));
  }
  const dashesPt = { Solid: undefined, Dashed: [5 * widthPt, 3 * widthPt], Dotted: [widthPt, widthPt] }[
    style
  ];
  const stroke: Stroke = { color, widthPt, dashesPt };
  return [{ kind: "path", path: pathAt(0), stroke }];
}
