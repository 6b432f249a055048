import { open } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import express, { Router, type Request, type Response } from "express";
import { downloadName } from "../app/file-name.js";
import { findLayout, readRequest, refuseMail } from "../app/request.js";
import type { JobQueue } from "../jobs/job-queue.js";
import type { Job, JobState } from "../jobs/job.js";
import { PrintError } from "../print-error.js";
import { largestRequestMiB } from "../settings.js";
import { DEFAULT_APP, type AppFolder } from "./app-folder.js";
import { HttpError, NOT_CACHED } from "./http-error.js";
import { specTextOf } from "./request-body.js";
import { loadServedApp, refuseRestricted } from "./restrictions.js";

type SubmitRequest = Request<{ app?: string; format: string }>;
type JobRequest = Request<{ ref: string }>;

const REQUEST_ID_HEADERS = ["X-Request-ID", "X-Correlation-ID", "Request-ID", "X-Varnish", "X-Amzn-Trace-Id"];

/** Submitting a job, and following it to its document. */
export function jobRoutes(apps: AppFolder, queue: JobQueue): Router {
  const router = Router();
  const anyBody = express.raw({ type: () => true, limit: largestRequestMiB() * 2 ** 20 });

  const submit = async (request: SubmitRequest, isAwaited: boolean): Promise<Job> => {
    const spec = bodyOf(request.body);
    const printRequest = readRequest(spec);
    const { app = DEFAULT_APP, layout, outputFilename } = printRequest;
    const appId = request.params.app ?? app;
    const config = await apps.configPath(appId);
    const served = await loadServedApp(config);
    const found = findLayout(served, layout);
    refuseRestricted(found);
    refuseMail(served, printRequest);
    return queue.submit({
      app: appId,
      request: typeof spec === "string" ? spec : JSON.stringify(spec),
      format: request.params.format,
      headers: request.headersDistinct,
      outputFilename: outputFilename ?? found.outputFilename,
      requestId: REQUEST_ID_HEADERS.map((name) => request.get(name)).find(Boolean),
      isAwaited,
    });
  };

  const findJob = async (
    { params: { ref } }: JobRequest,
    message = `invalid reference '${ref}'`,
  ): Promise<Job> => {
    const job = await queue.find(ref);
    if (job) return job;
    throw new HttpError(404, message);
  };

  router.post("{/:app}/report.:format", anyBody, async (request: SubmitRequest, response) => {
    const job = await submit(request, false);
    response.set("Cache-Control", NOT_CACHED).json({ ref: job.ref, ...urlsOf(job, request) });
  });

  router.post("{/:app}/buildreport.:format", anyBody, async (request: SubmitRequest, response) => {
    const job = await submit(request, true);
    // Nobody else has the ref, so a caller that hangs up leaves a job that is of no use.
    const cancel = (): void => void queue.cancel(job.ref).catch(() => undefined);
    if (response.closed) cancel();
    response.on("close", cancel);
    const ended = await queue.ended(job.ref);
    if (ended?.endedMs === undefined)
      throw new HttpError(503, "The service stopped. Send the request again.");
    if (ended.state.status === "error") throw new PrintError(ended.state.failure);
    await sendDocument(ended, queue, request, response);
  });

  router.get("{/:app}/status/:ref.json", async (request: JobRequest, response) => {
    const job = await findJob(request);
    const { state, submittedMs, endedMs } = job;
    response.set("Cache-Control", NOT_CACHED).json({
      done: endedMs !== undefined,
      status: state.status,
      elapsedTime: (endedMs ?? Date.now()) - submittedMs,
      waitingTime: state.status === "waiting" ? state.waitingTimeMs : 0,
      error: errorText(state),
      downloadURL: urlsOf(job, request).downloadURL,
      warnings:
        state.status === "finished" && state.result.warnings.length > 0 ? state.result.warnings : undefined,
      scales: state.status === "finished" ? state.result.scales : undefined,
    });
  });

  router.get("{/:app}/report/:ref", async (request: JobRequest, response) =>
    sendDocument(
      await findJob(request, `Error getting print with ref=${request.params.ref}: unknown reference`),
      queue,
      request,
      response,
    ),
  );

  router.delete("{/:app}/cancel/:ref", async (request: JobRequest, response) => {
    await queue.cancel((await findJob(request)).ref);
    response.set("Cache-Control", NOT_CACHED).end();
  });

  return router;
}

/** A host app's own parser may have read the body before us. */
function bodyOf(body: unknown): object | string {
  if (typeof body === "string") return specTextOf(Buffer.from(body));
  if (typeof body !== "object" || body === null || body instanceof Buffer) return specTextOf(body);
  return "spec" in body && typeof body.spec === "string" ? body.spec : body;
}

function urlsOf(
  { ref }: Job,
  { baseUrl }: Pick<Request, "baseUrl">,
): { statusURL: string; downloadURL: string } {
  return { statusURL: `${baseUrl}/status/${ref}.json`, downloadURL: `${baseUrl}/report/${ref}` };
}

function errorText(state: JobState): string | undefined {
  return state.status === "error"
    ? new PrintError(state.failure).message
    : state.status === "canceled"
      ? state.reason
      : undefined;
}

async function sendDocument(
  job: Job,
  queue: JobQueue,
  request: Pick<Request, "query" | "baseUrl">,
  response: Response,
): Promise<void> {
  const { state, endedMs } = job;
  if (endedMs === undefined) throw new HttpError(202, "Report has not yet completed processing");
  if (state.status !== "finished") throw new HttpError(500, errorText(state) ?? state.status);

  const { mediaType, format, warnings } = state.result;
  const file = await open(queue.resultPath(job)).catch(() => {
    throw new HttpError(
      404,
      `The document of ${job.ref} was removed from the server's disk. Print it again.`,
    );
  });
  response.set({
    "Content-Type": mediaType,
    "Content-Length": String((await file.stat()).size),
    "Cache-Control": NOT_CACHED,
    "X-Content-Type-Options": "nosniff",
  });
  // A browser shows these as pages of this server's origin. A sandbox would stop its PDF viewer.
  if (format === "html" || format === "svg") response.set("Content-Security-Policy", "sandbox");
  if (request.query.inline !== "true") {
    response.set(
      "Content-Disposition",
      `attachment; filename=${downloadName(job.outputFilename, format, new Date(endedMs))}`,
    );
  }
  if (warnings.length > 0)
    response.set("X-Print-Warnings", `${warnings.length}; status=${urlsOf(job, request).statusURL}`);
  // The only failure left is a client that hangs up.
  await pipeline(file.createReadStream(), response).catch(() => undefined);
}
