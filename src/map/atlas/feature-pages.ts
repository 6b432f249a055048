// One sheet for each feature.
import type { Point } from "../../drawing/matrix.js";
import { eastwardScaleFactor } from "../../geodesy/ground.js";
import { limitOn, orRaise } from "../../limits.js";
import { PrintError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { below, errorAt, type Reading } from "../../schema-reading.js";
import type { Warnings } from "../../warnings.js";
import { partsOf, type Feature } from "../vector/feature.js";
import type { ViewFrame } from "../view.js";
import { snapScale } from "../zoom-levels.js";
import { checkProperty, sortedBy, textOf } from "./feature-properties.js";
import { bestFit, fitAt, roundedUpTo, subjectOf, type Fit } from "./fitting.js";
import { checkMargin, isTrueAtlas, NO_NEIGHBOURS, sheetFrameOf, type AtlasPage } from "./page.js";

export interface FeaturePaging {
  /** Without one, each sheet has the closest that takes in its feature. */
  readonly scaleDenominator?: number;
  readonly leastDenominator?: number;
  readonly marginPt: number;
  readonly nameProperty?: string;
  readonly sortBy?: string;
  readonly isDescending?: boolean;
  /** Stands at `perFeature`. */
  readonly reading: Reading;
}

const ROUND_LEADS = [1, 2, 2.5, 5];

export function featurePages(
  features: readonly Feature[],
  frame: ViewFrame,
  paging: FeaturePaging,
  warnings: Warnings,
): AtlasPage[] {
  const { nameProperty, sortBy, isDescending = false, reading } = paging;
  checkMargin(frame, paging.marginPt, reading);
  checkCount(features.length, reading);
  checkProperty(features, nameProperty, below(reading, "nameProperty"));
  checkProperty(features, sortBy, below(reading, "sortBy"));

  const listed = features.map((feature, index) => ({ feature, index }));
  const pages: AtlasPage[] = [];
  for (const { feature, index } of sortBy === undefined ? listed : sortedBy(listed, sortBy, isDescending)) {
    const name = nameProperty === undefined ? "" : textOf(feature, nameProperty);
    const label = `feature ${index}${name && ` (${quote(name)})`}`;
    const warn = (kind: string, problem: string): void =>
      warnings.add(reading.placeOf(), `${label} ${problem}`, kind);
    if (!partsOf(feature.geometry).some((part) => part.length > 0)) {
      warn("no geometry", "has no geometry, so it gets no sheet");
      continue;
    }
    const fit = blaming(label, frame, () => fitOf(feature, label, frame, paging));
    if (!fit) {
      warn("no place", "has no place in the map's projection, so it gets no sheet");
      continue;
    }
    if (fit.hasLostPoints) warn("partly no place", "has parts with no place in the map's projection");
    if (!fit.isWhole) {
      const [given, needed] = [fit.sheet.extent.scaleDenominator, Math.ceil(fit.neededDenominator)];
      warn("too large", `does not fit inside the margin of its sheet at 1:${given}. It needs 1:${needed}`);
    }
    const number = pages.length;
    const { sheet } = fit;
    pages.push({
      sheet,
      number,
      name: name || String(number + 1),
      neighbours: NO_NEIGHBOURS,
      subject: feature,
    });
  }
  if (pages.length > 0) return pages;
  throw errorAt(reading, "no feature has a geometry that the map can show", "Check their coordinates");
}

/** A view's errors name only the map, which does not tell among many features which one it was. */
function blaming<Value>(label: string, { place }: ViewFrame, work: () => Value): Value {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof PrintError) || thrown.place !== place) throw thrown;
    throw new PrintError({ ...thrown, place: `${place}, ${label}` });
  }
}

function checkCount(count: number, reading: Reading): void {
  if (count === 0) throw errorAt(reading, "there are no features", "Give at least one");
  if (count > limitOn("sheets"))
    throw errorAt(
      reading,
      `${count} features are more than ${limitOn("sheets")} pages`,
      orRaise("sheets", "Print them in several jobs"),
    );
}

function fitOf(feature: Feature, label: string, frame: ViewFrame, paging: FeaturePaging): Fit | undefined {
  const { scaleDenominator, leastDenominator = 0, marginPt, reading } = paging;
  const [subject, sheetFrame] = [subjectOf(feature), sheetFrameOf(frame)];
  if (scaleDenominator !== undefined) return fitAt(scaleDenominator, subject, sheetFrame, marginPt);

  const { zoomLevels } = frame;
  const choose = (needed: number, centre: Point): number => {
    if (zoomLevels) {
      const levelsAreOnGround = zoomLevels.isGeodetic && !isTrueAtlas(frame);
      const factor = levelsAreOnGround ? eastwardScaleFactor(frame.crs, centre, 1) : 1;
      const least = Math.max(needed, leastDenominator) / factor;
      return snapScale(least, { ...zoomLevels, strategy: "HIGHER_SCALE", tolerance: 0 }) * factor;
    }
    if (needed > leastDenominator) return roundedUpTo(ROUND_LEADS, needed);
    if (leastDenominator > 0) return leastDenominator;
    throw errorAt(
      below(reading, "minScale"),
      `${label} is a point, which does not say how much to show`,
      "Give the denominator of the closest view, such as 5000, or give all sheets one scale",
    );
  };
  return bestFit(choose, subject, sheetFrame, marginPt);
}
