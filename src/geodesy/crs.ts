import { mercatorForwardUnwrapped, mercatorInverse } from "../kernels/geodesy.js";
import { PrintError, type Provenance } from "../print-error.js";
import { quote } from "../quoting.js";
import { RADIANS_PER_DEGREE } from "../units.js";
import { assemble, isWebMercator } from "./crs/assemble.js";
import {
  DefinitionFault,
  NOMINAL_METRES_PER_DEGREE,
  WGS84,
  type AreaOfUse,
  type Definition,
} from "./crs/definition.js";
import { parseCodeName, systemNamed, WEB_MERCATOR_NUMBERS } from "./crs/names.js";
import { isProjString, readProjString } from "./crs/proj-string.js";
import { isWkt } from "./crs/wkt-tree.js";
import { readWkt } from "./crs/wkt.js";

export { NOMINAL_METRES_PER_DEGREE, WGS84 };

export interface Ellipsoid {
  readonly equatorialRadiusM: number;
  readonly flattening: number;
}

export interface CrsDatum {
  readonly name: string;
  readonly identity: string;
  /** False where nothing ties the datum to WGS 84. Degrees then carry over, and may be hundreds of metres out. */
  readonly isShiftKnown: boolean;
  /** Of the shift to WGS 84, where EPSG states it. */
  readonly accuracyM?: number;
  /** x, y, … to longitudes from Greenwich and latitudes on this datum. */
  readonly toDegrees: (points: Float64Array) => Float64Array;
  readonly fromDegrees: (points: Float64Array) => Float64Array;
}

/** A coordinate reference system. Inside truescale, coordinates are always east first. */
export interface Crs {
  /** Such as EPSG:3857. */
  readonly code: string;
  readonly name?: string;
  readonly areaOfUse?: AreaOfUse;
  /** "degrees" is any longitude and latitude: on any datum, from any meridian, and also in grads. */
  readonly kind: "degrees" | "web-mercator" | "projected";
  /** The authority's axis order, which requests and WMS 1.3.0 follow. */
  readonly isNorthFirst: boolean;
  /** The order that a server takes `code` to have, where known. WKT and some spellings state another. */
  readonly isCodeNorthFirst?: boolean;
  /** x grows westward and y southward, so north is up once the map is turned by 180°. */
  readonly isTurnedHalfRound?: boolean;
  readonly metresPerUnit: number;
  readonly ellipsoid: Ellipsoid;
  /** Equal for systems in which east-first coordinates mean the same. */
  readonly identity: string;
  /** The meridian opposite to the one along which the world is cut. */
  readonly centralLongitudeDeg: number;
  /** Where x is proportional to longitude: the units of x in 360°, after which the world repeats. */
  readonly worldWidth?: number;
  /** Undefined for Web Mercator and WGS 84's own degrees. */
  readonly datum?: CrsDatum;
  /** Likewise. */
  readonly definition?: Definition;
  /** Longitude and latitude on the same datum, always in degrees from Greenwich. */
  geographic(): Crs;
  /** x, y, … to WGS 84 longitudes and latitudes in degrees. A point with no place on Earth gives NaN. */
  toLonLat(points: Float64Array): Float64Array;
  fromLonLat(points: Float64Array): Float64Array;
}

/** Knows the built-in systems and an app's own. */
export type CrsFinder = (name: string, from: Provenance) => Crs;

export const LON_LAT = degrees("CRS:84", false);

/** By a code in any spelling, a PROJ string or WKT. */
export function findCrs(name: string, from: Provenance): Crs {
  const text = name.trim();
  const code = parseCodeName(text);
  if (code?.authority === "CRS" && code.number === 84) return LON_LAT;
  if (code?.number === 4326) return { ...degrees("EPSG:4326", !code.isEastFirst), isCodeNorthFirst: true };
  if (code && WEB_MERCATOR_NUMBERS.has(code.number)) return webMercator(`EPSG:${code.number}`);
  return explainingFaults(text, from, () => crsOf(definitionOf(text, from), text));
}

export function definitionOf(text: string, from: Provenance): Definition {
  if (isProjString(text)) return readProjString(text);
  if (isWkt(text)) return readWkt(text);
  const code = parseCodeName(text);
  const listed = code && systemNamed(code);
  if (listed) return listed;
  throw new PrintError({
    ...from,
    problem: `the coordinate system ${quote(text)} is not known`,
    fix: "Use a code such as EPSG:3857, a PROJ string or WKT, or define it under projections in config.yaml",
  });
}

/** A definition that no authority lists goes by its own text. */
export function crsOf(definition: Definition, text: string): Crs {
  return isWebMercator(definition) ? webMercator("EPSG:3857") : assemble(definition, definition.code ?? text);
}

export function explainingFaults<Value>(name: string, from: Provenance, work: () => Value): Value {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof DefinitionFault)) throw thrown;
    throw new PrintError({
      ...from,
      problem: `the coordinate system ${quote(name)} cannot be used: ${thrown.problem}`,
      fix: thrown.fix,
    });
  }
}

/** Whether coordinates mean the same in both. */
export function isSameSystem(a: Crs, b: Crs): boolean {
  return a.identity === b.identity;
}

/** x, y, … from one system to another. A point with no place in either gives NaN. */
export function reproject(points: Float64Array, from: Crs, to: Crs): Float64Array {
  if (isSameSystem(from, to)) return points;
  if (from.datum && from.datum.identity === to.datum?.identity)
    return to.datum.fromDegrees(from.datum.toDegrees(points));
  return to.fromLonLat(from.toLonLat(points));
}

/** The name of a datum that `reproject` would have to leave or enter with no known shift. */
export function datumWithoutShift(from: Crs, to: Crs): string | undefined {
  if (from.datum?.identity === to.datum?.identity) return undefined;
  return [from.datum, to.datum].find((datum) => datum?.isShiftKnown === false)?.name;
}

/** For the scales of WMTS and style rules, where a degree is one of the equator. */
export function ogcMetresPerUnit(crs: Crs): number {
  if (crs.kind !== "degrees") return crs.metresPerUnit;
  return WGS84.equatorialRadiusM * RADIANS_PER_DEGREE * (crs.metresPerUnit / NOMINAL_METRES_PER_DEGREE);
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
  return {
    code,
    kind: "web-mercator",
    isNorthFirst: false,
    metresPerUnit: 1,
    ellipsoid: WGS84,
    identity: "web-mercator",
    centralLongitudeDeg: 0,
    worldWidth: 2 * Math.PI * WGS84.equatorialRadiusM,
    geographic: () => degrees("EPSG:4326", true),
    toLonLat: mercatorInverse,
    fromLonLat: mercatorForwardUnwrapped,
  };
}
