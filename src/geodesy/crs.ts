import { createRequire } from "node:module";
import type Proj4 from "proj4";
import { mercatorInverse } from "../kernels/geodesy.js";
import { PrintError, type Provenance } from "../print-error.js";
import { quote } from "../quoting.js";
import { RADIANS_PER_DEGREE } from "../units.js";
import { PROJECTED_DEFINITIONS, type ProjectedDefinition } from "./projected-definitions.js";

export interface Ellipsoid {
  readonly equatorialRadiusM: number;
  readonly flattening: number;
}

export const WGS84: Ellipsoid = { equatorialRadiusM: 6378137, flattening: 1 / 298.257223563 };

/** MapFish Print's degree, a 360th of a mean circumference. Its scales and tile levels depend on it. */
export const NOMINAL_METRES_PER_DEGREE = 40041470 / 360;

/** A coordinate reference system. Inside truescale, coordinates are always east first. */
export interface Crs {
  /** Such as EPSG:3857. */
  readonly code: string;
  readonly kind: "degrees" | "web-mercator" | "projected";
  /** The authority's axis order, which requests and WMS 1.3.0 follow. */
  readonly isNorthFirst: boolean;
  readonly metresPerUnit: number;
  readonly ellipsoid: Ellipsoid;
  /** Equal for systems in which east-first coordinates mean the same. */
  readonly identity: string;
  /** The meridian opposite to the one along which the world is cut. */
  readonly centralLongitudeDeg: number;
  /** Where x is proportional to longitude: the units of x in 360°, after which the world repeats. */
  readonly worldWidth?: number;
  /** Longitude and latitude on the same datum. */
  geographic(): Crs;
  /** x, y, … to WGS 84 longitudes and latitudes in degrees. A point with no place on Earth gives NaN. */
  toLonLat(points: Float64Array): Float64Array;
  fromLonLat(points: Float64Array): Float64Array;
}

const WEB_MERCATOR_CODES = new Set([3857, 900913, 102100, 102113, 3785]);
/** WGS 84, and ETRS89 and NAD83, which lie within two metres of it. */
const DEGREE_CODES = new Set([4326, 4258, 4269]);
/** The poles lie at infinity. This keeps Antarctica a polygon, closed far off any sheet. */
const FARTHEST_MERCATOR_LATITUDE_DEG = 89.9999;

const CRS84_NAME =
  /^(?:urn:ogc:def:crs:OGC:[\d.]*:|https?:\/\/www\.opengis\.net\/def\/crs\/OGC\/[\d.]+\/|OGC:)?CRS:?84$/i;
const EPSG_NAME =
  /^(?:(?:EPSG|ESRI|OSGEO):|urn:(?:x-)?ogc:def:crs:EPSG:(?:[\d.]*:)?|https?:\/\/www\.opengis\.net\/def\/crs\/EPSG\/[\d.]+\/)(\d+)$/i;

/** Knows the built-in systems and an app's own. */
export type CrsFinder = (name: string, from: Provenance) => Crs;

export function findCrs(name: string, from: Provenance): Crs {
  if (CRS84_NAME.test(name.trim())) return degrees("CRS:84", false);
  const number = Number(EPSG_NAME.exec(name.trim())?.[1]);
  const code = `EPSG:${number}`;
  if (WEB_MERCATOR_CODES.has(number)) return webMercator(code);
  if (DEGREE_CODES.has(number)) return degrees(code, true);
  const definition = PROJECTED_DEFINITIONS.get(number);
  if (definition) return projected(code, definition);
  if (name.startsWith("+proj=")) return projected(name, { proj: name });
  throw new PrintError({
    ...from,
    problem: `the coordinate system ${quote(name)} is not known`,
    fix: "Use a code such as EPSG:3857 or EPSG:4326; docs/scale.md lists them all",
  });
}

/** Whether coordinates mean the same in both. */
export function isSameSystem(a: Crs, b: Crs): boolean {
  return a.identity === b.identity;
}

/** x, y, … from one system to another. A point with no place in either gives NaN. */
export function reproject(points: Float64Array, from: Crs, to: Crs): Float64Array {
  return isSameSystem(from, to) ? points : to.fromLonLat(from.toLonLat(points));
}

/** For the scales of WMTS and style rules, where a degree is one of the equator. */
export function ogcMetresPerUnit(crs: Crs): number {
  return crs.kind === "degrees" ? WGS84.equatorialRadiusM * RADIANS_PER_DEGREE : crs.metresPerUnit;
}

function degrees(code: string, isNorthFirst: boolean): Crs {
  const unchanged = (points: Float64Array): Float64Array => points;
  return {
    code,
    kind: "degrees",
    isNorthFirst,
    metresPerUnit: NOMINAL_METRES_PER_DEGREE,
    ellipsoid: WGS84,
    identity: "degrees",
    centralLongitudeDeg: 0,
    worldWidth: 360,
    geographic: () => degrees(code, isNorthFirst),
    toLonLat: unchanged,
    fromLonLat: unchanged,
  };
}

function webMercator(code: string): Crs {
  const radiusM = WGS84.equatorialRadiusM;
  const northing = (latitudeDeg: number): number => {
    const limitedDeg =
      Math.sign(latitudeDeg) * Math.min(Math.abs(latitudeDeg), FARTHEST_MERCATOR_LATITUDE_DEG);
    return Math.abs(latitudeDeg) > 90.001
      ? NaN
      : radiusM * Math.asinh(Math.tan(limitedDeg * RADIANS_PER_DEGREE));
  };
  return {
    code,
    kind: "web-mercator",
    isNorthFirst: false,
    metresPerUnit: 1,
    ellipsoid: WGS84,
    identity: "web-mercator",
    centralLongitudeDeg: 0,
    worldWidth: 2 * Math.PI * radiusM,
    geographic: () => degrees("EPSG:4326", true),
    toLonLat: mercatorInverse,
    fromLonLat: (points) =>
      points.map((value, index) =>
        index % 2 === 0 ? radiusM * value * RADIANS_PER_DEGREE : northing(value),
      ),
  };
}

function projected(code: string, { proj, isNorthFirst = false }: ProjectedDefinition): Crs {
  // Loaded here, since maps in Web Mercator or degrees never need it.
  const proj4 = createRequire(import.meta.url)("proj4") as typeof Proj4;
  const projection = new proj4.Proj(proj) as unknown as {
    a: number;
    b: number;
    long0: number;
    to_meter?: number;
  };
  const converter = proj4("WGS84", proj);
  return {
    code,
    kind: "projected",
    isNorthFirst,
    metresPerUnit: projection.to_meter ?? 1,
    ellipsoid: { equatorialRadiusM: projection.a, flattening: 1 - projection.b / projection.a },
    identity: proj,
    centralLongitudeDeg: projection.long0 / RADIANS_PER_DEGREE,
    geographic: () => degrees("EPSG:4326", true),
    toLonLat: (points) => convertEach(points, (point) => converter.inverse(point)),
    fromLonLat: (points) => convertEach(points, (point) => converter.forward(point)),
  };
}

function convertEach(points: Float64Array, convert: (point: number[]) => number[]): Float64Array {
  const converted = new Float64Array(points.length).fill(NaN);
  for (let index = 0; index < points.length; index += 2) {
    try {
      const [x = NaN, y = NaN] = convert([points[index]!, points[index + 1]!]);
      if (Number.isFinite(x + y)) converted.set([x, y], index);
    } catch {
      // proj4 throws for some points that a projection cannot reach. They stay NaN, like the others.
    }
  }
  return converted;
}
