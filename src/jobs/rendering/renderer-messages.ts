// What a service and its renderers say to each other, as JSON.
import type { JobOrder, PrintResult } from "../../app/job-thread.js";
import type { Outcome } from "../../print-error.js";
import type { PrintProgress } from "../../progress.js";

/** JSON text, or the file that holds it, which keeps a large one out of the service's process. */
export type RequestSource = string | { readonly path: string };

export interface RenderTask {
  /** The request takes the place of its `spec`. */
  readonly job: JobOrder;
  readonly request: RequestSource;
}

/** The one with an outcome is the last of its task. */
export interface RendererNews {
  readonly memoryMiB: number;
  readonly progress?: PrintProgress;
  readonly outcome?: Outcome<PrintResult>;
}
