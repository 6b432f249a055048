import type { Color } from "../../drawing/marks.js";
import type { Point } from "../../drawing/matrix.js";
import type { FontChoice } from "../../drawing/typesetter.js";

export interface TextLook {
  readonly kind: "text";
  readonly text: string;
  readonly font: FontChoice;
  readonly color: Color;
  readonly halo?: { readonly color: Color; readonly radius: number };
  readonly position: TextPosition;
  /** If given, the text lies along its line, this far above it. */
  readonly lift?: number;
  /** The higher is placed first. */
  readonly priority: number;
  readonly rules: LabelRules;
}

/** How straight text stands at a point. */
export interface TextPosition {
  /** The spot of the text's box that goes on the feature, from 0 (left, bottom) to 1 (right, top). */
  readonly anchor: Point;
  /** Right and up. */
  readonly offset: Point;
  readonly rotationDeg: number;
}

/** GeoTools' vendor options, by their own names. Lengths are in style units, and 0 turns one off. */
export interface LabelRules {
  readonly conflictResolution: boolean;
  readonly spaceAround: number;
  readonly maxDisplacement: number;
  /** Whether the map's edge may cut the label. */
  readonly partials: boolean;
  /** The share of the label that must lie in its polygon. */
  readonly goodnessOfFit: number;
  readonly autoWrap: number;
  readonly followLine: boolean;
  /** In degrees: the bend from one letter to the next at which curved text is given up. */
  readonly maxAngleDelta: number;
  readonly forceLeftToRight: boolean;
  readonly allowOverruns: boolean;
  /** The gap between the labels of one line. */
  readonly repeat: number;
  readonly group: boolean;
  readonly labelAllGroup: boolean;
  /** Between the labels of one feature or group. */
  readonly minGroupDistance: number;
}
