import { open } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import type { Request, Response } from "express";
import { downloadName } from "../app/file-name.js";
import type { JobQueue } from "../jobs/job-queue.js";
import type { Job, JobState } from "../jobs/job.js";
import { PrintError } from "../print-error.js";
import type { Answer } from "./answers.js";
import { HttpError, NOT_CACHED } from "./http-error.js";

export function urlsOf({ ref }: Job, { baseUrl }: Request): Answer<"Submitted"> {
  return { ref, statusURL: `${baseUrl}/status/${ref}.json`, downloadURL: `${baseUrl}/report/${ref}` };
}

export function errorText(state: JobState): string | undefined {
  if (state.status === "error") return new PrintError(state.failure).message;
  return state.status === "canceled" ? state.reason : undefined;
}

export function setWarningsHeader(job: Job, request: Request, response: Response): void {
  const count = job.state.status === "finished" ? job.state.result.warnings.length : 0;
  if (count > 0) response.set("X-Print-Warnings", `${count}; status=${urlsOf(job, request).statusURL}`);
}

export async function sendDocument(
  job: Job,
  queue: JobQueue,
  request: Request,
  response: Response,
): Promise<void> {
  const { state, endedMs } = job;
  if (endedMs === undefined) throw new HttpError(202, "Report has not yet completed processing");
  if (state.status !== "finished") throw new HttpError(500, errorText(state) ?? state.status);

  const { mediaType, format } = state.result;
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
  });
  // A browser shows these as pages of this server's origin. A sandbox would stop its PDF viewer.
  if (format === "html" || format === "svg") response.set("Content-Security-Policy", "sandbox");
  if (request.query.inline !== "true") {
    const name = downloadName(job.outputFilename, format, new Date(endedMs));
    response.set("Content-Disposition", `attachment; filename=${name}`);
  }
  setWarningsHeader(job, request, response);
  // The only failure left is a client that hangs up.
  await pipeline(file.createReadStream(), response).catch(() => undefined);
}
