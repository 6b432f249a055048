// An ellipsoid as callers give it and get it back.
import { readNumber, show } from "./arguments.js";

/** The axes are in metres. A sphere has a flattening of 0, and an infinite inverse flattening. */
export interface Ellipsoid {
  readonly semiMajorAxis: number;
  readonly semiMinorAxis: number;
  readonly flattening: number;
  readonly inverseFlattening: number;
}

/** A size and one measure of shape, in words or in PROJ's letters. A size alone is a sphere. */
export type EllipsoidLike = (
  | ({ readonly semiMajorAxis: number } & Partial<Ellipsoid>)
  | { readonly a: number; readonly b?: number; readonly f?: number; readonly rf?: number }
  | { readonly radius: number }
) & { readonly name?: string };

const SIZE_NAMES = ["semiMajorAxis", "a", "radius"];

/** WKT writes a sphere's inverse flattening as 0. */
const fromInverse = (inverse: number): number => (inverse === 0 ? 0 : 1 / inverse);
const fromMinorAxis = (minorM: number, majorM: number): number => (majorM - minorM) / majorM;
/** The most exact first. */
const FLATTENING_FROM: Readonly<Record<string, (value: number, majorM: number) => number>> = {
  flattening: (flattening) => flattening,
  f: (flattening) => flattening,
  inverseFlattening: fromInverse,
  rf: fromInverse,
  semiMinorAxis: fromMinorAxis,
  b: fromMinorAxis,
};

/** The engine sums series in the flattening, which are decimetres off here and soon useless beyond. */
const MOST_FLATTENING = 0.2;
/** Leaves room for an axis of the Earth that is rounded to the metre. */
const MOST_DISAGREEMENT = 1e-7;

export function describeEllipsoid(semiMajorAxis: number, flattening: number): Ellipsoid {
  const semiMinorAxis = semiMajorAxis * (1 - flattening);
  return Object.freeze({ semiMajorAxis, semiMinorAxis, flattening, inverseFlattening: 1 / flattening });
}

export function readEllipsoid(given: object, place: string): Ellipsoid {
  const fields = given as Record<string, unknown>;
  const fix = "Give semiMajorAxis in metres, with one of flattening, inverseFlattening and semiMinorAxis";
  const [sizeName, ...otherSizes] = SIZE_NAMES.filter((name) => fields[name] !== undefined);
  const shapeNames = Object.keys(FLATTENING_FROM).filter((name) => fields[name] !== undefined);
  // A misspelt flattening must not make a sphere.
  const isSizeAlone = Object.keys(given).every((name) => name === sizeName || name === "name");
  if (!sizeName || otherSizes.length > 0 || (shapeNames.length === 0 && !isSizeAlone))
    throw new TypeError(`${place}: ${show(given)} is not an ellipsoid. ${fix}.`);

  const majorM = readNumber(fields[sizeName], place, sizeName, fix);
  if (majorM <= 0) throw new RangeError(`${place}: the ${sizeName} ${majorM} is not above 0. ${fix}.`);
  const [flattening = 0, ...others] = shapeNames.map((name) => {
    const value = fields[name] === Infinity ? Infinity : readNumber(fields[name], place, name, fix);
    return FLATTENING_FROM[name]!(value, majorM);
  });
  if (Math.abs(flattening) > MOST_FLATTENING) {
    throw new RangeError(
      `${place}: a flattening of ${flattening} is out of range. Give one from -${MOST_FLATTENING} to ${MOST_FLATTENING}; the Earth's is about 1 / 298.`,
    );
  }
  if (others.some((other) => Math.abs(other - flattening) > MOST_DISAGREEMENT))
    throw new RangeError(`${place}: ${shapeNames.join(" and ")} describe different ellipsoids. ${fix}.`);
  return describeEllipsoid(majorM, flattening);
}
