// What every kind of atlas gives: pages, in the order in which they are printed.
import type { Point } from "../../drawing/matrix.js";
import type { Crs } from "../../geodesy/crs.js";
import { limitOn, orRaise } from "../../limits.js";
import type { PrintError } from "../../print-error.js";
import { below, errorAt, type Reading } from "../../schema-reading.js";
import type { Feature } from "../vector/feature.js";
import type { ViewFrame, ViewRequest } from "../view.js";

/** What a page gives as its neighbour where it has none. */
export const NO_PAGE = -1;
export const SIDES = ["left", "right", "top", "bottom"] as const;

export type Side = (typeof SIDES)[number];
export type Neighbours = Readonly<Record<Side, number>>;

export const NO_NEIGHBOURS: Neighbours = { left: NO_PAGE, right: NO_PAGE, top: NO_PAGE, bottom: NO_PAGE };

export interface CentredSheet extends ViewFrame {
  readonly extent: { readonly centre: Point; readonly scaleDenominator: number };
}

export interface AtlasPage {
  readonly sheet: ViewRequest;
  /** Its place in the atlas, from 0. */
  readonly number: number;
  /** As readers know it, such as B3. */
  readonly name: string;
  readonly neighbours: Neighbours;
  /** What it is there to show: its feature, or the route. */
  readonly subject?: Feature;
}

export interface Paging {
  readonly scaleDenominator: number;
  readonly overlapPt: number;
  readonly reading: Reading;
}

/** A sheet with a projection of its own is true to scale, whatever the map says. */
export function isTrueAtlas({ isTrueScale, sheet }: ViewFrame): boolean {
  return isTrueScale || sheet !== undefined;
}

/** For sheets that are placed for one scale, and so must not snap to another. */
export function sheetFrameOf(frame: ViewFrame): ViewFrame {
  return { ...frame, isTrueScale: isTrueAtlas(frame), zoomLevels: undefined };
}

export function tooManySheets({ scaleDenominator, reading }: Paging, subject = "area"): PrintError {
  return errorAt(
    below(reading, "scale"),
    `at 1:${scaleDenominator} the ${subject} spreads over more than ${limitOn("sheets")} pages`,
    orRaise("sheets", `Give a larger denominator, a smaller ${subject} or less overlap`),
  );
}

export function beyondProjection({ scaleDenominator, reading }: Paging, { code }: Crs): PrintError {
  return errorAt(
    below(reading, "scale"),
    `sheets at 1:${scaleDenominator} reach beyond what ${code} can show`,
    "Give a smaller denominator, or a sheetProjection that covers the area",
  );
}

export function checkOverlap(frame: ViewFrame, { overlapPt, reading }: Paging): void {
  checkLeavesRoom(overlapPt, Math.min(frame.widthPt, frame.heightPt), below(reading, "overlap"));
}

/** `reading` stands at the object that holds the margin. */
export function checkMargin(frame: ViewFrame, marginPt: number, reading: Reading): void {
  checkLeavesRoom(marginPt, Math.min(frame.widthPt, frame.heightPt) / 2, below(reading, "margin"));
}

function checkLeavesRoom(lengthPt: number, limitPt: number, reading: Reading): void {
  if (lengthPt < limitPt) return;
  throw errorAt(
    reading,
    `${lengthPt} pt leaves nothing of the map`,
    `Give less than ${limitPt}: it is in points on paper`,
  );
}
