// proj4's projection formulas, and nothing else of it: units, origins, axes and datums are applied around them.
import { createRequire } from "node:module";
import type Proj4 from "proj4";
import { RADIANS_PER_DEGREE } from "../../units.js";
import type { Ellipsoid } from "../crs.js";
import {
  DefinitionFault,
  FARTHEST_MERCATOR_LATITUDE_DEG,
  wrappedDeg,
  type Projection,
  type TwoWays,
} from "./definition.js";
import { centreDegOf, methodNamed } from "./methods.js";

interface Point {
  x: number;
  y: number;
}

/** Between radians and metres. Each may change its argument, throw, or give nothing. */
interface Formulas {
  forward(point: Point): Point | null | undefined;
  inverse(point: Point): Point | null | undefined;
}

/** Forward is from degrees, with longitudes counted from the prime meridian, to metres from the false origin. */
export interface Projector extends TwoWays {
  readonly worldWidthM?: number;
}

const NOWHERE: Readonly<Point> = { x: NaN, y: NaN };
const QUARTER_TURN_RAD = Math.PI / 2;
const EXACT_M = 1e-4;
/** A point that no place is projected this near to is off the map. */
const ON_MAP_M = 1;
const MOST_REFINEMENTS = 6;
/** About 6 m: the step over which a slope is measured. */
const SLOPE_STEP_RAD = 1e-6;
/** A folded point comes back far from where it set out; one that is merely inexact does not. */
const FOLDED_RAD = 0.01;

let proj4: typeof Proj4 | undefined;

export function projector(projection: Projection, ellipsoid: Ellipsoid): Projector {
  const { isCylindrical, folds } = methodNamed(projection.method);
  const centreDeg = centreDegOf(projection);
  const { x_0: eastingM = 0, y_0: northingM = 0 } = projection.parameters;
  const formulas = formulasOf(projection, ellipsoid);
  const farthestDeg = projection.method.match(/^(web)?merc$/) ? FARTHEST_MERCATOR_LATITUDE_DEG : 90;
  const worldWidthM = isCylindrical && 2 * Math.PI * project(formulas, 1, 0).x;

  return {
    worldWidthM,
    forward(points) {
      for (let index = 0; index < points.length; index += 2) {
        const longitudeDeg = points[index]!;
        const latitudeDeg = Math.abs(points[index + 1]!) <= 90.001 ? points[index + 1]! : NaN;
        // On a cylinder, a longitude past ±180° carries on past the edge, as it does in Web Mercator.
        const pastDeg = worldWidthM ? longitudeDeg - clamp(longitudeDeg, 180) : 0;
        const longitudeRad = wrappedDeg(longitudeDeg - pastDeg - centreDeg) * RADIANS_PER_DEGREE;
        const latitudeRad = clamp(latitudeDeg, farthestDeg) * RADIANS_PER_DEGREE;
        let place = project(formulas, longitudeRad, latitudeRad);
        if (folds && isFolded(formulas, place, longitudeRad, latitudeRad)) place = NOWHERE;
        points[index] = place.x + eastingM + ((worldWidthM ?? 0) * pastDeg) / 360;
        points[index + 1] = place.y + northingM;
      }
    },
    inverse(points) {
      for (let index = 0; index < points.length; index += 2) {
        let x = points[index]! - eastingM;
        if (worldWidthM) x = (wrappedDeg((360 * x) / worldWidthM) * worldWidthM) / 360;
        const place = unproject(formulas, x, points[index + 1]! - northingM);
        points[index] = place.x / RADIANS_PER_DEGREE + centreDeg;
        points[index + 1] = place.y / RADIANS_PER_DEGREE;
      }
    },
  };
}

function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}

function formulasOf(projection: Projection, ellipsoid: Ellipsoid): Formulas {
  const { method, parameters } = projection;
  const { r_a: isAuthalic, sphere: isOnSphere, ...rest } = parameters;
  const radiusM = isAuthalic ? authalicRadiusM(ellipsoid) : ellipsoid.equatorialRadiusM;
  const flattening = isAuthalic || isOnSphere || methodNamed(method).isSpherical ? 0 : ellipsoid.flattening;
  const defaults = method === "cea" ? { lat_ts: 0 } : { k_0: 1 };
  const words = Object.entries<number | undefined>({
    ...defaults,
    ...rest,
    x_0: 0,
    y_0: 0,
    lon_0: centreDegOf(projection),
  }).map(([name, given = 0]) => {
    if (name === "sweep") return `+sweep=${given ? "x" : "y"}`;
    const value = name.startsWith("lon") ? wrappedDeg(given - centreDegOf(projection)) : given;
    // proj4 takes a zero in these for "not given", and puts something else in its place.
    return `+${name}=${value === 0 && /^(lat_1|lat_2|lon_0)$/.test(name) ? 1e-13 : value}`;
  });
  const shape = `+a=${radiusM} +b=${radiusM * (1 - flattening)} +rf=${1 / flattening}`;

  // Loaded here, since maps in Web Mercator or degrees never need it.
  proj4 ??= createRequire(import.meta.url)("proj4") as typeof Proj4;
  try {
    return new proj4.Proj(`+proj=${method === "webmerc" ? "merc" : method} ${words.join(" ")} ${shape}`);
  } catch {
    throw new DefinitionFault(`${method} cannot be set up with these parameters`, "Correct them");
  }
}

function authalicRadiusM({ equatorialRadiusM, flattening }: Ellipsoid): number {
  const eccentricity = Math.sqrt(flattening * (2 - flattening));
  const stretch = eccentricity === 0 ? 1 : Math.atanh(eccentricity) / eccentricity;
  return equatorialRadiusM * Math.sqrt((1 + (1 - flattening) ** 2 * stretch) / 2);
}

function project(formulas: Formulas, longitudeRad: number, latitudeRad: number): Readonly<Point> {
  if (!Number.isFinite(longitudeRad + latitudeRad)) return NOWHERE;
  try {
    const place = formulas.forward({ x: longitudeRad, y: latitudeRad });
    return place && Number.isFinite(place.x + place.y) ? place : NOWHERE;
  } catch {
    return NOWHERE;
  }
}

function estimate(formulas: Formulas, x: number, y: number): Readonly<Point> {
  if (!Number.isFinite(x + y)) return NOWHERE;
  try {
    const place = formulas.inverse({ x, y });
    return place && Number.isFinite(place.x + place.y) ? place : NOWHERE;
  } catch {
    return NOWHERE;
  }
}

function isFolded(formulas: Formulas, place: Point, longitudeRad: number, latitudeRad: number): boolean {
  const back = estimate(formulas, place.x, place.y);
  const missRad =
    Math.abs(back.y - latitudeRad) + Math.abs(Math.sin((back.x - longitudeRad) / 2)) * Math.cos(latitudeRad);
  return !(missRad < FOLDED_RAD);
}

/**
 * Off the map, proj4's inverses give believable nonsense, and on it some are short series. So each answer is
 * projected again, and if it misses, put right by Newton's method or given up.
 */
function unproject(formulas: Formulas, x: number, y: number): Readonly<Point> {
  let { x: longitudeRad, y: latitudeRad } = estimate(formulas, x, y);
  let best = NOWHERE;
  let leastMissM = ON_MAP_M;
  for (let count = 0; count <= MOST_REFINEMENTS && !Number.isNaN(longitudeRad); count++) {
    latitudeRad = clamp(latitudeRad, QUARTER_TURN_RAD);
    const place = project(formulas, longitudeRad, latitudeRad);
    const missX = x - place.x;
    const missY = y - place.y;
    const missM = Math.abs(missX) + Math.abs(missY);
    if (missM < leastMissM) {
      best = { x: longitudeRad, y: latitudeRad };
      leastMissM = missM;
    }
    if (missM < EXACT_M) break;

    // Slopes are taken toward the centre, where the edge of the world is not in the way.
    const stepX = longitudeRad > 0 ? -SLOPE_STEP_RAD : SLOPE_STEP_RAD;
    const stepY = latitudeRad > 0 ? -SLOPE_STEP_RAD : SLOPE_STEP_RAD;
    const beside = project(formulas, longitudeRad + stepX, latitudeRad);
    const above = project(formulas, longitudeRad, latitudeRad + stepY);
    const [a, b, c, d] = [beside.x - place.x, above.x - place.x, beside.y - place.y, above.y - place.y];
    longitudeRad = clamp(longitudeRad + (stepX * (d * missX - b * missY)) / (a * d - b * c), Math.PI);
    latitudeRad += (stepY * (a * missY - c * missX)) / (a * d - b * c);
  }
  return best;
}
