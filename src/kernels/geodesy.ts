import { loadKernels, type Address } from "./kernel-memory.js";

interface GeodesyKernels {
  orthodromicDistances(distances: Address, pairs: Address, count: number): void;
  mercatorInverse(points: Address, count: number): void;
}

/** Input of any length passes through one block that stays in the cache. */
const BLOCK_DOUBLES = 8192;

let loaded:
  (ReturnType<typeof loadKernels<GeodesyKernels>> & { input: Address; output: Address }) | undefined;

function kernels(): NonNullable<typeof loaded> {
  if (loaded) return loaded;
  const { call, memory } = loadKernels<GeodesyKernels>("geodesy");
  const [input, output] = [memory.allocate(BLOCK_DOUBLES * 8), memory.allocate(BLOCK_DOUBLES * 8)];
  return (loaded = { call, memory, input, output });
}

function checkRows(values: Float64Array, name: string, columns: readonly string[]): void {
  const layout = `${columns.join(", ")}, …`;
  if (Object.prototype.toString.call(values) !== "[object Float64Array]") {
    throw new TypeError(`${name} is not a Float64Array. Pass Float64Array.of(${layout}).`);
  }
  if (values.length % columns.length !== 0) {
    throw new RangeError(
      `${name} holds ${values.length} numbers. Give ${columns.length} for each row: ${layout}`,
    );
  }
}

/**
 * The shortest distances on the WGS 84 ellipsoid, within a micrometre.
 * Longitudes wrap. A row with NaN, or a latitude beyond ±90°, gives NaN.
 *
 * @param pairs lon1, lat1, lon2, lat2, … in degrees
 * @returns metres, one for each pair
 */
export function orthodromicDistances(pairs: Float64Array): Float64Array {
  checkRows(pairs, "pairs", ["lon1", "lat1", "lon2", "lat2"]);
  const { call, memory, input, output } = kernels();
  const metres = new Float64Array(pairs.length / 4);
  for (let start = 0; start < pairs.length; start += BLOCK_DOUBLES) {
    const block = pairs.subarray(start, start + BLOCK_DOUBLES);
    memory.doubles(input, block.length).set(block);
    call.orthodromicDistances(output, input, block.length / 4);
    metres.set(memory.doubles(output, block.length / 4), start / 4);
  }
  return metres;
}

/**
 * Web Mercator to longitude and latitude, within 1e-11 degrees.
 * Longitudes wrap into ±180°. A row with NaN gives NaN.
 *
 * @param points x, y, … in EPSG:3857
 * @returns lon, lat, … in degrees
 */
export function mercatorInverse(points: Float64Array): Float64Array {
  checkRows(points, "points", ["x", "y"]);
  const { call, memory, input } = kernels();
  const degrees = new Float64Array(points.length);
  for (let start = 0; start < points.length; start += BLOCK_DOUBLES) {
    const block = points.subarray(start, start + BLOCK_DOUBLES);
    memory.doubles(input, block.length).set(block);
    call.mercatorInverse(input, block.length / 2);
    degrees.set(memory.doubles(input, block.length), start);
  }
  return degrees;
}
