// How true a view's scale is: measured, as with a ruler, by geodesics between points on the paper.
import { latticeOver } from "../drawing/bounds.js";
import { frameOf } from "../drawing/marks.js";
import { inverse, transformPoints } from "../drawing/matrix.js";
import { localGrounds } from "../geodesy/ground.js";
import { METRES_PER_POINT } from "../units.js";
import type { View } from "./view.js";

/** Scale denominators of a map. */
export interface SheetScale {
  /** Projection units to paper. */
  readonly nominalDenominator: number;
  /** Ground to paper at the centre, going east on the map. */
  readonly trueDenominator: number;
  /** The extremes over the whole sheet and all directions. */
  readonly leastTrueDenominator: number;
  readonly greatestTrueDenominator: number;
}

export interface MapScale extends SheetScale {
  /** The map's place in the request, such as `attributes.map`. */
  readonly map: string;
}

/** Odd, so that the centre is one. An extreme between two is missed by under 0.4% of the drift. */
const SAMPLES_PER_SIDE = 17;

/** Undefined if the centre has no place on Earth. Parts of the sheet that have none do not count. */
export function sheetScaleOf(view: View): SheetScale | undefined {
  const { crs } = view;
  const toCrs = inverse(view.toPaper);
  const samples = transformPoints(toCrs, latticeOver(frameOf(view), SAMPLES_PER_SIDE));
  const grounds = localGrounds(crs, samples);
  const centre = grounds[grounds.length >> 1];
  if (!centre) return undefined;

  const [xPerRight, yPerRight, xPerDown, yPerDown] = toCrs;
  const denominators = grounds.flatMap((ground) => {
    if (!ground) return [];
    const { acrossPerX, alongPerX, alongPerY } = ground;
    // From paper to ground, as a matrix. Its two singular values are the extremes over all directions.
    const [a, b] = [acrossPerX * xPerRight, alongPerX * xPerRight + alongPerY * yPerRight];
    const [c, d] = [acrossPerX * xPerDown, alongPerX * xPerDown + alongPerY * yPerDown];
    const [sum, difference] = [Math.hypot(a + d, b - c), Math.hypot(a - d, b + c)];
    return [sum + difference, Math.abs(sum - difference)].map((twice) => twice / 2 / METRES_PER_POINT);
  });
  const unitsPerPaperM = 1 / Math.hypot(view.toPaper[0], view.toPaper[1]) / METRES_PER_POINT;
  const trueDenominator = Math.hypot(centre.acrossPerX, centre.alongPerX) * unitsPerPaperM;
  return {
    // Degrees have no length of their own, so MapFish Print's nominal scale is the ground's there too.
    nominalDenominator: rounded(
      crs.kind === "degrees" ? trueDenominator : crs.metresPerUnit * unitsPerPaperM,
    ),
    trueDenominator: rounded(trueDenominator),
    leastTrueDenominator: rounded(Math.min(...denominators)),
    greatestTrueDenominator: rounded(Math.max(...denominators)),
  };
}

/** Further digits are noise of the measuring. */
function rounded(denominator: number): number {
  return Number(denominator.toPrecision(7));
}
