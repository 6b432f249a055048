// Centres a sheet on some ground and finds the scale that takes it in, both by measuring on the sheet's own paper.
// A box in the map's system would not do: it turns with the map, and bends with the sheet's projection.
import { boundsOfCoordinates, centreOf, heightOf, widthOf } from "../../drawing/bounds.js";
import { finitePoints, type Point } from "../../drawing/matrix.js";
import type { Crs } from "../../geodesy/crs.js";
import { joinedAcrossAntimeridian } from "../vector/antimeridian.js";
import { mapCoordinates, partsOf, type Feature } from "../vector/feature.js";
import { boundsOfGeometry, densified, rejoined } from "../vector/reshaping.js";
import { createView, type ViewFrame } from "../view.js";
import { asCentre, centreAt, NEGLIGIBLE_PT, onPaper } from "./on-paper.js";
import type { CentredSheet } from "./page.js";

/** Ground to be shown. */
export interface Subject {
  readonly crs: Crs;
  readonly points: Float64Array;
  /** Near enough to start from. */
  readonly middle: Point;
}

export interface Fit {
  readonly sheet: CentredSheet;
  /** At which the subject would just fill the frame less its margins. 0 for a single point. */
  readonly neededDenominator: number;
  readonly isWhole: boolean;
  /** Some of the subject has no place on the sheet at any scale, as a pole has none in Mercator. */
  readonly hasLostPoints: boolean;
}

/** An edge that bends by a tenth of the subject's size is then followed to a 40,000th of it. */
const STEPS_ACROSS_SUBJECT = 64;
/** Only a sheet with a projection of its own takes more than two. */
const MOST_CENTRING_ROUNDS = 8;
/** Of the subject's size. */
const NEGLIGIBLE_SHIFT = 1e-6;

export function subjectOf(feature: Feature): Subject {
  const { crs } = feature;
  const { worldWidth } = crs;
  const joined = mapCoordinates(feature.geometry, (part) =>
    worldWidth ? joinedAcrossAntimeridian(part, worldWidth, true) : part,
  );
  const { geometry } = rejoined({ ...feature, geometry: joined });
  const bounds = boundsOfGeometry(geometry);
  const step = Math.hypot(widthOf(bounds), heightOf(bounds)) / STEPS_ACROSS_SUBJECT;
  const points = concatenated(partsOf(geometry).map((part) => densified(part, step)));
  return { crs, points, middle: centreOf(bounds) };
}

export function concatenated(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    all.set(part, offset);
    offset += part.length;
  }
  return all;
}

/** Undefined if the subject has no place in the map's system or on the sheet. */
export function fitAt(
  scaleDenominator: number,
  { crs, points, middle }: Subject,
  frame: ViewFrame,
  marginPt: number,
): Fit | undefined {
  let centre = asCentre(middle, crs, frame.crs);
  for (let round = 1; hasPlace(centre, frame); round++) {
    const sheet = { ...frame, extent: { centre, scaleDenominator } };
    const view = createView(sheet);
    const paper = onPaper(view, points, crs);
    const placed = finitePoints(paper);
    if (placed.length === 0) return undefined;
    const bounds = boundsOfCoordinates(placed);
    const [x, y] = centreOf(bounds);
    const [offX, offY] = [Math.abs(x - frame.widthPt / 2), Math.abs(y - frame.heightPt / 2)];
    const sizePt = Math.max(widthOf(bounds), heightOf(bounds));
    if (
      round < MOST_CENTRING_ROUNDS &&
      offX + offY > Math.max(sizePt * NEGLIGIBLE_SHIFT, NEGLIGIBLE_PT / 10)
    ) {
      centre = centreAt(view, [x, y]);
      continue;
    }
    const [roomX, roomY] = [frame.widthPt - 2 * marginPt, frame.heightPt - 2 * marginPt];
    const excessPt = Math.max(widthOf(bounds) + 2 * offX - roomX, heightOf(bounds) + 2 * offY - roomY);
    return {
      sheet,
      neededDenominator: scaleDenominator * Math.max(widthOf(bounds) / roomX, heightOf(bounds) / roomY),
      isWhole: excessPt < NEGLIGIBLE_PT,
      hasLostPoints: placed.length < paper.length,
    };
  }
  return undefined;
}

function hasPlace(centre: Point, { crs, sheet = "auto" }: ViewFrame): boolean {
  return (sheet === "auto" ? centre : asCentre(centre, crs, sheet)).every(Number.isFinite);
}

/** Gives the least allowed denominator that is at least this one, or else the greatest. */
export type ScaleChoice = (neededDenominator: number, centre: Point) => number;

/** Any will do for a first measuring, if its sheet is small enough to have a place everywhere. */
const TRIAL_DENOMINATOR = 1000;
/** So that what fills a sheet exactly is not pushed to the next scale by a rounding error. */
const ROUNDING = 1e-6;
/** Sizes on paper go nearly by the scale, but not quite where a sheet's shape follows its extent. */
const MOST_SCALE_ROUNDS = 4;

/** At the closest allowed scale that takes in the whole subject, or else at the farthest. */
export function bestFit(
  choose: ScaleChoice,
  subject: Subject,
  frame: ViewFrame,
  marginPt: number,
): Fit | undefined {
  let fit = fitAt(TRIAL_DENOMINATOR, subject, frame, marginPt);
  let least = 0;
  for (let round = 0; fit && round < MOST_SCALE_ROUNDS; round++) {
    const { centre } = fit.sheet.extent;
    const denominator = choose(Math.max(fit.neededDenominator * (1 - ROUNDING), least), centre);
    fit = fitAt(
      denominator,
      { ...subject, middle: asCentre(centre, frame.crs, subject.crs) },
      frame,
      marginPt,
    );
    if (fit?.isWhole) break;
    least = denominator * (1 + ROUNDING);
  }
  return fit;
}

/** The least of `leads` × 10ⁿ that is at least the denominator. They rise from 1 and stay under 10. */
export function roundedUpTo(leads: readonly number[], denominator: number): number {
  const power = 10 ** Math.floor(Math.log10(denominator));
  const lead = leads.find((lead) => lead * power >= denominator) ?? 10;
  return Number((lead * power).toPrecision(12));
}
