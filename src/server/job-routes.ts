import { Router, type Request } from "express";
import type { Job } from "../jobs/job.js";
import type { Answer } from "./answers.js";
import { HttpError, NOT_CACHED } from "./http-error.js";
import { takeBody } from "./intake.js";
import type { PrintDesk } from "./print-desk.js";
import { errorText, sendDocument, urlsOf } from "./send-document.js";

type SubmitRequest = Request<{ app?: string; format: string }>;
type JobRequest = Request<{ ref: string }>;

/** Submitting a job, and following it to its document. */
export function jobRoutes(desk: PrintDesk): Router {
  const router = Router();

  const findJob = async (
    request: JobRequest,
    message = `invalid reference '${request.params.ref}'`,
  ): Promise<Job> => {
    const job = await desk.find(request, request.params.ref);
    if (job) return job;
    throw new HttpError(404, message);
  };

  router.post("{/:app}/report.:format", async (request: SubmitRequest, response) => {
    const body = await takeBody(request);
    const job = await desk.submit(request, body, request.params);
    response.set("Cache-Control", NOT_CACHED).json(urlsOf(job, request));
  });

  router.post("{/:app}/buildreport.:format", async (request: SubmitRequest, response) => {
    const body = await takeBody(request);
    const job = await desk.printNow(request, response, body, request.params);
    await sendDocument(job, desk.queue, request, response);
  });

  // Whatever stands for the app is not read. Some clients put the service's own path there a second time.
  router.get("{/*app}/status/:ref.json", async (request: JobRequest, response) => {
    response.set("Cache-Control", NOT_CACHED).json(statusOf(await findJob(request), request));
  });

  router.get("{/*app}/report/:ref", async (request: JobRequest, response) => {
    const job = await findJob(
      request,
      `Error getting print with ref=${request.params.ref}: unknown reference`,
    );
    await sendDocument(job, desk.queue, request, response);
  });

  router.delete("{/*app}/cancel/:ref", async (request: JobRequest, response) => {
    await desk.queue.cancel((await findJob(request)).ref);
    response.set("Cache-Control", NOT_CACHED).end();
  });

  return router;
}

function statusOf(job: Job, request: Request): Answer<"Status"> {
  const { state, submittedMs, endedMs } = job;
  const result = state.status === "finished" ? state.result : undefined;
  return {
    done: endedMs !== undefined,
    status: state.status,
    elapsedTime: (endedMs ?? Date.now()) - submittedMs,
    waitingTime: state.status === "waiting" ? state.waitingTimeMs : 0,
    error: errorText(state),
    downloadURL: urlsOf(job, request).downloadURL,
    progress: state.status === "running" ? state.progress : undefined,
    warnings: result?.warnings.length ? result.warnings : undefined,
    scales: result?.scales,
  };
}
