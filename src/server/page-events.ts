import type { RequestHandler, Response } from "express";
import { NOT_CACHED } from "./http-error.js";
import { watchFolder } from "./page-watcher.js";

/** Proxies close a connection that is silent for a minute. */
const HEARTBEAT_MS = 25_000;

/** Server-sent events that say when a file below `apps` has changed, but not which. */
export function changeEvents(apps: string, ignored?: string): RequestHandler {
  const listeners = new Set<Response>();
  const tellAll = (text: string): void => listeners.forEach((listener) => listener.write(text));
  const watching = watchFolder(apps, { ignored, onChange: () => tellAll("data: changed\n\n") });
  setInterval(() => tellAll(":\n\n"), HEARTBEAT_MS).unref();

  return async (_request, response) => {
    await watching;
    if (response.closed) return;
    response.writeHead(200, {
      "Content-Type": "text/event-stream",
      "Cache-Control": `${NOT_CACHED}, no-transform`,
      "X-Accel-Buffering": "no",
    });
    response.write("retry: 1000\n\n");
    listeners.add(response);
    response.on("close", () => listeners.delete(response));
  };
}
