import type { ErrorRequestHandler, Response } from "express";
import { QueueRefusal } from "../jobs/job-queue.js";
import { messageOf, PrintError, toFailure } from "../print-error.js";
import { largestRequestMiB } from "../settings.js";

export const NOT_CACHED = "max-age=0, must-revalidate, no-cache, no-store";

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** MapFish Print's two-line text error, which clients show to their users. */
export function sendTextError(response: Response, status: number, message: string): void {
  response.status(status).set("Cache-Control", NOT_CACHED).type("text/plain");
  response.send(`Error while processing request:\n${message}\n`);
}

export const handleError: ErrorRequestHandler = (thrown: unknown, _request, response, next) => {
  if (response.headersSent) return next(thrown);
  if (thrown instanceof HttpError) return sendTextError(response, thrown.status, thrown.message);
  if (thrown instanceof QueueRefusal) {
    response.set("Retry-After", String(thrown.retryAfterSeconds));
    return sendTextError(response, 503, `Failed to create a print job: ${thrown.message}. Try again later.`);
  }
  // Express's own errors, such as for a body that is too large or a path that is badly encoded.
  const { status = 500 } = thrown as { status?: number };
  if (status === 413) {
    const problem = `Request size exceeds limit of ${largestRequestMiB()} MiB`;
    return sendTextError(
      response,
      400,
      `${problem}. Give large GeoJSON by URL, or raise TRUESCALE_MAX_REQUEST_MIB.`,
    );
  }
  if (status < 500)
    return sendTextError(
      response,
      status,
      `request: ${messageOf(thrown)}. Check its address, headers and body.`,
    );
  const error = new PrintError(toFailure(thrown));
  sendTextError(response, error.origin === "request" ? 400 : 500, error.message);
};
