// The operator's limits, read from the environment.
import { availableParallelism } from "node:os";
import { serverError } from "./print-error.js";
import { quote } from "./quoting.js";

/** Node's timers overflow a little above 24 days. */
const LARGEST_SETTING = 1_000_000;

function positiveSetting(name: string, fallback: number): number {
  const text = process.env[name];
  if (!text) return fallback;
  const value = Number(text);
  if (value > 0 && value <= LARGEST_SETTING) return value;
  const problem = `${quote(text)} is not a number above 0 and up to ${LARGEST_SETTING}`;
  throw serverError(name, problem, `Correct it, or unset it to get ${fallback}`);
}

/** Each thread holds tiles and strips of its own, so on a large machine the default stops at 8. */
export const threadCount = (): number =>
  Math.ceil(positiveSetting("TRUESCALE_THREADS", Math.min(availableParallelism(), 8)));

/** More than there are cores, since a job spends much of its time waiting for map servers. */
export const concurrentJobs = (): number =>
  Math.ceil(positiveSetting("TRUESCALE_JOBS", Math.max(threadCount(), 4)));

export const jobTimeoutSeconds = (): number => positiveSetting("TRUESCALE_JOB_TIMEOUT", 600);

/** How long a map server may stay silent. */
export const httpTimeoutSeconds = (): number => positiveSetting("TRUESCALE_HTTP_TIMEOUT", 60);

export const largestRequestMiB = (): number => positiveSetting("TRUESCALE_MAX_REQUEST_MIB", 16);
