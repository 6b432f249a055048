import { availableParallelism, cpus } from "node:os";
import { benchGeodesy } from "./geodesy.js";
import { benchRasterKernels } from "./raster-kernels.js";
import { benchReport } from "./report.js";
import { overManyJobs } from "./service/endurance.js";
import { behindAtlases, underLargeJobs } from "./service/load.js";
import { SHEET_PARTS } from "./sheets/sheets.js";
import { staged } from "./sheets/staging.js";
import { benchVectors } from "./vectors.js";

/** Each says whether it met its targets. */
const PARTS = new Map<string, () => Promise<boolean>>([
  ["geodesy", benchGeodesy],
  ["kernels", benchRasterKernels],
  ...Object.entries(SHEET_PARTS).map(([name, run]) => [name, staged(run)] as const),
  ["vectors", benchVectors],
  ["report", benchReport],
  ["load", staged(underLargeJobs)],
  ["fairness", staged(behindAtlases)],
  ["endurance", staged(overManyJobs)],
]);

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !PARTS.has(name));
if (unknown !== undefined) {
  console.error(`The benchmark has no part "${unknown}". Name any of: ${[...PARTS.keys()].join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}\n`);
for (const [name, run] of PARTS) {
  if ((asked.length === 0 || asked.includes(name)) && !(await run())) process.exitCode = 1;
}
