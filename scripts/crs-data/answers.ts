import type { AreaOfUse } from "../../src/geodesy/crs/definition.js";
import type { Pair } from "../../test/support/crs-misses.js";

/** What test/oracles/ask-proj.py says of a system. A place that PROJ cannot reach is a pair of nulls. */
export type Answer = { code: string; name: string } & ({ horizontal: string } | { type: string } | Described);

export interface Described {
  code: string;
  name: string;
  area: AreaOfUse;
  axes: [first: [direction: string, name: string], second: [direction: string, name: string]];
  unit: [name: string, metresOrRadians: number];
  method: string | null;
  base: {
    code: string | null;
    datum: string;
    radiusM: number;
    polarRadiusM: number;
    meridianRad: number;
    unitRad: number;
    isNorthFirst: boolean;
  };
  proj?: string;
  shift?: { name: string; accuracyM: number; pipeline: string };
  /** Longitudes and latitudes across the area. */
  points: Pair[];
  /** The points, taken as degrees on the system's own datum, in its coordinates. */
  projected?: Pair[];
  /** The points, taken as WGS 84, in its coordinates. */
  fromWgs84: Pair[];
  /** Where `projected` lies in WGS 84, by the one shift chosen for the system. */
  wgs84LatLon: Pair[];
  /** The same by cs2cs, which chooses a shift for each point. Null where it has none. */
  cs2csLatLon: (Pair | null)[] | null;
}
