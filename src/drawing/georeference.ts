// Where on Earth a map is. Plain data, so that writers need no geodesy.
import type { Bounds } from "./bounds.js";
import type { Matrix, Point } from "./matrix.js";

/** A GeoTIFF key's number, and its value: a code, text, or measures. */
export type GeoKey = readonly [id: number, value: number | string | readonly number[]];

export interface TiePoint {
  readonly point: Point;
  /** From Greenwich, on the system's own datum. */
  readonly longitudeDeg: number;
  readonly latitudeDeg: number;
}

/** A coordinate system as files name it. */
export interface NamedSystem {
  readonly isGeographic: boolean;
  /** WKT 1, in ASCII. Its angles are degrees from Greenwich. */
  readonly wkt: string;
  /** The EPSG code of the system that `wkt` spells out, if it has one. */
  readonly epsgCode?: number;
  readonly geoKeys: readonly GeoKey[];
}

/** Its points are in the coordinates of the marks of the group that carries it. */
export interface Georeference {
  readonly frame: Bounds;
  readonly system: NamedSystem;
  /** To the system's coordinates, in the order that GIS programs use. */
  readonly toSystem: Matrix;
  /** The corners of a rectangle in the frame. None if too little of the map is on the Earth. */
  readonly tiePoints?: readonly TiePoint[];
  readonly isOverview: boolean;
}
