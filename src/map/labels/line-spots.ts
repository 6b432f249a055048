// Where a label may stand on a line, the best first.
import { RADIANS_PER_DEGREE } from "../../units.js";
import type { LabelRules } from "../styles/text-look.js";
import type { Course } from "./course.js";
import { curvedSpot } from "./curved-spot.js";
import { displacementsPt, straightSpot, type Lettering, type Spot } from "./spot.js";

/** About the width of a letter, as a share of the font's size. */
const LETTER_EMS = 0.6;
/** Rounding must not decide which way upright text reads, nor whether a bend is too sharp. */
const SLACK = 1e-9;

export interface LineLettering extends Lettering {
  /** Undefined if the text does not turn with the line, unless it follows it. */
  readonly liftPt?: number;
  readonly rules: LabelRules;
}

/** The middles of a line's labels: its own, and then outwards from there if they repeat. */
export function stationsPt({ lengthPt }: Course, widthPt: number, gapPt: number): number[] {
  const middlePt = lengthPt / 2;
  const stations = [middlePt];
  if (gapPt <= 0) return stations;
  const stepPt = Math.max(widthPt + gapPt, 1);
  for (let awayPt = stepPt; awayPt + widthPt / 2 <= middlePt; awayPt += stepPt)
    stations.push(middlePt + awayPt, middlePt - awayPt);
  return stations;
}

export function* spotsOnLine(lettering: LineLettering, course: Course, stationPt: number): Generator<Spot> {
  const { followLine, allowOverruns } = lettering.rules;
  const marginPt = followLine || !allowOverruns ? lettering.text.widthPt / 2 : 0;
  for (const shiftPt of [
    0,
    ...displacementsPt(lettering).flatMap((distancePt) => [distancePt, -distancePt]),
  ]) {
    const middlePt = stationPt + shiftPt;
    const spot =
      middlePt >= marginPt && middlePt <= course.lengthPt - marginPt && spotAt(lettering, course, middlePt);
    if (spot) yield spot;
  }
}

function spotAt(lettering: LineLettering, course: Course, middlePt: number): Spot | undefined {
  const { text, liftPt, rules } = lettering;
  if (liftPt === undefined && !rules.followLine) return straightSpot(lettering, course.pointAt(middlePt));

  const [fromPt, toPt] = [middlePt - text.widthPt / 2, middlePt + text.widthPt / 2];
  const headingRad = rules.followLine ? course.chordAngleRad(fromPt, toPt) : course.angleRadAt(middlePt);
  // On a line that runs straight down the page, text reads upwards.
  const isReversed = rules.forceLeftToRight && Math.cos(headingRad + SLACK) < 0;
  if (rules.followLine) {
    const turnRad = course.sharpestTurnRad(fromPt, toPt, LETTER_EMS * text.sizePt);
    if (turnRad > 1e-3) {
      if (turnRad + SLACK >= rules.maxAngleDelta * RADIANS_PER_DEGREE) return undefined;
      return curvedSpot(lettering, course, middlePt, isReversed, liftPt ?? 0);
    }
  }
  const angleRad = isReversed ? headingRad - Math.PI : headingRad;
  return straightSpot(
    { ...lettering, anchor: [0.5, 0.5], offsetPt: [0, liftPt ?? 0], angleRad },
    course.pointAt(middlePt),
  );
}
