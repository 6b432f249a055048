// Which pieces of a page go into its grid, and which must float for the page to look the same.
import { grown, heightOf, intersection, isEmpty, widthOf, type Bounds } from "../../../drawing/bounds.js";
import type { Color } from "../../../drawing/marks.js";
import type { PrintedPage } from "../../../drawing/printed.js";
import { BoundsIndex } from "./bounds-index.js";
import {
  piecesOf,
  type FillPiece,
  type PicturePiece,
  type Piece,
  type RulePiece,
  type ShapePiece,
  type TextPiece,
} from "./pieces.js";

export type GridPiece = TextPiece | FillPiece | RulePiece;
/** It lies over the grid, unless it is a backdrop. */
export type Float = (TextPiece | PicturePiece | ShapePiece) & { readonly isBackdrop?: boolean };

/** Both lists are in painting order. */
export interface Placement {
  /** On whole points. No two texts overlap. */
  readonly inGrid: readonly GridPiece[];
  readonly floats: readonly Float[];
}

export interface GridLimits {
  /** The part of the page that the grid may take. */
  readonly area: Bounds;
  readonly mostColumns: number;
}

/** A few texts on a picture are its captions, and float with it. This many are a table on a background. */
const TEXTS_ON_A_BACKDROP = 10;
/** A cell has one colour, so a fill must be under nearly all of a text, or nearly none. */
const NEGLIGIBLE_SHARE = 0.2;
/** A cell may lose this much to the limits of the grid. */
const MOST_TRIM_PT = 3;

export function placePieces(page: PrintedPage, { area, mostColumns }: GridLimits): Placement {
  const pieces = piecesOf(page);
  const allTexts = new BoundsIndex<TextPiece>();
  const [textXs, textYs] = [new Set<number>(), new Set<number>()];
  for (const piece of pieces) {
    if (piece.kind !== "text") continue;
    allTexts.add(piece);
    textXs.add(piece.bounds.minX).add(piece.bounds.maxX);
    textYs.add(piece.bounds.minY).add(piece.bounds.maxY);
  }

  const inGrid: GridPiece[] = [];
  const floats: Float[] = [];
  const [gridded, floating] = [new BoundsIndex<GridPiece>(), new BoundsIndex<Float>()];
  const columnEdges = new Set<number>();

  const fitsGrid = (piece: GridPiece, { bounds }: GridPiece): boolean => {
    const newEdges = Number(!columnEdges.has(bounds.minX)) + Number(!columnEdges.has(bounds.maxX));
    if (columnEdges.size + newEdges > mostColumns + 1) return false;
    const trimPt = Math.max(
      widthOf(piece.bounds) - widthOf(bounds),
      heightOf(piece.bounds) - heightOf(bounds),
    );
    if (trimPt > MOST_TRIM_PT) return false;
    const over = floating.overlapping(piece.kind === "rule" ? grown(bounds, piece.pen.widthPt / 2) : bounds);
    if (over.some((float) => !float.isBackdrop && (piece.kind === "fill" || isOpaque(float)))) return false;
    if (piece.kind === "rule") return widthOf(bounds) + heightOf(bounds) > 0;
    if (isEmpty(bounds)) return false;
    const under = gridded.overlapping(bounds);
    if (under.some(({ kind }) => kind === "text")) return false;
    if (piece.kind === "fill") return true;
    const topFill = under.findLast((fill) => shareOf(bounds, fill.bounds) > NEGLIGIBLE_SHARE);
    return !topFill || shareOf(bounds, topFill.bounds) >= 1 - NEGLIGIBLE_SHARE;
  };

  const isBackdrop = (float: Float): boolean =>
    isOpaque(float) &&
    allTexts.overlapping(float.bounds).length >= TEXTS_ON_A_BACKDROP &&
    gridded.overlapping(float.bounds).length === 0 &&
    floating.overlapping(float.bounds).every((other) => other.isBackdrop || !isOpaque(other));

  const rules = new BoundsIndex<RulePiece>();
  const isBarePaper = (bounds: Bounds): boolean =>
    [gridded, floating, rules].every((index) => index.overlapping(bounds).length === 0);

  for (const piece of pieces) {
    if (piece.kind === "fill" && isWhite(piece.color) && isBarePaper(piece.bounds)) continue;
    if (piece.kind !== "picture" && piece.kind !== "shape") {
      const { minX, minY, maxX, maxY } = piece.bounds;
      const x = (xPt: number): number => snapped(xPt, textXs, area.minX, area.maxX);
      const y = (yPt: number): number => snapped(yPt, textYs, area.minY, area.maxY);
      const onGrid = { ...piece, bounds: { minX: x(minX), minY: y(minY), maxX: x(maxX), maxY: y(maxY) } };
      if (fitsGrid(piece, onGrid)) {
        inGrid.push(onGrid);
        if (onGrid.kind === "rule") rules.add(onGrid);
        else gridded.add(onGrid);
        columnEdges.add(onGrid.bounds.minX).add(onGrid.bounds.maxX);
        continue;
      }
    }
    const float = floatOf(piece);
    const placed = isBackdrop(float) ? { ...float, isBackdrop: true } : float;
    floats.push(placed);
    floating.add(placed);
  }
  return { inGrid, floats };
}

export function floatOf(piece: Piece): Float {
  const { bounds, place } = piece;
  if (piece.kind === "fill") return { kind: "shape", bounds, place, outline: "rectangle", fill: piece.color };
  return piece.kind === "rule" ? { kind: "shape", bounds, place, outline: "line", pen: piece.pen } : piece;
}

/** A line runs between two whole points. It takes the one where a text ends, and so makes no sliver of a row. */
function snapped(atPt: number, textEdges: ReadonlySet<number>, leastPt: number, mostPt: number): number {
  const isBetween = atPt % 1 === 0.5 && !textEdges.has(Math.ceil(atPt));
  return Math.min(Math.max(isBetween ? Math.floor(atPt) : Math.round(atPt), leastPt), mostPt);
}

const isOpaque = (float: Float): boolean =>
  float.kind === "picture" || (float.kind === "shape" && float.fill !== undefined);
const isWhite = ({ red, green, blue }: Color): boolean => red + green + blue === 3 * 255;
const areaOf = (bounds: Bounds): number => widthOf(bounds) * heightOf(bounds);
const shareOf = (whole: Bounds, cover: Bounds): number => areaOf(intersection(whole, cover)) / areaOf(whole);
