// The entry of each thread in the raster pool.
import { move, transferableSymbol, valueSymbol } from "piscina";
import { loadRasterKernels } from "../../kernels/raster.js";
import { outcomeOf } from "../../print-error.js";
import { buffersOf } from "../band-task.js";
import { discard } from "../discard.js";
import type { PoolTask } from "../pool.js";
import { paintBand } from "./band-painter.js";

const kernels = loadRasterKernels();

export default async function run({ task, cancelFlag }: PoolTask): Promise<unknown> {
  const outcome = await outcomeOf(() => paintBand(kernels, task, () => Atomics.load(cancelFlag, 0) !== 0));
  if ("failure" in outcome) discard(task.tileStore);
  return move({
    [valueSymbol]: outcome,
    [transferableSymbol]: "value" in outcome ? buffersOf(outcome.value) : [],
  });
}
