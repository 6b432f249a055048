// What a code, a PROJ string and WKT all come down to.
import type { Ellipsoid } from "../crs.js";
import type { HelmertParameters } from "./helmert.js";
import type { Grid } from "./ntv2.js";

export const WGS84: Ellipsoid = { equatorialRadiusM: 6378137, flattening: 1 / 298.257223563 };

/** MapFish Print's degree, a 360th of a mean circumference. Its scales and tile levels depend on it. */
export const NOMINAL_METRES_PER_DEGREE = 40041470 / 360;

/** The poles lie at infinity. This keeps Antarctica a polygon, closed far off any sheet. */
export const FARTHEST_MERCATOR_LATITUDE_DEG = 89.9999;

/** In degrees from Greenwich. Across the antimeridian, west is greater than east. */
export type AreaOfUse = readonly [west: number, south: number, east: number, north: number];

/** The way from a datum to WGS 84. */
export type Shift = { readonly accuracyM?: number } & (
  | { readonly kind: "none" }
  | { readonly kind: "unknown" }
  | { readonly kind: "helmert"; readonly parameters: HelmertParameters }
  | { readonly kind: "grids"; readonly grids: readonly Grid[]; readonly isNoneOutside: boolean }
);

export interface Datum {
  readonly name: string;
  readonly identity: string;
  readonly ellipsoid: Ellipsoid;
  readonly shift: Shift;
  /** The listed system of degrees from Greenwich on this datum, if there is one. */
  readonly geographic?: { readonly code: string; readonly isNorthFirst: boolean };
}

export const WGS84_DATUM: Datum = {
  name: "World Geodetic System 1984",
  identity: "worldgeodeticsystem1984",
  ellipsoid: WGS84,
  shift: { kind: "none", accuracyM: 0 },
  geographic: { code: "EPSG:4326", isNorthFirst: true },
};

/** By PROJ's names, in degrees and metres. A flag is 1. */
export type Parameters = Readonly<Partial<Record<string, number>>>;

export interface Projection {
  /** PROJ's name, such as tmerc. */
  readonly method: string;
  readonly parameters: Parameters;
}

/** The directions of the first and second coordinate. All others would mirror the map. */
const AXES = ["en", "ne", "ws", "sw"] as const;
export type Axes = (typeof AXES)[number];

export interface Definition {
  /** Only where an authority lists the system. */
  readonly code?: string;
  /** The axes that go with the code. A spelling may state others. */
  readonly codeAxes?: Axes;
  readonly name?: string;
  readonly areaOfUse?: AreaOfUse;
  readonly datum: Datum;
  readonly primeMeridianDeg: number;
  /** Undefined for longitude and latitude. */
  readonly projection?: Projection;
  /** In metres, or without a projection in degrees. */
  readonly unitSize: number;
  readonly axes: Axes;
}

/** What is wrong with a definition. Whoever knows its place makes a PrintError of it. */
export class DefinitionFault extends Error {
  constructor(
    readonly problem: string,
    readonly fix: string,
  ) {
    super(problem);
  }
}

export function checkedAxes(directions: string): Axes {
  const axes = AXES.find((candidate) => candidate === directions);
  if (axes) return axes;
  throw new DefinitionFault(
    /^([ew][ns]|[ns][ew])$/.test(directions)
      ? "its axes would mirror the map"
      : "its axes do not run along the compass points",
    "Use axes that point east and north, or west and south",
  );
}

/** Round a pole both axes point north, or both south, and only their names tell which is which. */
export function axesOf(first: readonly [direction: string, name: string], secondDirection: string): Axes {
  const [one, other] = [first[0], secondDirection].map((direction) =>
    /^(north|south|east|west)$/i.test(direction) ? direction.charAt(0).toLowerCase() : "?",
  );
  if (one === other && (one === "n" || one === "s"))
    return /^northing|^\(?n\)?$/i.test(first[1]) ? "ne" : "en";
  return checkedAxes(`${one}${other}`);
}

export function isNorthFirst(axes: Axes): boolean {
  return axes === "ne" || axes === "sw";
}

export function withAxisOrder(definition: Definition, northFirst: boolean): Definition {
  if (isNorthFirst(definition.axes) === northFirst) return definition;
  return { ...definition, axes: checkedAxes([...definition.axes].reverse().join("")) };
}

/** The same for `D_OSGB_1936` and `OSGB 1936`. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/^d_|\sensemble$|[^a-z\d+]/g, "");
}

/** Within ±180°, either of which stays as it is, even if rounding has pushed it a little over. */
export function wrappedDeg(longitudeDeg: number): number {
  return Math.abs(longitudeDeg) <= 180 + 1e-11
    ? longitudeDeg
    : longitudeDeg - 360 * Math.round(longitudeDeg / 360);
}

/** Changes x, y, … in place. */
export type Step = (points: Float64Array) => void;

export interface TwoWays {
  readonly forward: Step;
  readonly inverse: Step;
}
