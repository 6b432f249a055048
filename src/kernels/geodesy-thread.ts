// The entry of a thread in the geodesy pool.
import { move } from "piscina";
import { runKernelInto, type KernelName } from "./row-kernels.js";

export interface ChunkTask {
  readonly name: KernelName;
  /** Moved to the thread. Its whole buffer is moved back, with the results at its start. */
  readonly rows: Float64Array<ArrayBuffer>;
}

export default function runChunk({ name, rows }: ChunkTask): unknown {
  runKernelInto(rows, name, rows);
  return move(rows.buffer);
}
