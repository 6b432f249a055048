// The batch kernels beside the libraries that do the same in JavaScript, on one core.
import geographiclib from "geographiclib-geodesic";
import proj4 from "proj4";
import { mercatorInverse, orthodromicDistances } from "../src/kernels/geodesy.js";
import { secondsFor } from "./measure.js";
import { seededRandom } from "./seeded-random.js";

const ROWS = 500_000;

function compare(
  ours: () => Float64Array,
  peer: () => Float64Array,
  peerName: string,
  unit: string,
): Record<string, string | number> {
  const [ourSeconds, peerSeconds] = [secondsFor(ours), secondsFor(peer, 3)];
  const expected = peer();
  const worst = ours().reduce((most, value, index) => Math.max(most, Math.abs(value - expected[index]!)), 0);
  const rate = (seconds: number): number => Number((ROWS / seconds / 1e6).toPrecision(3));
  return {
    "million/s": rate(ourSeconds),
    peer: peerName,
    "peer million/s": rate(peerSeconds),
    ratio: Number((peerSeconds / ourSeconds).toFixed(1)),
    "largest difference": `${worst.toExponential(1)} ${unit}`,
  };
}

export function benchGeodesy(): void {
  const random = seededRandom(1);
  const signed = (): number => 2 * random() - 1;
  const pairs = Float64Array.from({ length: 4 * ROWS }, (_, index) =>
    index % 2 === 0 ? 180 * signed() : (Math.asin(signed()) * 180) / Math.PI,
  );
  const points = Float64Array.from({ length: 2 * ROWS }, () => 2e7 * signed());

  const { WGS84, DISTANCE } = geographiclib.Geodesic;
  const peerDistances = (): Float64Array =>
    new Float64Array(ROWS).map(
      (_, row) =>
        WGS84.Inverse(
          pairs[4 * row + 1]!,
          pairs[4 * row]!,
          pairs[4 * row + 3]!,
          pairs[4 * row + 2]!,
          DISTANCE,
        ).s12!,
    );
  const converter = proj4("EPSG:3857", "EPSG:4326");
  const peerInverse = (): Float64Array => {
    const degrees = new Float64Array(2 * ROWS);
    for (let index = 0; index < degrees.length; index += 2) {
      const { x, y } = converter.forward({ x: points[index]!, y: points[index + 1]! });
      degrees[index] = x;
      degrees[index + 1] = y;
    }
    return degrees;
  };

  console.log(`Kernels on ${ROWS} random rows, one core`);
  console.table({
    orthodromicDistances: compare(
      () => orthodromicDistances(pairs),
      peerDistances,
      "geographiclib-geodesic",
      "m",
    ),
    mercatorInverse: compare(() => mercatorInverse(points), peerInverse, "proj4", "degrees"),
  });
}
