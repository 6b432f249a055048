// All that the page asks of the service. Addresses are relative, so that any path prefix works.
import type { FrameAnswer, FrameQuery } from "../print-frame.js";
import type { PrintProgress } from "../progress.js";
import type { App } from "./capabilities.js";

export interface JobStatus {
  readonly done: boolean;
  readonly status: string;
  readonly error?: string;
  readonly warnings?: readonly string[];
  readonly progress?: PrintProgress;
}

export interface PrintOrder {
  readonly app: string;
  readonly format: string;
  readonly request: unknown;
}

export interface Printed {
  readonly url: string;
  readonly warnings: readonly string[];
  readonly pageCount?: number;
}

const FIRST_POLL_MS = 50;
const SLOWEST_POLL_MS = 1000;

async function ask<Answer>(path: string, body?: unknown): Promise<Answer> {
  const post = {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  // Capabilities may be cached for an hour, and an author changes them by the minute.
  const response = await fetch(path, { cache: "no-store", ...(body === undefined ? {} : post) }).catch(() => {
    throw new Error("service: it does not answer. Check that it still runs, and try again.");
  });
  if (response.ok) return (await response.json()) as Answer;
  const isOurs = response.headers.get("Content-Type")?.startsWith("text/plain");
  const text = isOurs ? (await response.text()).replace(/^Error while processing request:\n/, "").trim() : "";
  throw new Error(
    text || `service: it answered with status ${response.status}. See its log, or its proxy's.`,
  );
}

export function routeOf(app: string, route: string): string {
  return `print/${encodeURIComponent(app)}/${route}`;
}

export function fetchAppIds(): Promise<string[]> {
  return ask("print/apps.json");
}

export async function fetchApp(id: string): Promise<App> {
  const [{ layouts, formats }, examples] = await Promise.all([
    ask<Pick<App, "layouts" | "formats">>(routeOf(id, "capabilities.json")),
    ask<Record<string, string>>(routeOf(id, "exampleRequest.json")),
  ]);
  return { id, layouts, formats, examples: new Map(Object.entries(examples)) };
}

export function fetchFrame(query: FrameQuery): Promise<FrameAnswer> {
  return ask("page/frame", query);
}

/** Follows a job to its end. The signal cancels it on the service too. */
export async function runPrint(
  { app, format, request }: PrintOrder,
  signal: AbortSignal,
  onStatus: (status: JobStatus) => void,
): Promise<Printed> {
  // Not aborted on its way, since only its answer can name the job to cancel.
  const answer = await ask<{ ref: string }>(routeOf(app, `report.${encodeURIComponent(format)}`), request);
  const ref = encodeURIComponent(answer.ref);
  const cancel = (): void =>
    void fetch(`print/cancel/${ref}`, { method: "DELETE", keepalive: true }).catch(() => undefined);
  if (signal.aborted) cancel();
  signal.addEventListener("abort", cancel);
  const startMs = performance.now();
  let pageCount: number | undefined;
  try {
    for (;;) {
      const waitMs = Math.min(FIRST_POLL_MS + (performance.now() - startMs) / 20, SLOWEST_POLL_MS);
      await new Promise((resolve) => setTimeout(resolve, waitMs));
      signal.throwIfAborted();
      const status = await ask<JobStatus>(`print/status/${ref}.json`);
      signal.throwIfAborted();
      pageCount = status.progress?.pageCount ?? pageCount;
      if (status.status === "finished")
        return { url: `print/report/${ref}`, warnings: status.warnings ?? [], pageCount };
      if (status.done) throw new Error(status.error ?? `job: it ended as ${status.status}. Print it again.`);
      onStatus(status);
    }
  } finally {
    signal.removeEventListener("abort", cancel);
  }
}
