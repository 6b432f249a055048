// Runs the geodesy module's kernels, which all turn rows of doubles into rows of doubles.
import { types } from "node:util";
import { loadKernels, type Address } from "./kernel-memory.js";

const LON_LAT = ["lon", "lat"];

/** What each kernel's argument is called, its columns, and how many results a row gives. */
export const ROW_LAYOUTS = {
  orthodromicDistances: { argument: "pairs", columns: ["lon1", "lat1", "lon2", "lat2"], results: 1 },
  mercatorInverse: { argument: "points", columns: ["x", "y"], results: 2 },
  mercatorForward: { argument: "points", columns: LON_LAT, results: 2 },
  mercatorForwardUnwrapped: { argument: "points", columns: LON_LAT, results: 2 },
  trueScales: {
    argument: "views",
    columns: [...LON_LAT, "denominator", "widthMm", "heightMm", "rotationDeg"],
    results: 4,
  },
} as const;

export type KernelName = keyof typeof ROW_LAYOUTS;

/** Input of any length passes through one block that stays in the cache. Every layout divides it into pairs of rows. */
const BLOCK_DOUBLES = 24 * 128;
/** Up to here a loop copies faster than a view can be made. */
const MOST_LOOPED_DOUBLES = 64;

interface Workspace {
  readonly call: Record<KernelName, (results: Address, rows: Address, count: number) => void>;
  readonly input: Float64Array;
  readonly output: Float64Array;
}

let workspace: Workspace | undefined;

function createWorkspace(): Workspace {
  const { call, memory } = loadKernels<Workspace["call"]>("geodesy");
  const [input, output] = [memory.allocate(BLOCK_DOUBLES * 8), memory.allocate(BLOCK_DOUBLES * 8)];
  // Nothing is allocated after this, so the views last.
  return { call, input: memory.doubles(input, BLOCK_DOUBLES), output: memory.doubles(output, BLOCK_DOUBLES) };
}

/** Throws unless `rows` is whole rows for the kernel. */
export function countRows(name: KernelName, rows: Float64Array): number {
  const { argument, columns } = ROW_LAYOUTS[name];
  // Arrays from another realm fail the quick test.
  if (!(rows instanceof Float64Array) && !types.isFloat64Array(rows)) {
    throw new TypeError(`${argument} is not a Float64Array. Pass Float64Array.of(${columns.join(", ")}, …).`);
  }
  if (rows.length % columns.length !== 0) {
    throw new RangeError(
      `${argument} holds ${rows.length} numbers. Give ${columns.length} for each row: ${columns.join(", ")}, …`,
    );
  }
  return rows.length / columns.length;
}

export function runKernel(name: KernelName, rows: Float64Array): Float64Array {
  const results = new Float64Array(countRows(name, rows) * ROW_LAYOUTS[name].results);
  runKernelInto(results, name, rows);
  return results;
}

/** `results` may be `rows` itself, since no kernel gives more numbers than it takes. */
export function runKernelInto(results: Float64Array, name: KernelName, rows: Float64Array): void {
  const { call, input, output } = (workspace ??= createWorkspace());
  const layout = ROW_LAYOUTS[name];
  for (let start = 0, written = 0; start < rows.length; start += BLOCK_DOUBLES) {
    const doubles = Math.min(BLOCK_DOUBLES, rows.length - start);
    const count = doubles / layout.columns.length;
    copy(input, 0, rows, start, doubles);
    call[name](output.byteOffset, input.byteOffset, count);
    copy(results, written, output, 0, count * layout.results);
    written += count * layout.results;
  }
}

function copy(to: Float64Array, toIndex: number, from: Float64Array, fromIndex: number, count: number): void {
  if (count > MOST_LOOPED_DOUBLES) to.set(from.subarray(fromIndex, fromIndex + count), toIndex);
  else for (let index = 0; index < count; index++) to[toIndex + index] = from[fromIndex + index]!;
}
