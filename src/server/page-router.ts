import { posix } from "node:path";
import express, { Router } from "express";
import { z } from "zod";
import { currentApp } from "../app/config/app-cache.js";
import { answerFrameQuery } from "../app/frame-query.js";
import { requestReading } from "../app/request.js";
import { packageFile } from "../package-root.js";
import { read } from "../schema-reading.js";
import { demandReferer, demandRoles, rolesNeededFor, visibleTo } from "./access.js";
import { AppFolder } from "./app-folder.js";
import { callerFinder, type LoginOptions } from "./callers.js";
import { handleError, NOT_CACHED } from "./http-error.js";
import { changeEvents } from "./page-events.js";

export interface PageOptions extends LoginOptions {
  readonly apps?: string;
  /** Where results wait. A change there is no change of an app. */
  readonly data?: string;
  /** Whether the page hears of changes to the apps' files. */
  readonly watch?: boolean;
}

/** Code and styles are the page's own. Only pictures and capabilities come from the map servers that a request names. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data: blob: http: https:",
  "connect-src 'self' http: https:",
  "frame-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'self'",
].join("; ");

const frameQuerySchema = z.object({
  app: z.string(),
  layout: z.string(),
  attribute: z.string(),
  map: z.record(z.string(), z.unknown()),
  moveTo: z.array(z.number()).length(2).optional(),
});

/** The page at `/`, and under `/page` what it needs besides the protocol, which it expects at `/print`. */
export function pageRouter({ apps, data, watch = false, ...logins }: PageOptions): Router {
  const folder = new AppFolder(apps);
  const callerOf = callerFinder(logins);
  const router = Router();

  router.get("/", ({ originalUrl }, response) => {
    // Under a prefix, relative addresses need the slash.
    const path = originalUrl.split("?")[0]!;
    if (!path.endsWith("/")) return response.redirect(`./${posix.basename(path)}/`);
    response.set({
      "Content-Security-Policy": CONTENT_SECURITY_POLICY,
      "Referrer-Policy": "strict-origin",
      "X-Content-Type-Options": "nosniff",
    });
    response.sendFile("index.html", { root: packageFile("dist", "web") });
  });

  router.use("/page", (_request, response, next) => {
    response.set("X-Content-Type-Options", "nosniff");
    next();
  });
  router.use("/page", express.static(packageFile("dist", "web"), { index: false, redirect: false }));
  // The package's own data, whatever apps are served: theirs are not public.
  router.use(
    "/page/sample",
    express.static(packageFile("templates", "default", "data"), { redirect: false }),
  );

  router.post("/page/frame", express.json({ limit: "4mb" }), async (request, response) => {
    const { moveTo, ...query } = read(frameQuerySchema, request.body ?? {}, requestReading(false));
    const app = await currentApp(await folder.configPath(query.app));
    const caller = await callerOf(request);
    await demandReferer(request, app);
    demandRoles(caller, rolesNeededFor(app, app.layouts.get(query.layout)), "this layout");
    const answer = answerFrameQuery(visibleTo(caller, app), {
      ...query,
      moveTo: moveTo && [moveTo[0]!, moveTo[1]!],
    });
    response.set("Cache-Control", NOT_CACHED).json(answer);
  });

  // 204 tells an EventSource not to try again.
  router.get(
    "/page/changes",
    watch ? changeEvents(folder.directory, data) : (_request, response) => void response.status(204).end(),
  );

  return router.use(handleError);
}
