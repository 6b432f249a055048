import { isSameSystem, reproject, type Crs } from "../../geodesy/crs.js";
import type { Coordinates, Feature, Geometry } from "./feature.js";

/** Far beyond the Earth in any unit, and far from overflow at any scale. */
const LARGEST_COORDINATE = 1e15;

/** False of NaN. */
export function isCoordinate(value: number): boolean {
  return Math.abs(value) <= LARGEST_COORDINATE;
}

/** Gathers the parts of one feature after another, and mends what writers leave unfinished. */
export class GeometryBuilder {
  readonly #points: Coordinates[] = [];
  readonly #lines: Coordinates[] = [];
  readonly #polygons: Coordinates[][] = [];
  /** That of the first part. A feature has one system, so later parts are brought into it. */
  #crs: Crs | undefined;
  readonly #refuse: (problem: string, fix: string) => Error;

  constructor(refuse: (problem: string, fix: string) => Error) {
    this.#refuse = refuse;
  }

  addPoint(point: number[], crs: Crs): void {
    this.#points.push(this.#inOwnSystem(point, crs));
  }

  addLine(line: number[], crs: Crs): void {
    if (line.length > 0) this.#lines.push(this.#inOwnSystem(line.length > 2 ? line : closed(line), crs));
  }

  addPolygon(rings: readonly number[][], crs: Crs): void {
    const present = rings.filter((ring) => ring.length > 0);
    if (present.length > 0) this.#polygons.push(present.map((ring) => this.#inOwnSystem(closed(ring), crs)));
  }

  /** What was added since the last call. `emptyCrs` is for a feature with no parts. */
  take(emptyCrs: Crs): Pick<Feature, "geometry" | "crs"> {
    // Lists that grew by pushing have room for 17 items, and these copies have none to spare.
    const geometry = {
      points: this.#points.splice(0),
      lines: this.#lines.splice(0),
      polygons: this.#polygons.splice(0),
    };
    const spot = collapsedSpot(geometry);
    if (spot) geometry.points.push(spot);
    const crs = this.#crs ?? emptyCrs;
    this.#crs = undefined;
    return { geometry, crs };
  }

  #inOwnSystem(part: number[], crs: Crs): Coordinates {
    const own = (this.#crs ??= crs);
    if (own === crs || isSameSystem(own, crs)) return part;
    const converted = reproject(Float64Array.from(part), crs, own);
    if (converted.every(isCoordinate)) return converted;
    throw this.#refuse(
      `a part in ${crs.code} has no place in ${own.code}, which the rest of the geometry is in`,
      "Check its coordinates and their order",
    );
  }
}

function closed(ring: number[]): number[] {
  const isClosed = ring.length > 2 && ring[0] === ring[ring.length - 2] && ring[1] === ring[ring.length - 1];
  return isClosed ? ring : ring.concat(ring[0]!, ring[1]!);
}

/** Lines and polygons that are all one spot have no centroid, so they need a point to keep their symbol and label. */
function collapsedSpot({ points, lines, polygons }: Geometry): Coordinates | undefined {
  const first = lines[0] ?? polygons[0]?.[0];
  if (!first || points.length > 0 || !staysAt(first, first)) return undefined;
  return [...lines, ...polygons.flat()].every((part) => staysAt(first, part))
    ? [first[0]!, first[1]!]
    : undefined;
}

function staysAt(spot: Coordinates, part: Coordinates): boolean {
  for (let index = 0; index < part.length; index++) if (part[index] !== spot[index % 2]) return false;
  return true;
}
