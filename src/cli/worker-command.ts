import { createServer } from "node:http";
import express from "express";
import { ClusterWorker } from "../jobs/cluster/cluster-worker.js";
import { setLogLevel } from "../jobs/log.js";
import { AppFolder } from "../server/app-folder.js";
import { Metrics } from "../server/monitoring-metrics.js";
import { monitoringRoutes } from "../server/monitoring-routes.js";
import { listen } from "./listen.js";
import { stopOnSignal } from "./stop-signals.js";

export interface WorkerArguments {
  readonly redis: string;
  readonly apps?: string;
  readonly data: string;
  readonly monitorPort?: number;
  readonly host: string;
}

export async function runWorker(options: WorkerArguments): Promise<void> {
  const { redis, apps, data, monitorPort, host } = options;
  setLogLevel("info");
  const folder = new AppFolder(apps);
  const metrics = new Metrics();
  const worker = new ClusterWorker(redis, {
    data,
    configPathOf: (app) => folder.configPath(app),
    onEnd: metrics.logAndCountEnd,
  });
  stopOnSignal(() => worker.drain());

  let monitoring = "";
  if (monitorPort !== undefined) {
    const app = express().disable("x-powered-by").use(monitoringRoutes(worker, metrics));
    const origin = await listen(createServer(app), host, monitorPort, "--monitor-port").catch(
      async (thrown: unknown) => {
        await worker.drain();
        throw thrown;
      },
    );
    monitoring = `, and its health is at ${origin}/health`;
  }
  await worker.started();
  console.log(`truescale is waiting for jobs${monitoring}`);
}
