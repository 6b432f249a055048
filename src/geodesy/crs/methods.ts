// The projections that proj4 computes as PROJ does, and the parameters that it heeds for each.
import { quote } from "../../quoting.js";
import { DefinitionFault, type Parameters, type Projection } from "./definition.js";

export interface Method {
  /** Besides lon_0, x_0 and y_0. */
  readonly takes: readonly string[];
  /** x is proportional to longitude. */
  readonly isCylindrical?: true;
  /** PROJ puts the ellipsoid's latitudes on a sphere of its equatorial radius. */
  readonly isSpherical?: true;
  /** Far from its centre the formula folds back, so that two places would share a point of the map. */
  readonly folds?: true;
}

export const METHODS: Readonly<Record<string, Method>> = {
  aea: { takes: ["lat_0", "lat_1", "lat_2"] },
  aeqd: { takes: ["lat_0"] },
  bonne: { takes: ["lat_1"] },
  cass: { takes: ["lat_0", "hyperbolic"], folds: true },
  cea: { takes: ["lat_ts"], isCylindrical: true },
  col_urban: { takes: ["lat_0", "h_0"], folds: true },
  eck6: { takes: [], isSpherical: true },
  eqc: { takes: ["lat_0", "lat_ts"], isCylindrical: true, isSpherical: true },
  eqdc: { takes: ["lat_0", "lat_1", "lat_2"] },
  eqearth: { takes: [] },
  geos: { takes: ["h", "sweep"], folds: true },
  gnom: { takes: ["lat_0"], isSpherical: true, folds: true },
  krovak: { takes: ["lat_0", "k_0", "alpha"], folds: true },
  labrd: { takes: ["lat_0", "k_0", "azi"], folds: true },
  laea: { takes: ["lat_0"] },
  lcc: { takes: ["lat_0", "lat_1", "lat_2", "k_0"] },
  merc: { takes: ["lat_ts", "k_0"], isCylindrical: true },
  mill: { takes: [], isCylindrical: true, isSpherical: true },
  moll: { takes: [], isSpherical: true },
  nzmg: { takes: ["lat_0"], folds: true },
  omerc: {
    takes: [
      "lat_0",
      "k_0",
      "lonc",
      "alpha",
      "gamma",
      "no_uoff",
      "no_rot",
      "lat_1",
      "lon_1",
      "lat_2",
      "lon_2",
    ],
  },
  ortho: { takes: ["lat_0"], folds: true },
  poly: { takes: ["lat_0"] },
  robin: { takes: [], isSpherical: true },
  sinu: { takes: [] },
  somerc: { takes: ["lat_0", "k_0"], folds: true },
  stere: { takes: ["lat_0", "lat_ts", "k_0"] },
  sterea: { takes: ["lat_0", "k_0"] },
  tmerc: { takes: ["lat_0", "k_0"] },
  utm: { takes: ["zone", "south"] },
  vandg: { takes: [], isSpherical: true },
  webmerc: { takes: [], isCylindrical: true, isSpherical: true },
};

/** Flags that put any method on a sphere: that of the ellipsoid's area, or that of its equator. */
export const SPHERE_FLAGS = ["r_a", "sphere"];

/** The longitude that the formulas count from. */
export function centreDegOf({ method, parameters: { lon_0 = 0, lonc, lon_1 } }: Projection): number {
  return method === "omerc" ? (lonc ?? lon_1 ?? 0) : lon_0;
}

/** Values that change nothing, and that old definitions state whether the method takes them or not. */
const NEUTRAL: Parameters = { lat_0: 0, lat_ts: 0, lon_0: 0, k_0: 1, x_0: 0, y_0: 0 };
const KROVAK_AZIMUTH_DEG = 30.2881397527778;

export function methodNamed(name: string): Method {
  if (Object.hasOwn(METHODS, name)) return METHODS[name]!;
  throw new DefinitionFault(
    `the projection ${quote(name)} is not supported`,
    `Use one of ${Object.keys(METHODS).join(", ")}`,
  );
}

/** Refuses what proj4 would ignore, and states what PROJ assumes, so that equal projections look equal. */
export function checkedProjection(method: string, given: Parameters): Projection {
  const takes = [...methodNamed(method).takes, ...(method === "utm" ? [] : ["lon_0", "x_0", "y_0"])];
  for (const [name, value = NaN] of Object.entries(given)) {
    if (!takes.includes(name) && !SPHERE_FLAGS.includes(name) && value !== NEUTRAL[name])
      throw new DefinitionFault(`${method} has no parameter ${quote(name)}`, `Use only ${takes.join(", ")}`);
    if (name.startsWith("lat_") && Math.abs(value) > 90)
      throw new DefinitionFault(`${name} is ${value}°`, "Give a latitude from -90 to 90");
    if (name === "k_0" && value <= 0)
      throw new DefinitionFault(`the scale factor is ${value}`, "Give one above 0");
  }
  // At a pole the two stereographics are one, and the oblique formulas divide by zero.
  if (method === "sterea" && Math.abs(given.lat_0 ?? 0) === 90) return checkedProjection("stere", given);
  const all = completed(method, given);
  const parameters = Object.entries(all)
    .filter(([name, value]) => value !== NEUTRAL[name] || (method === "stere" && name === "lat_ts"))
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return { method: method === "utm" ? "tmerc" : method, parameters: Object.fromEntries(parameters) };
}

function completed(method: string, given: Parameters): Parameters {
  const { lat_0, lat_1, lat_2, lat_ts, k_0 = 1, alpha, zone = NaN } = given;
  const demand = (isMet: boolean, need: string): void => {
    if (!isMet) throw new DefinitionFault(`${method} needs ${need}`, "Correct its parameters");
  };
  switch (method) {
    case "utm":
      demand(Number.isInteger(zone) && zone >= 1 && zone <= 60, "a zone from 1 to 60");
      demand(!SPHERE_FLAGS.some((flag) => given[flag]), "an ellipsoid");
      return { lon_0: 6 * zone - 183, k_0: 0.9996, x_0: 500000, y_0: given.south ? 1e7 : 0 };
    case "lcc":
    case "aea":
    case "eqdc": {
      const isTangent = method === "lcc" && lat_2 === undefined;
      // PROJ's own tools disagree on what a missing lat_2 otherwise means.
      demand(!isTangent || (lat_0 ?? 0) === lat_1, "lat_2, unless lat_0 equals lat_1");
      const parallels = { lat_1: lat_1 ?? 0, lat_2: (isTangent ? lat_1 : lat_2) ?? 0 };
      demand(Math.abs(parallels.lat_1 + parallels.lat_2) > 1e-8, "standard parallels that are not opposite");
      return { ...given, ...parallels };
    }
    case "stere": {
      const { lat_ts: trueLatitudeDeg, ...others } = given;
      const isPolar = Math.abs(lat_0 ?? 0) === 90;
      demand(isPolar || !lat_ts, "lat_0 at a pole to go with lat_ts");
      if (!isPolar || trueLatitudeDeg === undefined || Math.abs(trueLatitudeDeg) === 90) return others;
      demand(k_0 === 1, "either lat_ts or a scale factor, not both");
      return { ...others, lat_ts: Math.sign(lat_0!) * Math.abs(trueLatitudeDeg) };
    }
    case "merc":
    case "cea":
    case "eqc":
      demand(Math.abs(lat_ts ?? 0) < 90, "lat_ts away from the poles");
      return lat_ts ? { ...given, k_0: 1 } : given;
    case "omerc":
      demand(!given.lon_0 || given.lon_0 === given.lonc, "lonc in place of lon_0");
      if (alpha !== undefined) return { lonc: 0, gamma: alpha, ...given };
      demand(
        given.gamma === undefined && !!lat_1 && lat_2 !== undefined,
        "alpha, or two points off the equator",
      );
      return { lon_1: 0, lon_2: 0, ...given };
    case "krovak":
      demand(Math.abs((alpha ?? KROVAK_AZIMUTH_DEG) - KROVAK_AZIMUTH_DEG) < 1e-6, "its usual azimuth");
      return { lat_0: 49.5, lon_0: 24 + 5 / 6, k_0: 0.9999, ...given, alpha: KROVAK_AZIMUTH_DEG };
    case "nzmg": {
      const fixed = { lat_0: -41, lon_0: 173, x_0: 2510000, y_0: 6023150 };
      const isUsual = Object.entries(fixed).every(
        ([name, value]) => Math.abs((given[name] ?? value) - value) < 1e-9,
      );
      demand(isUsual, "its usual origin");
      return fixed;
    }
    case "bonne":
      demand((lat_1 ?? 0) > 0, "lat_1 north of the equator");
      return given;
    case "labrd":
      demand(!!lat_0, "lat_0 off the equator");
      return given;
    case "geos":
      demand((given.h ?? 0) > 0, "the satellite's height h");
      return given;
    case "mill":
    case "vandg":
      return { r_a: 1, ...given };
    case "col_urban":
      return { h_0: 0, ...given };
    default:
      return given;
  }
}
