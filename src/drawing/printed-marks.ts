// Printed elements as marks.
import { contains, grown, heightOf, widthOf, type Bounds } from "./bounds.js";
import { BLACK, frameOf, placed, type Drawing, type Mark, type Stroke } from "./marks.js";
import { translation } from "./matrix.js";
import { ellipsePath, polylinePath, rectanglePath, roundedRectanglePath, type Path } from "./path.js";
import type { Box, Pen, PrintedElement, PrintedImage, PrintedPage, PrintedShape, Sides } from "./printed.js";

const NO_PEN: Pen = { widthPt: 0, style: "Solid", color: BLACK };
export const NO_BOX: Box = {
  paddingPt: { top: 0, right: 0, bottom: 0, left: 0 },
  borders: { top: NO_PEN, right: NO_PEN, bottom: NO_PEN, left: NO_PEN },
};
/** For an element that paints nothing of its own. */
export const PLAIN_LOOK = { place: "", properties: new Map<string, string>(), box: NO_BOX };

export function printedPage(
  widthPt: number,
  heightPt: number,
  elements: readonly PrintedElement[],
): PrintedPage {
  return {
    widthPt,
    heightPt,
    elements,
    get marks() {
      return elements.flatMap(marksOf);
    },
  };
}

/** A drawing at its own size, as an element at the origin. */
export function printedDrawing(drawing: Drawing): PrintedImage {
  const bounds = frameOf(drawing);
  return { ...PLAIN_LOOK, kind: "image", bounds, picture: { drawing, bounds } };
}

export function marksOf(element: PrintedElement): Mark[] {
  const { bounds } = element;
  switch (element.kind) {
    case "text":
      return boxed(element, element.marks());
    case "image": {
      const { picture } = element;
      if (!picture) return boxed(element, []);
      const [mark, box] = [placed(picture.drawing, picture.bounds), inset(bounds, element.box.paddingPt)];
      return boxed(element, [
        contains(grown(box, 1e-6), picture.bounds) ? mark : { kind: "group", clip: { box }, marks: [mark] },
      ]);
    }
    case "frame":
      return boxed(element, [
        {
          kind: "group",
          transform: translation(bounds.minX, bounds.minY),
          marks: element.elements.flatMap(marksOf),
        },
      ]);
    case "line":
    case "rectangle":
    case "ellipse":
      return shapeMarks(element, bounds);
  }
}

export function inset(
  { minX, minY, maxX, maxY }: Bounds,
  { top, right, bottom, left }: Sides<number>,
): Bounds {
  return { minX: minX + left, minY: minY + top, maxX: maxX - right, maxY: maxY - bottom };
}

/** An element's content between its background and its borders. */
function boxed({ background, bounds, box: { borders } }: PrintedElement, content: Mark[]): Mark[] {
  const { minX, minY, maxX, maxY } = bounds;
  const { top, right, bottom, left } = borders;
  if (!background && top.widthPt + right.widthPt + bottom.widthPt + left.widthPt === 0) return content;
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

function shapeMarks(shape: PrintedShape, bounds: Bounds): Mark[] {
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
function linePath({ rises }: PrintedShape, bounds: Bounds, shift: number): Path {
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
