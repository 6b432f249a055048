// One way in which a label could stand.
import type { TextRun } from "../../drawing/marks.js";
import { transformPoint, type Matrix, type Point } from "../../drawing/matrix.js";
import { actualTextOf } from "../../drawing/typesetter.js";
import type { TextPosition } from "../styles/text-look.js";
import type { LabelText } from "./label-text.js";

/** The corners of a rectangle on paper, in their order round it, as x, y, x, y, … */
export type Quad = readonly number[];

export interface Spot {
  /** What the label covers, with its halo: one box, or one for each piece of curved text. */
  readonly quads: readonly Quad[];
  /** Whether it suits the feature. Asked only of a spot that is free, since it can be slow. */
  readonly suits?: () => boolean;
  /** From the coordinates of the runs to paper. */
  readonly transform?: Matrix;
  runs(): TextRun[];
}

export interface StraightSpot extends Spot {
  /** Points spread evenly along the middle of each line of text. */
  samples(countPerLine: number): Point[];
}

/** A label that is ready to be placed. Lengths are points. */
export interface Lettering {
  readonly text: LabelText;
  readonly haloPt: number;
  readonly anchor: TextPosition["anchor"];
  readonly offsetPt: Point;
  /** With the map's own rotation. */
  readonly angleRad: number;
  readonly reachPt: number;
}

/** Bounds the search of a tiny font with a vast maxDisplacement. */
const MOST_STEPS = 50;

/** The distances at which a displaced label is tried, in steps of the font's ascent. */
export function displacementsPt({ text, reachPt }: Lettering): number[] {
  const stepPt = Math.max(text.ascentPt, 1, reachPt / MOST_STEPS);
  return Array.from({ length: Math.floor(reachPt / stepPt) }, (_, index) => (index + 1) * stepPt);
}

export function turnedAt([x, y]: Point, angleRad: number): Matrix {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  return [cos, sin, -sin, cos, x, y];
}

export function quadOf(
  [a, b, c, d, x, y]: Matrix,
  left: number,
  top: number,
  right: number,
  bottom: number,
): Quad {
  const [leftX, leftY, rightX, rightY] = [x + a * left, y + b * left, x + a * right, y + b * right];
  const [topX, topY, bottomX, bottomY] = [c * top, d * top, c * bottom, d * bottom];
  return [
    leftX + topX,
    leftY + topY,
    rightX + topX,
    rightY + topY,
    rightX + bottomX,
    rightY + bottomY,
    leftX + bottomX,
    leftY + bottomY,
  ];
}

export function straightSpot(
  { text, haloPt, anchor, offsetPt, angleRad }: Lettering,
  point: Point,
): StraightSpot {
  const { lines, widthPt, heightPt, stepPt, inkTopPt, inkBottomPt } = text;
  const leftPt = offsetPt[0] - anchor[0] * widthPt;
  const baselinePt = anchor[1] * heightPt - offsetPt[1] - (lines.length - 1) * stepPt;
  const [topPt, bottomPt] = [baselinePt + inkTopPt, baselinePt + inkBottomPt];
  const transform = turnedAt(point, angleRad);
  // Level text needs no group of its own.
  const origin: Point = angleRad === 0 ? point : [0, 0];
  return {
    quads: [quadOf(transform, leftPt - haloPt, topPt - haloPt, leftPt + widthPt + haloPt, bottomPt + haloPt)],
    transform: angleRad === 0 ? undefined : transform,
    runs: () =>
      lines.flatMap((line, index) =>
        line.runs.map((run) => ({
          xPt: origin[0] + leftPt + anchor[0] * (widthPt - line.widthPt) + run.xPt,
          baselinePt: origin[1] + baselinePt + index * stepPt,
          fontFile: run.fontFile,
          sizePt: run.sizePt,
          glyphs: run.glyphs,
          actualText: angleRad === 0 ? run.actualText : actualTextOf(run),
        })),
      ),
    samples: (count) =>
      lines.flatMap((_, row) => {
        const yPt = topPt + ((bottomPt - topPt) * (row + 0.5)) / lines.length;
        return Array.from({ length: count }, (_, column) =>
          transformPoint(transform, leftPt + (widthPt * (column + 0.5)) / count, yPt),
        );
      }),
  };
}
