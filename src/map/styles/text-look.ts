import type { Color } from "../../drawing/marks.js";
import type { Point } from "../../drawing/matrix.js";
import type { FontChoice } from "../../drawing/typesetter.js";

export interface TextLook {
  readonly kind: "text";
  readonly text: string;
  readonly font: FontChoice;
  readonly color: Color;
  readonly halo?: { readonly color: Color; readonly radius: number };
  /** The spot of the text's box that goes on the feature, from 0 (left, bottom) to 1 (right, top). */
  readonly anchor: Point;
  /** Right and up. */
  readonly offset: Point;
  readonly rotationDeg: number;
  /** The room kept free around the label. Undefined lets it overlap others. */
  readonly clearance?: number;
}
