import type { Router } from "express";
import type { Job } from "../jobs/job.js";
import { openQueue } from "../jobs/open-queue.js";
import { PrintError } from "../print-error.js";
import { packageFile } from "../package-root.js";
import { printable } from "../quoting.js";
import { AppFolder } from "./app-folder.js";
import { callerFinder, type LoginOptions } from "./callers.js";
import { protocolRoutes } from "./protocol-routes.js";

export interface PrintRouterOptions extends LoginOptions {
  /** The folder that holds the print apps. Default: the apps that come with truescale. */
  readonly apps?: string;
  /** Where results wait to be downloaded. Default: the system's temporary folder. */
  readonly data?: string;
  /** The URL of the Redis that a cluster shares. Default: jobs run on this machine. */
  readonly redis?: string;
}

export interface PrintRouter extends Router {
  /** Refuses new jobs, lets running ones end, and then frees all that the router holds. */
  close(): Promise<void>;
}

/** The MapFish Print protocol, to mount in an Express app: `app.use("/print", printRouter())`. */
export function printRouter({
  apps = packageFile("templates"),
  data,
  redis,
  ...logins
}: PrintRouterOptions = {}): PrintRouter {
  const folder = new AppFolder(apps);
  const callerOf = callerFinder(logins);
  const queue = openQueue({ data, configPathOf: (app) => folder.configPath(app), onEnd: logProblems }, redis);
  const router = protocolRoutes(folder, queue, callerOf);
  return Object.assign(router, { close: () => queue.drain().then(() => queue.close()) });
}

function logProblems({ ref, state }: Job): void {
  if (state.status === "error")
    console.error(`error: job ${ref}: ${printable(new PrintError(state.failure).message)}`);
  if (state.status !== "finished") return;
  for (const warning of state.result.warnings) console.error(`warning: job ${ref}: ${printable(warning)}`);
}
