// Each batch kernel with its input, its peer and its targets.
import {
  mercatorForwardAsync,
  mercatorInverseAsync,
  orthodromicDistancesAsync,
  trueScalesAsync,
} from "../src/kernels/geodesy-pool.js";
import {
  mercatorForward,
  mercatorInverse,
  orthodromicDistances,
  trueScales,
} from "../src/kernels/geodesy.js";
import { byProj4, distancesByGeographicLib, trueScalesByMath } from "./geodesy-peers.js";
import { seededRandom } from "./seeded-random.js";

export const ROWS = 500_000;
export const POOL_ROWS = 4_000_000;

type Batch = (rows: Float64Array) => Float64Array;

export interface Contest {
  readonly name: string;
  readonly randomRow: () => number[];
  readonly kernel: Batch;
  readonly pooled?: (rows: Float64Array) => Promise<Float64Array>;
  readonly peerName: string;
  readonly peer: Batch;
  readonly leastRatio: number;
  readonly mostDifference: number;
  readonly unit: string;
}

export function contests(): Contest[] {
  const random = seededRandom(1);
  const within = (limit: number): number => limit * (2 * random() - 1);
  const anyLatitude = (): number => (Math.asin(within(1)) * 180) / Math.PI;
  const nearlyAntipodal = (): number[] => {
    const [longitude, latitude] = [within(180), within(89)];
    return [longitude, latitude, longitude + 180 + within(1), within(1) - latitude];
  };
  const distances = {
    kernel: orthodromicDistances,
    peerName: "geographiclib-geodesic",
    peer: distancesByGeographicLib,
    mostDifference: 1e-6,
    unit: "m",
  };
  return [
    {
      ...distances,
      name: "orthodromicDistances",
      randomRow: () => [within(180), anyLatitude(), within(180), anyLatitude()],
      pooled: orthodromicDistancesAsync,
      leastRatio: 3,
    },
    { ...distances, name: "… within 1° of the antipode", randomRow: nearlyAntipodal, leastRatio: 1 },
    {
      name: "mercatorInverse",
      randomRow: () => [within(2e7), within(2e7)],
      kernel: mercatorInverse,
      pooled: mercatorInverseAsync,
      peerName: "proj4",
      peer: byProj4("EPSG:3857", "EPSG:4326"),
      leastRatio: 6,
      mostDifference: 1e-11,
      unit: "°",
    },
    {
      name: "mercatorForward",
      randomRow: () => [within(180), within(85)],
      kernel: mercatorForward,
      pooled: mercatorForwardAsync,
      peerName: "proj4",
      peer: byProj4("EPSG:4326", "EPSG:3857"),
      leastRatio: 6,
      // 1e-11° of the equator.
      mostDifference: 1.1e-6,
      unit: "m",
    },
    {
      name: "trueScales",
      randomRow: () => [
        within(180),
        within(85),
        10 ** (5 + within(2)),
        600 + within(500),
        600 + within(500),
        within(180),
      ],
      kernel: trueScales,
      pooled: trueScalesAsync,
      peerName: "the formulas in JavaScript",
      peer: trueScalesByMath,
      leastRatio: 1,
      mostDifference: 1e-6,
      unit: "in the denominator",
    },
  ];
}
