import { tmpdir } from "node:os";
import cors from "cors";
import { Router } from "express";
import { JobQueue, type Job } from "../jobs/job-queue.js";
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
}

/** The MapFish Print protocol, to mount in an Express app: `app.use("/print", printRouter())`. */
export function printRouter({
  apps = packageFile("templates"),
  data = tmpdir(),
}: PrintRouterOptions = {}): Router {
  const folder = new AppFolder(apps);
  return Router()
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
    .use(appRoutes(folder), jobRoutes(folder, new JobQueue(data, logProblems)), handleError);
}

function logProblems({ ref, state }: Job): void {
  if (state.status === "error") console.error(`error: job ${ref}: ${printable(state.error.message)}`);
  if (state.status !== "finished") return;
  for (const warning of state.result.warnings) console.error(`warning: job ${ref}: ${printable(warning)}`);
}
