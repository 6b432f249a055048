// A job has one table of named values: its attributes, and what its processors make of them.
import type { Drawing } from "../drawing/marks.js";
import type { NorthArrowRequest } from "../map/north-arrow.js";
import type { ScalebarRequest } from "../map/scalebar/draw-scalebar.js";
import type { View, ViewFrame, ViewRequest } from "../map/view.js";
import type { ZoomRequest } from "../map/zoom-to-features.js";
import type { JavaValue } from "../report/java/values.js";
import type { Reading } from "../schema-reading.js";

export interface MapRequest {
  readonly frame: ViewFrame;
  readonly extent: ViewRequest["extent"] | ZoomRequest;
  readonly layers: readonly unknown[];
  readonly longitudeFirst: boolean;
  readonly dpiSensitiveStyle: boolean;
  readonly reading: Reading;
}

/** What processors see of a value of each kind. */
export interface ValueData {
  plain: undefined;
  map: MapRequest;
  mapContext: { readonly view: View; readonly drawing: Drawing };
  scalebar: ScalebarRequest;
  northArrow: NorthArrowRequest;
}

export type ValueKind = keyof ValueData;

export type JobValue = {
  [Kind in ValueKind]: {
    readonly kind: Kind;
    readonly data: ValueData[Kind];
    /** What templates see, as $P{name}. */
    readonly java: JavaValue;
  };
}[ValueKind];

export function plainValue(java: JavaValue): JobValue {
  return { kind: "plain", data: undefined, java };
}
