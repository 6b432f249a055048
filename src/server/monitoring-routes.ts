import { Router, type Response } from "express";
import type { JobQueue } from "../jobs/job-queue.js";
import { NOT_CACHED } from "./http-error.js";
import type { Metrics } from "./monitoring-metrics.js";

/** For probes and Prometheus. They stand beside /print, as MapFish Print's do. */
export function monitoringRoutes(queue: Pick<JobQueue, "counts" | "whyNotReady">, metrics: Metrics): Router {
  const uncached = (response: Response): Response =>
    response.set("Cache-Control", NOT_CACHED).type("text/plain");
  return Router()
    .get("/health", (_request, response) => void uncached(response).send("ok\n"))
    .get("/ready", async (_request, response) => {
      const problem = await queue.whyNotReady();
      uncached(response)
        .status(problem ? 503 : 200)
        .send(`${problem ?? "ready"}\n`);
    })
    .get("/metrics", async (_request, response) => {
      const text = await metrics.text(await queue.counts().catch(() => undefined));
      uncached(response).set("Content-Type", metrics.contentType).end(text);
    })
    .get("/metrics/ping", (_request, response) => void uncached(response).send("pong\n"))
    .get("/metrics/healthcheck", async (_request, response) => {
      const problem = await queue.whyNotReady();
      const jobQueueStatus = { healthy: !problem, message: problem ?? "jobs are being taken" };
      uncached(response)
        .status(problem ? 500 : 200)
        .type("json")
        .json({ jobQueueStatus });
    });
}
