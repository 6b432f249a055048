import { Router, type Request, type Response } from "express";
import { capabilitiesOf, exampleRequestsOf } from "../app/capabilities.js";
import { cacheControlFor, visibleTo } from "./access.js";
import type { Answer } from "./answers.js";
import { DEFAULT_APP } from "./app-folder.js";
import { installedFonts } from "./intake.js";
import type { PrintDesk } from "./print-desk.js";

type AppRequest = Request<{ app?: string }>;

/** What a client asks before it prints. */
export function appRoutes(desk: PrintDesk): Router {
  const router = Router();

  router.get("/apps.json", async (request, response) => sendCached(request, response, await desk.apps.ids()));

  router.get("{/:app}/capabilities.json", async (request: AppRequest, response) => {
    const { app: id = DEFAULT_APP } = request.params;
    const app = await desk.openApp(request, id);
    const capabilities = capabilitiesOf(visibleTo(await desk.callerOf(request), app));
    sendCached(request, response, { app: id, ...capabilities }, cacheControlFor(app));
  });

  router.get("{/:app}/exampleRequest.json", async (request: AppRequest, response) => {
    const app = await desk.openApp(request, request.params.app);
    sendCached(request, response, await exampleRequestsOf(app), cacheControlFor(app));
  });

  router.get("{/:app}/openapi.json", async (request: AppRequest, response) => {
    const { openApiDocument } = await import("./openapi.js");
    const app =
      request.params.app === undefined ? undefined : await desk.openApp(request, request.params.app);
    const document = openApiDocument(request.baseUrl, app && visibleTo(await desk.callerOf(request), app));
    sendCached(request, response, document, app && cacheControlFor(app));
  });

  let fonts: Answer<"Fonts"> | undefined;
  router.all("/fonts", async (request, response) =>
    sendCached(request, response, (fonts ??= await installedFonts())),
  );

  return router;
}

function sendCached(request: Request, response: Response, value: unknown, caching = "max-age=3600"): void {
  response.set("Cache-Control", caching).type("json");
  response.send(JSON.stringify(value, null, request.query.pretty === "true" ? 4 : 0));
}
