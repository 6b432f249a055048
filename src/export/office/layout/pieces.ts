// A page taken apart into the few things that office formats have. Bounds are from the page's top left.
import {
  boundsAt,
  heightOf,
  intersection,
  isEmpty,
  overlaps,
  shifted,
  widthOf,
  grown,
  type Bounds,
} from "../../../drawing/bounds.js";
import { frameOf, type Color } from "../../../drawing/marks.js";
import { inset } from "../../../drawing/printed-marks.js";
import type {
  Link,
  Pen,
  PrintedElement,
  PrintedImage,
  PrintedPage,
  PrintedShape,
  PrintedText,
} from "../../../drawing/printed.js";

interface PieceBase {
  readonly bounds: Bounds;
  readonly place: string;
  readonly link?: Link;
}

export interface TextPiece extends PieceBase {
  readonly kind: "text";
  readonly element: PrintedText;
}

export interface PicturePiece extends PieceBase {
  readonly kind: "picture";
  readonly element: PrintedImage | PrintedText;
  /** `bounds`, in the coordinates of the element's marks. */
  readonly window: Bounds;
}

export interface FillPiece extends PieceBase {
  readonly kind: "fill";
  readonly color: Color;
}

/** A level or upright line, whose bounds have no height or no width. */
export interface RulePiece extends PieceBase {
  readonly kind: "rule";
  readonly pen: Pen;
}

export interface ShapePiece extends PieceBase {
  readonly kind: "shape";
  readonly outline: PrintedShape["kind"];
  readonly fill?: Color;
  readonly pen?: Pen;
  readonly radiusPt?: number;
  readonly rises?: boolean;
}

export type Piece = TextPiece | PicturePiece | FillPiece | RulePiece | ShapePiece;

interface PlacedElement {
  readonly element: PrintedElement;
  readonly bounds: Bounds;
  /** Its own, or that of a frame around it. */
  readonly link?: Link;
}

/** Every element in painting order, those in frames too. */
export function visitElements(
  page: PrintedPage,
  enter: (placed: PlacedElement) => void,
  leave?: (placed: PlacedElement) => void,
): void {
  const visit = (elements: readonly PrintedElement[], xPt: number, yPt: number, outerLink?: Link): void => {
    for (const element of elements) {
      const placed = { element, bounds: shifted(element.bounds, xPt, yPt), link: element.link ?? outerLink };
      enter(placed);
      if (element.kind === "frame")
        visit(element.elements, placed.bounds.minX, placed.bounds.minY, placed.link);
      leave?.(placed);
    }
  };
  visit(page.elements, 0, 0);
}

/** In painting order. What lies off the page is left out, as it is in every format. */
export function piecesOf(page: PrintedPage): Piece[] {
  const pieces: Piece[] = [];
  visitElements(
    page,
    (placed) => pieces.push(...contentOf(placed)),
    (placed) => pieces.push(...bordersOf(placed)),
  );
  const paper = grown(frameOf(page), 0.5);
  return pieces.filter(({ bounds }) => overlaps(bounds, paper));
}

function contentOf({ element, bounds, link }: PlacedElement): Piece[] {
  const { place, background } = element;
  const fill: Piece[] =
    background && background.alpha > 0 ? [{ kind: "fill", bounds, place, color: background }] : [];
  const picture = (source: PicturePiece["element"], window: Bounds): Piece[] => {
    const onPage = shifted(window, bounds.minX - source.bounds.minX, bounds.minY - source.bounds.minY);
    return isEmpty(window)
      ? fill
      : [...fill, { kind: "picture", bounds: onPage, place, link, element: source, window }];
  };
  switch (element.kind) {
    case "frame":
      return fill;
    case "image":
      if (!element.picture) return fill;
      return picture(
        element,
        intersection(element.picture.bounds, inset(element.bounds, element.box.paddingPt)),
      );
    case "text":
      if (isEditableText(element)) return [...fill, { kind: "text", bounds, place, link, element }];
      return isBlank(element) ? fill : picture(element, element.bounds);
    case "line":
    case "rectangle":
    case "ellipse": {
      const { kind: outline, radiusPt, rises } = element;
      const pen = isVisible(element.pen) ? element.pen : undefined;
      if (outline === "rectangle" && radiusPt === 0) return fill;
      if (outline !== "line")
        return [{ kind: "shape", bounds, place, outline, radiusPt, pen, fill: background }];
      if (!pen) return [];
      const { minX, minY } = bounds;
      if (heightOf(bounds) <= 1)
        return [{ kind: "rule", bounds: boundsAt(minX, minY + 0.5, widthOf(bounds), 0), place, pen }];
      if (widthOf(bounds) <= 1)
        return [{ kind: "rule", bounds: boundsAt(minX + 0.5, minY, 0, heightOf(bounds)), place, pen }];
      return [{ kind: "shape", bounds, place, outline, pen, rises }];
    }
  }
}

function bordersOf({ element, bounds }: PlacedElement): RulePiece[] {
  const { minX, minY, maxX, maxY } = bounds;
  const all = element.kind === "rectangle" && element.radiusPt === 0 ? element.pen : undefined;
  const { top, right, bottom, left } = element.box.borders;
  const rules: RulePiece[] = [];
  const add = (pen: Pen, side: Bounds): void => {
    if (isVisible(pen)) rules.push({ kind: "rule", bounds: side, place: element.place, pen });
  };
  add(all ?? top, { minX, minY, maxX, maxY: minY });
  add(all ?? left, { minX, minY, maxX: minX, maxY });
  add(all ?? bottom, { minX, minY: maxY, maxX, maxY });
  add(all ?? right, { minX: maxX, minY, maxX, maxY });
  return rules;
}

const isVisible = ({ widthPt, color }: Pen): boolean => widthPt > 0 && color.alpha > 0;
const isBlank = ({ spans }: PrintedText): boolean => spans.every(({ text }) => text.trim() === "");

/** No cell can turn its text upside down. */
export function isEditableText(element: PrintedElement): boolean {
  return element.kind === "text" && element.style.rotation !== "UpsideDown" && !isBlank(element);
}
