import { Router, type Request, type Response } from "express";
import { capabilitiesOf, exampleRequestsOf } from "../app/capabilities.js";
import { DEFAULT_APP, type AppFolder } from "./app-folder.js";
import { loadServedApp } from "./restrictions.js";

type AppRequest = Request<{ app?: string }>;

/** What a client asks before it prints. */
export function appRoutes(apps: AppFolder): Router {
  const router = Router();

  router.get("/apps.json", async (request, response) => sendCached(request, response, await apps.ids()));

  router.get("{/:app}/capabilities.json", async (request: AppRequest, response) => {
    const { app = DEFAULT_APP } = request.params;
    sendCached(request, response, {
      app,
      ...capabilitiesOf(await loadServedApp(await apps.configPath(app))),
    });
  });

  router.get("{/:app}/exampleRequest.json", async (request: AppRequest, response) => {
    const { app = DEFAULT_APP } = request.params;
    sendCached(request, response, await exampleRequestsOf(await loadServedApp(await apps.configPath(app))));
  });

  return router;
}

function sendCached({ query }: Pick<Request, "query">, response: Response, value: unknown): void {
  response.set("Cache-Control", "max-age=3600").type("json");
  response.send(JSON.stringify(value, null, query.pretty === "true" ? 4 : 0));
}
