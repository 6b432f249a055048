// What the page asks about a map's frame, and what it is told. Both sides read these types.
import type { JsonObject } from "./json-values.js";

export type LonLat = readonly [longitudeDeg: number, latitudeDeg: number];

export interface FrameQuery {
  readonly app: string;
  readonly layout: string;
  /** The name of a `!map` of that layout. */
  readonly attribute: string;
  /** As in a request. It needs no layers. */
  readonly map: JsonObject;
  /** Stands in for the map's `center`. */
  readonly moveTo?: LonLat;
}

export interface PrintFrame {
  readonly centre: LonLat;
  /** The same place as a request gives it: in the map's system and axis order. */
  readonly center: readonly number[];
  /** The denominator to ask for with `center`. */
  readonly scale: number;
  /** Clockwise from the paper's top left. It stays in one piece across the antimeridian. */
  readonly outline: readonly LonLat[];
  readonly widthPt: number;
  readonly heightPt: number;
  readonly isTrueScale: boolean;
  readonly nominalDenominator: number;
  readonly trueDenominator: number;
  readonly leastTrueDenominator: number;
  readonly greatestTrueDenominator: number;
}

export interface FrameAnswer {
  /** Absent under `zoomToFeatures`, where only a print's data can tell. */
  readonly frame?: PrintFrame;
}
