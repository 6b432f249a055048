import workerThreads from "node:worker_threads";
import type * as Geotiff from "geotiff";

export function loadGeotiff(): Promise<typeof Geotiff> {
  // Its dependency web-worker throws while it loads in a thread that was started without workerData.
  (workerThreads as { workerData?: unknown }).workerData ??= {};
  return import("geotiff");
}
