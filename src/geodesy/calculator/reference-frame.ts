// What a calculator's coordinates mean: its ellipsoid, its CRS, and the way between positions and degrees.
import { orthodromicDistances } from "../../kernels/geodesy.js";
import { findCrs, isSameSystem, reproject, type Crs } from "../crs.js";
import { readLatitude, show, wrapDegrees, type GeographicPoint, type Position } from "./arguments.js";
import { describeEllipsoid, readEllipsoid, type Ellipsoid, type EllipsoidLike } from "./ellipsoid.js";

/** Plain data, which the calculator's constructor takes too. */
export interface CoordinateReferenceSystem {
  /** Such as `EPSG:2056`, or a definition. */
  readonly code: string;
  readonly isGeographic: boolean;
  /** Whether the longitude or easting comes first. */
  readonly longitudeFirst: boolean;
  readonly ellipsoid: Ellipsoid;
}

/** A CRS by its name, EPSG number, PROJ string or WKT; or an ellipsoid. */
export type Reference = string | number | CoordinateReferenceSystem | EllipsoidLike;

export interface ReferenceFrame {
  readonly crs: CoordinateReferenceSystem;
  readonly geographicCrs: CoordinateReferenceSystem;
  toPoint(position: Position, place: string): GeographicPoint;
  toPosition(point: GeographicPoint, place: string): Position;
  /** A bare ellipsoid has no datum, so its points stay as they are. */
  toWgs84(point: GeographicPoint, place: string): GeographicPoint;
}

const CONSTRUCTOR = "new GeodeticCalculator";
/** Far outside a projection's area, proj4 returns believable nonsense, which does not survive the way back. */
const MOST_ROUND_TRIP_MISS_M = 1;

export function readReferenceFrame(reference: Reference, longitudeFirst?: boolean): ReferenceFrame {
  if (longitudeFirst !== undefined && typeof longitudeFirst !== "boolean")
    throw new TypeError(`${CONSTRUCTOR}: longitudeFirst is ${show(longitudeFirst)}. Give true or false.`);
  if (typeof reference === "number") return frameOfCrs(`EPSG:${reference}`, longitudeFirst);
  if (typeof reference === "string") return frameOfCrs(reference, longitudeFirst);
  if (typeof reference !== "object" || reference === null) {
    throw new TypeError(
      `${CONSTRUCTOR}: ${show(reference)} is neither a CRS nor an ellipsoid. Give a name such as "EPSG:4326", or nothing for WGS 84.`,
    );
  }
  if ("code" in reference)
    return readReferenceFrame(reference.code, longitudeFirst ?? reference.longitudeFirst);
  return frameOfEllipsoid(readEllipsoid(reference, CONSTRUCTOR));
}

function frameOfEllipsoid(ellipsoid: Ellipsoid): ReferenceFrame {
  const code = `+proj=longlat +a=${ellipsoid.semiMajorAxis} +b=${ellipsoid.semiMinorAxis}`;
  const crs = Object.freeze({ code, isGeographic: true, longitudeFirst: true, ellipsoid });
  return {
    crs,
    geographicCrs: crs,
    toPoint: ([longitude, latitude], place) => checkedPoint(longitude, latitude, true, place),
    toPosition: ({ longitude, latitude }) => [longitude, latitude],
    toWgs84: (point) => point,
  };
}

function frameOfCrs(name: string, asksLongitudeFirst = false): ReferenceFrame {
  const crs = findCrs(name, { origin: "request", place: CONSTRUCTOR });
  const geographic = crs.geographic();
  const isInDegrees = isSameSystem(crs, geographic);
  const ellipsoid = describeEllipsoid(crs.ellipsoid.equatorialRadiusM, crs.ellipsoid.flattening);
  const longitudeFirst = asksLongitudeFirst || !crs.isNorthFirst;
  const reorder = ([a, b]: Position): Position => (longitudeFirst ? [a, b] : [b, a]);
  const project = (lonLat: Position): Position => convert(lonLat, geographic, crs);
  const unproject = (eastNorth: Position): Position => convert(eastNorth, crs, geographic);

  return {
    crs: Object.freeze({ code: crs.code, isGeographic: crs.kind === "degrees", longitudeFirst, ellipsoid }),
    geographicCrs: Object.freeze({
      code: geographic.code,
      isGeographic: true,
      longitudeFirst: true,
      ellipsoid,
    }),
    toPoint(position, place) {
      const [east, north] = reorder(position);
      if (isInDegrees) return checkedPoint(east, north, longitudeFirst, place);
      const [longitude, latitude] = unproject([east, north]);
      const [backEast, backNorth] = project([longitude, latitude]);
      // A cylinder repeats, and has no outside.
      const missM = crs.worldWidth ? 0 : Math.hypot(backEast - east, backNorth - north) * crs.metresPerUnit;
      if (missM < MOST_ROUND_TRIP_MISS_M && Math.abs(latitude) <= 90 && Number.isFinite(longitude))
        return { longitude: wrapDegrees(longitude), latitude };
      throw new RangeError(
        `${place}: ${show(position)} is no place on Earth in ${show(crs.code)}. Give the ${longitudeFirst ? "easting" : "northing"} first, in that system's units.`,
      );
    },
    toPosition(point, place) {
      const lonLat: Position = [point.longitude, point.latitude];
      if (isInDegrees) return reorder(lonLat);
      const eastNorth = project(lonLat);
      const [missM = NaN] = orthodromicDistances(Float64Array.of(...lonLat, ...unproject(eastNorth)));
      if (missM < MOST_ROUND_TRIP_MISS_M) return reorder(eastNorth);
      throw new RangeError(
        `${place}: ${show(point)} has no position in ${show(crs.code)}. Ask for the geographic point, or use a CRS that covers it.`,
      );
    },
    toWgs84(point, place) {
      const [longitude = NaN, latitude = NaN] = geographic.toLonLat(
        Float64Array.of(point.longitude, point.latitude),
      );
      if (Number.isFinite(longitude + latitude)) return { longitude: wrapDegrees(longitude), latitude };
      throw new RangeError(
        `${place}: ${show(point)} cannot be moved from the datum of ${show(crs.code)} to WGS 84. Use getGeodeticCurve, which stays on that datum.`,
      );
    },
  };
}

function convert(point: Position, from: Crs, to: Crs): Position {
  const [east = NaN, north = NaN] = reproject(Float64Array.from(point), from, to);
  return [east, north];
}

function checkedPoint(
  longitude: number,
  latitude: number,
  longitudeFirst: boolean,
  place: string,
): GeographicPoint {
  const hint = longitudeFirst
    ? ", after the longitude"
    : ", before the longitude, or make the calculator with { longitudeFirst: true }";
  return { longitude: wrapDegrees(longitude), latitude: readLatitude(latitude, place, hint) };
}
