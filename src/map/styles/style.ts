// The one model that every style language is reduced to. Sizes are in style units: points, or output pixels
// when dpiSensitiveStyle is off.
import type { Color, Stroke } from "../../drawing/marks.js";
import type { Point } from "../../drawing/matrix.js";
import type { Path } from "../../drawing/path.js";
import type { Feature, Geometry } from "../vector/feature.js";
import type { Equality } from "./expression.js";
import type { TextLook } from "./text-look.js";

export type SymbolSpots = "interval" | "first" | "last" | "middle" | "vertices";

/** Symbols that take the place of a stroke, each turned along the line. */
export interface SymbolChain {
  readonly symbol: PointLook;
  readonly spots: SymbolSpots;
  /** From centre to centre. Without it the symbols follow the stroke's dashes, or touch. */
  readonly interval?: number;
  readonly firstAt?: number;
}

/** A symbol repeated over an area. */
export interface Pattern {
  readonly symbol: PointLook;
  /** The room between neighbours, across and down. */
  readonly gap: Point;
}

interface Outline {
  readonly stroke: Stroke;
  readonly chain?: SymbolChain;
  /** To the left of a line, and out of a polygon. */
  readonly sideOffset?: number;
}

export interface LineLook extends Outline {
  readonly kind: "line";
}

export interface PolygonLook extends Outline {
  readonly kind: "polygon";
  readonly fill: Color;
  readonly pattern?: Pattern;
  /** Right and down. */
  readonly offset?: Point;
}

export interface Icon {
  /** The first that loads is drawn. */
  readonly urls: readonly string[];
  readonly opacity: number;
  /** The style names a shape to draw if none does. */
  readonly hasStandIn: boolean;
}

export interface PointLook {
  readonly kind: "point";
  /** One unit across, centred on the origin. Drawn unless there is an icon. */
  readonly shape: Path;
  readonly fill: Color;
  readonly stroke: Stroke;
  readonly icon?: Icon;
  /** The height. Without it a shape is 16 output pixels, and an icon has its own. */
  readonly size?: number;
  /** The spot that goes on the feature, from 0 (left, bottom) to 1 (right, top). Default: the centre. */
  readonly anchor?: Point;
  /** Right and down. */
  readonly offset: Point;
  readonly rotationDeg: number;
}

export type Look = LineLook | PolygonLook | PointLook | TextLook;

/** A look that may depend on the feature's properties. Features that look alike get the same object. */
export interface Symbolizer {
  (feature: Feature): Look;
  /** What to draw in place of the feature's own geometry. */
  readonly geometryOf?: (feature: Feature) => Geometry | null;
  /** The most that its sizes and offsets carry it from the feature, if that is known beforehand. */
  readonly reach?: number;
}

export interface Rule {
  /** What a legend calls it. */
  readonly title?: string;
  /** Its place in the style as written, where rules are drawn in another order. */
  readonly writtenIndex?: number;
  readonly matches: (feature: Feature) => boolean;
  /** A test that every match passes, by which the rule can be looked up. */
  readonly equality?: Equality;
  /** It is only for features that no other rule of its pass matches. */
  readonly isElse?: boolean;
  /** A feature that it matches is tried against no later rule. */
  readonly isFinal?: boolean;
  /** Active from minScale up to, but not at, maxScale. */
  readonly minScale: number;
  readonly maxScale: number;
  readonly symbolizers: readonly Symbolizer[];
}

/** Passes over all features. In each, a feature is drawn by every rule that it matches. */
export type Style = readonly (readonly Rule[])[];
