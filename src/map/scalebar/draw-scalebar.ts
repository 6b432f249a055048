import {
  boundsAround,
  boundsAt,
  heightOf,
  roundedOutward,
  transformBounds,
  widthOf,
} from "../../drawing/bounds.js";
import type { FontLibrary } from "../../drawing/fonts/font-library.js";
import type { Drawing, Mark } from "../../drawing/marks.js";
import { chain, rotation, translation, type Point } from "../../drawing/matrix.js";
import { rectanglePath } from "../../drawing/path.js";
import { inkBounds, textMarks, Typesetter, type TextLine } from "../../drawing/typesetter.js";
import { METRES_PER_POINT, POINTS_PER_INCH, RADIANS_PER_DEGREE } from "../../units.js";
import type { Warnings } from "../../warnings.js";
import type { View } from "../view.js";
import { barMarks } from "./bar-shapes.js";
import type { ScalebarOptions } from "./scalebar-options.js";
import { findUnit, roundInterval } from "../length-units.js";

export interface ScalebarRequest {
  readonly widthPt: number;
  readonly heightPt: number;
  readonly options: ScalebarOptions;
  readonly place: string;
}

interface Label {
  readonly line: TextLine;
  /** Its centre, from the start of the bar. */
  readonly atPt: number;
  /** The size of its ink, upright. */
  readonly inkPt: Point;
  /** The size of its rotated box, along the bar and across it. */
  readonly alongPt: number;
  readonly acrossPt: number;
}

interface Division {
  readonly intervalPt: number;
  readonly partsPerInterval: number;
  readonly labels: readonly Label[];
  /** What the first and the last label need beyond the ends of the bar. */
  readonly overhangPt: Point;
}

const MOST_TRIES = 4;
const LEAST_LABEL_GAP_PT = 1;
const ALIGNMENT_SHARES = { left: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 } as const;

export function drawScalebar(
  request: ScalebarRequest,
  view: View,
  warnings: Warnings,
  fonts: FontLibrary,
): Drawing {
  const { widthPt, heightPt, options, place } = request;
  const isVertical = options.orientation.startsWith("vertical");
  const labelsComeFirst = /(Above|Left)$/.test(options.orientation);
  // From along and across to x and y, or back.
  const oriented = (a: number, b: number): Point => (isVertical ? [b, a] : [a, b]);
  const [roomAlongPt, roomAcrossPt] = oriented(widthPt, heightPt);
  const {
    barSize = Math.floor(roomAcrossPt / 4),
    lineWidth = Math.floor(roomAlongPt / 150),
    labelDistance = Math.floor(roomAlongPt / 40),
    padding = Math.floor(roomAlongPt / 40),
  } = options;

  const typesetter = new Typesetter(
    { family: options.font, sizePt: options.fontSize },
    place,
    warnings,
    fonts,
  );
  const division = divide(options, view, typesetter, roomAlongPt, padding);
  if (!division) {
    warnings.add(
      place,
      "the labels leave no room for a scalebar, so it is left out. Make it longer, or use fewer intervals or a smaller font",
    );
    return { widthPt, heightPt, marks: [] };
  }

  const { intervalPt, labels, overhangPt } = division;
  const labelBandPt = Math.ceil(Math.max(...labels.map(({ acrossPt }) => acrossPt)));
  const [contentWidthPt, contentHeightPt] = oriented(
    Math.ceil(2 * padding + options.intervals * intervalPt + overhangPt[0] + overhangPt[1]),
    Math.ceil(2 * padding + barSize + labelDistance + labelBandPt),
  );
  const startPt = Math.round(padding + overhangPt[0]);
  const barEdgePt = labelsComeFirst ? padding + labelBandPt + labelDistance : padding;
  const bar: Mark = {
    kind: "group",
    transform: isVertical
      ? chain(rotation(Math.PI / 2), translation(barEdgePt + barSize, startPt))
      : translation(startPt, barEdgePt),
    marks: barMarks(
      { ...division, thicknessPt: barSize, lineWidthPt: lineWidth || hairlinePt(view) },
      options,
    ),
  };
  const texts = withoutOverlaps(labels).map(({ line, atPt, inkPt, acrossPt }): Mark => {
    const offBarPt = labelDistance + acrossPt / 2;
    const centre = oriented(
      startPt + atPt,
      labelsComeFirst ? barEdgePt - offBarPt : barEdgePt + barSize + offBarPt,
    );
    const transform = chain(rotation(options.labelRotation * RADIANS_PER_DEGREE), translation(...centre));
    return {
      kind: "group",
      transform,
      marks: textMarks(line, -line.widthPt / 2, Math.floor(inkPt[1] / 2), options.fontColor),
    };
  });

  const background: Mark = {
    kind: "path",
    path: rectanglePath(boundsAt(0, 0, contentWidthPt, contentHeightPt)),
    fill: options.backgroundColor,
  };
  const transform = translation(
    Math.round((widthPt - contentWidthPt) * ALIGNMENT_SHARES[options.align]),
    Math.round((heightPt - contentHeightPt) * ALIGNMENT_SHARES[options.verticalAlign]),
  );
  return { widthPt, heightPt, marks: [{ kind: "group", transform, marks: [background, bar, ...texts] }] };
}

/** One pixel, but never so thin that a press loses it. */
function hairlinePt({ dpi }: View): number {
  return Math.min(Math.max(POINTS_PER_INCH / dpi, 0.25), 1);
}

/** The longest round interval at which the bar and its end labels fit. */
function divide(
  options: ScalebarOptions,
  view: View,
  typesetter: Typesetter,
  roomPt: number,
  paddingPt: number,
): Division | undefined {
  const { intervals, subIntervals } = options;
  const metresPerPoint =
    METRES_PER_POINT * (options.geodetic ? view.groundScaleDenominator : view.scaleDenominator);
  let mostM = (roomPt * metresPerPoint) / intervals;
  for (let attempt = 0; attempt < MOST_TRIES; attempt++) {
    const { value, unit } = roundInterval(mostM, findUnit(options.unit ?? "m")!, options.lockUnits);
    const intervalPt = (value * unit.metres) / metresPerPoint;
    const label = (step: number, atPt: number): Label =>
      measured(
        `${Number((step * value).toFixed(4))}${step === intervals ? unit.symbol : ""}`,
        atPt,
        typesetter,
        options,
      );
    const isSingle = intervals === 1 && !subIntervals;
    const labels = isSingle
      ? [label(1, intervalPt / 2)]
      : Array.from({ length: intervals + 1 }, (_, step) => label(step, step * intervalPt));
    const overhangPt: Point = isSingle ? [0, 0] : [labels[0]!.alongPt / 2, labels.at(-1)!.alongPt / 2];
    if (intervals * intervalPt + overhangPt[0] + overhangPt[1] + 2 * paddingPt <= roomPt) {
      const partsPerInterval = !subIntervals ? 1 : value.toExponential(0).startsWith("5") ? 5 : 2;
      return { intervalPt, partsPerInterval, labels, overhangPt };
    }
    mostM = 0.9 * value * unit.metres;
  }
  return undefined;
}

function measured(
  text: string,
  atPt: number,
  typesetter: Typesetter,
  { labelRotation, orientation }: ScalebarOptions,
): Label {
  const line = typesetter.shape(text);
  const ink = roundedOutward(inkBounds(onWholePoints(line)));
  const inkPt: Point = [widthOf(ink), heightOf(ink)];
  const turned = transformBounds(
    rotation(labelRotation * RADIANS_PER_DEGREE),
    boundsAround([0, 0], ...inkPt),
  );
  const [alongPt, acrossPt] = orientation.startsWith("vertical")
    ? [heightOf(turned), widthOf(turned)]
    : [widthOf(turned), heightOf(turned)];
  return { line, atPt, inkPt, alongPt, acrossPt };
}

/**
 * Java measures with each glyph's advance rounded to a whole pixel, which makes "60m" a point wider. Measuring alike
 * gives a bar that only just fits the same interval as in MapFish Print.
 */
function onWholePoints(line: TextLine): TextLine {
  const runs = line.runs.map((run) => {
    let xPt = 0;
    const glyphs = run.glyphs.map((glyph, index) => {
      xPt += Math.round(glyph.xPt - (run.glyphs[index - 1]?.xPt ?? 0));
      return { ...glyph, xPt };
    });
    return { ...run, glyphs };
  });
  return { ...line, runs };
}

/** From the last label, which carries the unit, back to the first. */
function withoutOverlaps(labels: readonly Label[]): Label[] {
  const kept: Label[] = [];
  for (const label of labels.toReversed()) {
    const [next] = kept;
    if (!next || label.atPt + label.alongPt / 2 + LEAST_LABEL_GAP_PT <= next.atPt - next.alongPt / 2)
      kept.unshift(label);
  }
  return kept;
}
