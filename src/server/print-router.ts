import { Router } from "express";
import { setLogLevel } from "../jobs/log.js";
import { openQueue } from "../jobs/open-queue.js";
import { AppFolder } from "./app-folder.js";
import { callerFinder, type LoginOptions } from "./callers.js";
import { Metrics } from "./monitoring-metrics.js";
import { monitoringRoutes } from "./monitoring-routes.js";
import { protocolRoutes } from "./protocol-routes.js";

export interface PrintRouterOptions extends LoginOptions {
  /** The folder that holds the print apps. Default: the apps that come with truescale. */
  readonly apps?: string;
  /** Where jobs and results are kept. Default: a temporary folder that goes with the process. */
  readonly data?: string;
  /** The URL of the Redis that a cluster shares. Default: jobs run on this machine. */
  readonly redis?: string;
}

export interface PrintRouter extends Router {
  /** /health, /ready and /metrics, to mount where probes look for them. */
  readonly monitoring: Router;
  /** Refuses new jobs and lets running ones end, while status and results are still answered. */
  drain(): Promise<void>;
  /** Drains, and then frees all that the router holds. */
  close(): Promise<void>;
}

/** The MapFish Print protocol, to mount in an Express app: `app.use("/print", printRouter())`. */
export function printRouter({ apps, data, redis, ...logins }: PrintRouterOptions = {}): PrintRouter {
  const folder = new AppFolder(apps);
  const callerOf = callerFinder(logins);
  setLogLevel();
  const metrics = new Metrics();
  const onEnd = metrics.logAndCountEnd;
  const queue = openQueue({ data, configPathOf: (app) => folder.configPath(app), onEnd }, redis);
  let draining: Promise<void> | undefined;
  const drain = (): Promise<void> => (draining ??= queue.drain());
  return Object.assign(Router().use(metrics.countAnswer, protocolRoutes(folder, queue, callerOf)), {
    monitoring: monitoringRoutes(queue, metrics),
    drain,
    close: () => drain().then(() => queue.close()),
  });
}
