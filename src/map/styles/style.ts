// The one model that every style language is reduced to. Sizes are in style units: points, or output pixels
// when dpiSensitiveStyle is off.
import type { Color, Stroke } from "../../drawing/marks.js";
import type { Point } from "../../drawing/matrix.js";
import type { Path } from "../../drawing/path.js";
import type { Feature } from "../vector/feature.js";
import type { TextLook } from "./text-look.js";

export interface LineLook {
  readonly kind: "line";
  readonly stroke: Stroke;
}

export interface PolygonLook {
  readonly kind: "polygon";
  readonly fill: Color;
  readonly stroke: Stroke;
}

export interface PointLook {
  readonly kind: "point";
  /** One unit across, centred on the origin. Drawn unless there is an icon. */
  readonly shape: Path;
  readonly fill: Color;
  readonly stroke: Stroke;
  readonly icon?: { readonly url: string; readonly opacity: number };
  /** The height. Without it a shape is 16 output pixels, and an icon has its own. */
  readonly size?: number;
  /** Right and down. */
  readonly offset: Point;
  readonly rotationDeg: number;
}

export type Look = LineLook | PolygonLook | PointLook | TextLook;

/** A look that may depend on the feature's properties. */
export type Symbolizer = (feature: Feature) => Look;

export interface Rule {
  readonly matches: (feature: Feature) => boolean;
  /** Active from minScale up to, but not at, maxScale. */
  readonly minScale: number;
  readonly maxScale: number;
  readonly symbolizers: readonly Symbolizer[];
}

/** Passes over all features. In each, a feature is drawn by every rule that it matches. */
export type Style = readonly (readonly Rule[])[];
