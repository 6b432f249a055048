import geographiclib from "geographiclib-geodesic";
import {
  readGeographicPoint,
  readLatitude,
  readNumber,
  readPosition,
  show,
  wrapDegrees,
  type GeographicPoint,
  type GeographicPointArguments,
  type Position,
  type PositionArguments,
} from "./arguments.js";
import { curveToGeoJson, type CurveGeometry, type Geodesics } from "./curve-geojson.js";
import type { Ellipsoid } from "./ellipsoid.js";
import {
  readReferenceFrame,
  type CoordinateReferenceSystem,
  type Reference,
  type ReferenceFrame,
} from "./reference-frame.js";

const { Geodesic } = geographiclib;

export interface GeodeticCalculatorOptions {
  /** Positions have the longitude or easting first, whatever the CRS's official order. */
  readonly longitudeFirst?: boolean;
}

interface Place {
  readonly point: GeographicPoint;
  /** As it was set, so that it comes back to the last digit. */
  readonly position?: Position;
}

interface Route {
  readonly destination: Place;
  readonly azimuthDeg: number;
  readonly distanceM: number;
}

const DEFAULT_POINTS_BETWEEN = 10;
const MOST_POINTS_BETWEEN = 1_000_000;
/** In the shorter semi-axis. Up to this length a geodesic is the shortest one, on every ellipsoid that is allowed. */
const LONGEST_UNIQUE_LEG_RADII = 0.75 * Math.PI;

/**
 * Distances, azimuths and destinations on an ellipsoid, with the methods of GeoTools' class of this name.
 *
 * Set a starting point, and then a destination or a direction: whichever was set last gives the other.
 * Angles are in degrees and lengths in metres. A setter that throws has changed nothing.
 */
export class GeodeticCalculator {
  readonly #frame: ReferenceFrame;
  readonly #geodesics: Geodesics;
  #start: Place = { point: { longitude: 0, latitude: 0 } };
  #route: Route | undefined;

  /** @param reference a CRS (name, EPSG number, PROJ string or WKT) or an ellipsoid. Default: WGS 84, longitude first */
  constructor(reference: Reference = "CRS:84", options: GeodeticCalculatorOptions = {}) {
    if (typeof options !== "object" || options === null)
      throw new TypeError(
        `new GeodeticCalculator: the options are ${show(options)}. Give { longitudeFirst }.`,
      );
    this.#frame = readReferenceFrame(reference, options.longitudeFirst);
    const { semiMajorAxis, flattening } = this.getEllipsoid();
    this.#geodesics = new Geodesic.Geodesic(semiMajorAxis, flattening);
  }

  getEllipsoid(): Ellipsoid {
    return this.#frame.crs.ellipsoid;
  }

  /** The system of every `Position`. */
  getCoordinateReferenceSystem(): CoordinateReferenceSystem {
    return this.#frame.crs;
  }

  /** The system of every `GeographicPoint`: longitude and latitude on the datum of the calculator's CRS. */
  getGeographicCRS(): CoordinateReferenceSystem {
    return this.#frame.geographicCrs;
  }

  /** Discards the destination and the direction. The longitude wraps. */
  setStartingGeographicPoint(...point: GeographicPointArguments): void {
    this.#startAt({ point: readGeographicPoint(point, "setStartingGeographicPoint") });
  }

  /** Discards the destination and the direction. */
  setStartingPosition(...position: PositionArguments): void {
    this.#startAt(this.#placeAt(position, "setStartingPosition"));
  }

  /** Longitude 0 and latitude 0 until it is set. */
  getStartingGeographicPoint(): GeographicPoint {
    return { ...this.#start.point };
  }

  getStartingPosition(): Position {
    return this.#positionOf(this.#start, "getStartingPosition");
  }

  /** Replaces the direction by that of the shortest way there. The longitude wraps. */
  setDestinationGeographicPoint(...point: GeographicPointArguments): void {
    this.#headFor({ point: readGeographicPoint(point, "setDestinationGeographicPoint") });
  }

  /** Replaces the direction by that of the shortest way there. */
  setDestinationPosition(...position: PositionArguments): void {
    this.#headFor(this.#placeAt(position, "setDestinationPosition"));
  }

  getDestinationGeographicPoint(): GeographicPoint {
    return { ...this.#routeFor("getDestinationGeographicPoint").destination.point };
  }

  getDestinationPosition(): Position {
    const place = "getDestinationPosition";
    return this.#positionOf(this.#routeFor(place).destination, place);
  }

  /**
   * Replaces the destination.
   *
   * @param azimuth degrees clockwise from north, at the starting point. It wraps
   * @param distance metres along the geodesic, which may go on past the far side of the globe
   */
  setDirection(azimuth: number, distance: number): void {
    const place = "setDirection";
    const azimuthDeg = wrapDegrees(
      readNumber(azimuth, place, "azimuth", "Give degrees clockwise from north"),
    );
    const distanceM = readNumber(distance, place, "distance", "Give metres");
    if (distanceM < 0) {
      throw new RangeError(
        `${place}: the distance ${distanceM} is out of range. Give 0 metres or more; to go back, add 180 to the azimuth.`,
      );
    }
    const { longitude, latitude } = this.#start.point;
    const end = this.#geodesics.Direct(latitude, longitude, azimuthDeg, distanceM);
    this.#route = { destination: { point: pointOf(end) }, azimuthDeg, distanceM };
  }

  /** At the starting point, in degrees clockwise from north, from −180 to 180. */
  getAzimuth(): number {
    return this.#routeFor("getAzimuth").azimuthDeg;
  }

  /** In metres: the shortest distance to the destination, or the distance that `setDirection` was given. */
  getOrthodromicDistance(): number {
    return this.#routeFor("getOrthodromicDistance").distanceM;
  }

  /** The starting point, then `pointsBetween` points at equal distances, then the destination. */
  getGeodeticCurve(pointsBetween = DEFAULT_POINTS_BETWEEN): GeographicPoint[] {
    const place = "getGeodeticCurve";
    return this.#divide(this.#routeFor(place), countLegs(pointsBetween, place));
  }

  /**
   * The curve as a GeoJSON geometry, and so on WGS 84. It is cut into a MultiLineString exactly where it crosses
   * the antimeridian or a pole.
   */
  getGeodeticCurveAsGeoJSON(pointsBetween = DEFAULT_POINTS_BETWEEN): CurveGeometry {
    const place = "getGeodeticCurveAsGeoJSON";
    const route = this.#routeFor(place);
    const { semiMajorAxis, semiMinorAxis } = this.getEllipsoid();
    const longestLegM = LONGEST_UNIQUE_LEG_RADII * Math.min(semiMajorAxis, semiMinorAxis);
    const fewestLegs = Math.ceil(route.distanceM / longestLegM);
    if (fewestLegs > MOST_POINTS_BETWEEN)
      throw new RangeError(`${place}: ${route.distanceM} m circle the globe too often to draw. Set less.`);
    const points = this.#divide(route, Math.max(countLegs(pointsBetween, place), fewestLegs));
    return curveToGeoJson(
      points.map((point) => this.#frame.toWgs84(point, place)),
      this.#geodesics,
    );
  }

  /** Metres along a meridian between two latitudes in degrees, given in either order. */
  getMeridianArcLength(latitude1: number, latitude2: number): number {
    const place = "getMeridianArcLength";
    return this.#geodesics.Inverse(readLatitude(latitude1, place), 0, readLatitude(latitude2, place), 0).s12!;
  }

  /** Another name of `getGeodeticCurve`. */
  getGeodeticPath(pointsBetween?: number): GeographicPoint[] {
    return this.getGeodeticCurve(pointsBetween);
  }

  /** The older name of `setStartingGeographicPoint`. */
  setAnchorPoint(...point: GeographicPointArguments): void {
    this.setStartingGeographicPoint(...point);
  }

  /** The older name of `getStartingGeographicPoint`. */
  getAnchorPoint(): GeographicPoint {
    return this.getStartingGeographicPoint();
  }

  /** The older name of `setDestinationGeographicPoint`. */
  setDestinationPoint(...point: GeographicPointArguments): void {
    this.setDestinationGeographicPoint(...point);
  }

  /** The older name of `getDestinationGeographicPoint`. */
  getDestinationPoint(): GeographicPoint {
    return this.getDestinationGeographicPoint();
  }

  #startAt(start: Place): void {
    this.#start = start;
    this.#route = undefined;
  }

  #headFor(destination: Place): void {
    const [from, to] = [this.#start.point, destination.point];
    const { azi1, s12 } = this.#geodesics.Inverse(from.latitude, from.longitude, to.latitude, to.longitude);
    this.#route = { destination, azimuthDeg: wrapDegrees(azi1!), distanceM: s12! };
  }

  #routeFor(place: string): Route {
    if (this.#route) return this.#route;
    throw new Error(
      `${place}: neither a destination nor a direction is set. Call setDestinationGeographicPoint, setDestinationPosition or setDirection after setting the starting point.`,
    );
  }

  #placeAt(given: PositionArguments, place: string): Place {
    const position = readPosition(given, place);
    return { point: this.#frame.toPoint(position, place), position };
  }

  #positionOf({ point, position }: Place, place: string): Position {
    return position ? [...position] : this.#frame.toPosition(point, place);
  }

  #divide({ destination, azimuthDeg, distanceM }: Route, legs: number): GeographicPoint[] {
    const start = this.#start.point;
    const line = this.#geodesics.DirectLine(start.latitude, start.longitude, azimuthDeg, distanceM);
    const between = Array.from({ length: legs - 1 }, (_, index) =>
      pointOf(line.Position(distanceM * ((index + 1) / legs))),
    );
    return [{ ...start }, ...between, { ...destination.point }];
  }
}

function pointOf({ lon2, lat2 }: { lon2?: number; lat2?: number }): GeographicPoint {
  // Adding 0 turns −0 into 0.
  return { longitude: lon2! + 0, latitude: lat2! + 0 };
}

function countLegs(pointsBetween: number, place: string): number {
  const fix = `Give a whole number from 0 to ${MOST_POINTS_BETWEEN}, not counting the two ends`;
  const count = readNumber(pointsBetween, place, "number of points", fix);
  if (Number.isInteger(count) && count >= 0 && count <= MOST_POINTS_BETWEEN) return count + 1;
  throw new RangeError(`${place}: the number of points ${count} is out of range. ${fix}.`);
}
