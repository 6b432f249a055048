import type { ErrorRequestHandler, Response } from "express";
import { QueueRefusal } from "../jobs/job-queue.js";
import { messageOf, PrintError, toFailure } from "../print-error.js";

export const NOT_CACHED = "max-age=0, must-revalidate, no-cache, no-store";

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

/** MapFish Print's two-line text error, which clients show to their users. */
export function sendTextError(response: Response, status: number, message: string): void {
  const { errorHeading = "Error while processing request:" } = response.locals as { errorHeading?: string };
  response.status(status).set("Cache-Control", NOT_CACHED).type("text/plain");
  response.send(`${errorHeading}\n${message}\n`);
}

export const handleError: ErrorRequestHandler = (thrown: unknown, _request, response, next) => {
  if (response.headersSent) return next(thrown);
  const { status, message, headers } = asHttpError(thrown);
  sendTextError(response.set(headers), status, message);
};

function asHttpError(thrown: unknown): HttpError {
  if (thrown instanceof HttpError) return thrown;
  if (thrown instanceof QueueRefusal) {
    const headers = { "Retry-After": String(thrown.retryAfterSeconds) };
    return new HttpError(503, `Failed to create a print job: ${thrown.message}. Try again later.`, headers);
  }
  // Express's own errors, such as for a path that is badly encoded.
  const { status = 500 } = thrown as { status?: number };
  if (status < 500)
    return new HttpError(status, `request: ${messageOf(thrown)}. Check its address, headers and body.`);
  const error = new PrintError(toFailure(thrown));
  return new HttpError(error.origin === "request" ? 400 : 500, error.message);
}
