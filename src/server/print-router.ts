import cors from "cors";
import { Router } from "express";
import type { Job } from "../jobs/job.js";
import { openQueue } from "../jobs/open-queue.js";
import { PrintError } from "../print-error.js";
import { packageFile } from "../package-root.js";
import { printable } from "../quoting.js";
import { AppFolder } from "./app-folder.js";
import { appRoutes } from "./app-routes.js";
import { handleError } from "./http-error.js";
import { jobRoutes } from "./job-routes.js";

export interface PrintRouterOptions {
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
}: PrintRouterOptions = {}): PrintRouter {
  const folder = new AppFolder(apps);
  const queue = openQueue({ data, configPathOf: (app) => folder.configPath(app), onEnd: logProblems }, redis);
  const router = Router()
    .use(
      cors({
        methods: ["GET", "POST", "DELETE", "HEAD", "OPTIONS"],
        maxAge: 86400,
        exposedHeaders: ["Content-Disposition", "X-Print-Warnings"],
      }),
    )
    .use((_request, response, next) => {
      // Errors quote what the caller sent, which a browser must not take for a page.
      response.set("X-Content-Type-Options", "nosniff");
      next();
    })
    .use(appRoutes(folder), jobRoutes(folder, queue), handleError);
  return Object.assign(router, { close: () => queue.drain().then(() => queue.close()) });
}

function logProblems({ ref, state }: Job): void {
  if (state.status === "error")
    console.error(`error: job ${ref}: ${printable(new PrintError(state.failure).message)}`);
  if (state.status !== "finished") return;
  for (const warning of state.result.warnings) console.error(`warning: job ${ref}: ${printable(warning)}`);
}
