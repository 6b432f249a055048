import cors from "cors";
import { Router } from "express";
import type { JobQueue } from "../jobs/job-queue.js";
import { demandLogin } from "./access.js";
import type { AppFolder } from "./app-folder.js";
import { appRoutes } from "./app-routes.js";
import type { CallerFinder } from "./callers.js";
import { handleError } from "./http-error.js";
import { jobRoutes } from "./job-routes.js";
import { PrintDesk } from "./print-desk.js";
import { version2Routes } from "./version2-routes.js";

/** Where MapFish Print and its version 2 answer. One router serves them all, and so knows every job under each. */
export const PROTOCOL_PATHS = ["/print", "/sec/print", "/pdf"];

/** Version 2 clients put a whole request in the address, which counts as a header. */
export const MOST_HEADER_BYTES = 128 * 1024;

export function protocolRoutes(apps: AppFolder, queue: JobQueue, callerOf: CallerFinder): Router {
  const desk = new PrintDesk(apps, queue, callerOf);
  return Router()
    .use(
      cors({
        methods: ["GET", "POST", "DELETE", "HEAD", "OPTIONS"],
        maxAge: 86400,
        exposedHeaders: ["Content-Disposition", "X-Print-Warnings", "Retry-After"],
      }),
    )
    .use(async (request, response, next) => {
      // Errors quote what the caller sent, which a browser must not take for a page.
      response.set("X-Content-Type-Options", "nosniff");
      if (/\/sec\/print$/i.test(request.baseUrl))
        demandLogin(await callerOf(request), "all below /sec/print");
      next();
    })
    .use(appRoutes(desk), jobRoutes(desk), version2Routes(desk), handleError);
}
