// Reads what callers hand to the calculator. Callers in plain JavaScript can hand it anything.
import { inspect } from "node:util";

/** In degrees. */
export interface GeographicPoint {
  readonly longitude: number;
  readonly latitude: number;
}

/** Two coordinates in a calculator's CRS, in the order of its axes. */
export type Position = [first: number, second: number];

/** In an array the longitude comes first, and a height after the latitude is ignored. */
export type GeographicPointLike =
  | GeographicPoint
  | { readonly lon: number; readonly lat: number }
  | { readonly lng: number; readonly lat: number }
  | PositionLike;

/** `x` is the first coordinate and `y` the second, whichever way their axes point. */
export type PositionLike = ArrayLike<number> | { readonly x: number; readonly y: number };

export type GeographicPointArguments = [longitude: number, latitude: number] | [point: GeographicPointLike];
export type PositionArguments = [first: number, second: number] | [position: PositionLike];

type Names = readonly [string, string];

const POSITION_NAMES: readonly Names[] = [["x", "y"]];
const POINT_NAMES: readonly Names[] = [
  ["longitude", "latitude"],
  ["lon", "lat"],
  ["lng", "lat"],
  ...POSITION_NAMES,
];

/** Unlike JSON, it tells NaN from null. */
export function show(value: unknown): string {
  return inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 5, maxStringLength: 80 });
}

export function readNumber(value: unknown, place: string, name: string, fix: string): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  const Fault = typeof value === "number" ? RangeError : TypeError;
  throw new Fault(`${place}: the ${name} is ${show(value)}, not a finite number. ${fix}.`);
}

export function readLatitude(value: unknown, place: string, hint = ""): number {
  const fix = `Give degrees from -90 to 90${hint}`;
  const latitude = readNumber(value, place, "latitude", fix);
  if (Math.abs(latitude) > 90)
    throw new RangeError(`${place}: the latitude ${latitude} is out of range. ${fix}.`);
  return latitude;
}

/** Into −180 to 180. Both ends keep their side. */
export function wrapDegrees(degrees: number): number {
  const rest = degrees % 360;
  // Adding 0 turns −0 into 0.
  return rest + (Math.abs(rest) > 180 ? -360 * Math.sign(rest) : 0);
}

export function readGeographicPoint(given: GeographicPointArguments, place: string): GeographicPoint {
  const [longitude, latitude] = readPair(given, POINT_NAMES, place);
  return {
    longitude: wrapDegrees(readNumber(longitude, place, "longitude", "Give degrees east")),
    latitude: readLatitude(latitude, place, ", after the longitude"),
  };
}

export function readPosition(given: PositionArguments, place: string): Position {
  const [first, second] = readPair(given, POSITION_NAMES, place);
  const fix = "Give two numbers in the units of the calculator's CRS";
  return [
    readNumber(first, place, "first coordinate", fix),
    readNumber(second, place, "second coordinate", fix),
  ];
}

function readPair(given: readonly unknown[], spellings: readonly Names[], place: string): [unknown, unknown] {
  const [point, second] = given;
  if (typeof point !== "object" || point === null) return [point, second];
  const fields = point as Record<string, unknown>;
  if (fields.length === 2 || fields.length === 3) return [fields[0], fields[1]];
  const names = spellings.find((pair) => pair.every((name) => name in point));
  if (names) return [fields[names[0]], fields[names[1]]];
  throw new TypeError(
    `${place}: ${show(point)} is not a point. Give two numbers, an array of two, or { ${spellings[0]!.join(", ")} }.`,
  );
}
