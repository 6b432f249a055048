import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import express from "express";
import { ClusterWorker } from "../jobs/cluster/cluster-worker.js";
import { logEnd, setLogLevel } from "../jobs/log.js";
import { packageFile } from "../package-root.js";
import { messageOf, serverError } from "../print-error.js";
import { AppFolder } from "../server/app-folder.js";
import { Metrics } from "../server/monitoring-metrics.js";
import { monitoringRoutes } from "../server/monitoring-routes.js";
import { stopOnSignal } from "./stop-signals.js";

export interface WorkerArguments {
  readonly redis: string;
  readonly apps?: string;
  readonly data: string;
  readonly monitorPort?: number;
  readonly host: string;
}

export async function runWorker(options: WorkerArguments): Promise<void> {
  const { redis, apps = packageFile("templates"), data, monitorPort, host } = options;
  setLogLevel("info");
  const folder = new AppFolder(apps);
  const metrics = new Metrics();
  const worker = new ClusterWorker(redis, {
    data,
    configPathOf: (app) => folder.configPath(app),
    onEnd(job) {
      logEnd(job);
      metrics.countEnd(job);
    },
  });
  stopOnSignal(() => worker.drain());

  let monitoring = "";
  if (monitorPort !== undefined) {
    const app = express().disable("x-powered-by").use(monitoringRoutes(worker, metrics));
    const server = createServer(app).listen(monitorPort, host);
    await once(server, "listening").catch(async (thrown: unknown) => {
      await worker.drain();
      throw serverError(
        `${host}:${monitorPort}`,
        `the worker cannot listen here (${messageOf(thrown)})`,
        "Choose another --monitor-port or --host",
      );
    });
    const { port } = server.address() as AddressInfo;
    monitoring = `, and its health is at http://${host.includes(":") ? `[${host}]` : host}:${port}/health`;
  }
  await worker.started();
  console.log(`truescale is waiting for jobs${monitoring}`);
}
