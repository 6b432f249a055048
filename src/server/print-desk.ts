// What both versions of the protocol do for a caller: open an app, order a job, and wait for it.
import type { Request, Response } from "express";
import { currentApp } from "../app/config/app-cache.js";
import type { App } from "../app/config/load-app.js";
import { findLayout } from "../app/request.js";
import type { JobQueue } from "../jobs/job-queue.js";
import type { Job, JobOrder } from "../jobs/job.js";
import { readMailOrder } from "../jobs/mail.js";
import { PrintError } from "../print-error.js";
import { quote } from "../quoting.js";
import { demandReferer, demandRoles, rolesNeededFor, visibleTo } from "./access.js";
import { DEFAULT_APP, type AppFolder } from "./app-folder.js";
import type { CallerFinder } from "./callers.js";
import { HttpError } from "./http-error.js";
import type { ReadBody } from "./request-body.js";

const REQUEST_ID_HEADERS = ["X-Request-ID", "X-Correlation-ID", "Request-ID", "X-Varnish", "X-Amzn-Trace-Id"];
const LONGEST_FILE_NAME = 1000;

export interface Terms {
  /** Wins over the body's. */
  readonly app?: string;
  readonly format: string;
  /** Adjusts the name that the request or the app gives the file. */
  readonly renames?: (name: string) => string;
}

export class PrintDesk {
  constructor(
    readonly apps: AppFolder,
    readonly queue: JobQueue,
    readonly callerOf: CallerFinder,
  ) {}

  /** Refused to a page that the app does not allow. */
  async openApp(request: Request, id = DEFAULT_APP): Promise<App> {
    const app = await currentApp(await this.apps.configPath(id));
    await demandReferer(request, app);
    return app;
  }

  async submit(request: Request, body: ReadBody, terms: Terms, isAwaited = false): Promise<Job> {
    const { head } = body;
    const id = terms.app ?? head.app ?? DEFAULT_APP;
    const [app, caller] = await Promise.all([this.openApp(request, id), this.callerOf(request)]);
    const roles = rolesNeededFor(app, app.layouts.get(head.layout));
    demandRoles(caller, roles, `the layout ${quote(head.layout)}`);
    const layout = findLayout(visibleTo(caller, app), head.layout);
    const mail = app.smtp && head.smtp !== undefined ? readMailOrder(head.smtp) : undefined;
    const name = (head.outputFilename || layout.outputFilename)?.slice(0, LONGEST_FILE_NAME);
    const { authorization, ...headers } = request.headersDistinct;
    const order: JobOrder = {
      app: id,
      request: mail ? body.jsonToMail! : body.json,
      guesses: body.guesses,
      format: terms.format,
      headers: authorization && !caller.usedPassword ? { ...headers, authorization } : headers,
      outputFilename: name && terms.renames ? terms.renames(name) : name,
      requestId: REQUEST_ID_HEADERS.map((header) => request.get(header)).find(Boolean),
      roles,
      mail,
      isAwaited,
    };
    return this.queue.submit(order);
  }

  /** Rejects with the job's own error, so that a mistake of the caller's is a 4xx. */
  async printNow(request: Request, response: Response, body: ReadBody, terms: Terms): Promise<Job> {
    const { ref } = await this.submit(request, body, terms, true);
    // Nobody else has the ref, so a caller that hangs up leaves a job that is of no use.
    const cancel = (): void => void this.queue.cancel(ref).catch(() => undefined);
    if (response.closed) cancel();
    response.on("close", cancel);
    const job = await this.queue.ended(ref).finally(() => response.off("close", cancel));
    if (job?.endedMs === undefined)
      throw new HttpError(503, "The service stopped. Send the request again.", { "Retry-After": "5" });
    if (job.state.status === "error") throw new PrintError(job.state.failure);
    if (wasMailed(job)) throw new HttpError(404, "The document was sent by mail, and is not kept.");
    return job;
  }

  /** Undefined if there is none. As in MapFish Print, a job whose document has been mailed is gone. */
  async find(request: Request, ref: string): Promise<Job | undefined> {
    const job = await this.queue.find(ref);
    if (!job || wasMailed(job)) return undefined;
    if (job.roles?.length) demandRoles(await this.callerOf(request), job.roles, "this job");
    return job;
  }
}

const wasMailed = ({ state }: Job): boolean => state.status === "finished" && state.isMailed === true;
