// The operator's settings, read from the environment. What one job may ask for is in limits.ts.
import { availableParallelism } from "node:os";
import { serverError } from "./print-error.js";
import { quote } from "./quoting.js";
import { VERSION } from "./version.js";

/** Node's timers overflow a little above 24 days. */
const LARGEST_SETTING = 1_000_000;

export function positiveSetting(name: string, fallback: number, ceiling = LARGEST_SETTING): number {
  const text = process.env[name];
  if (!text) return fallback;
  const value = Number(text);
  if (value > 0 && value <= ceiling) return value;
  const problem = `${quote(text)} is not a number above 0 and up to ${ceiling}`;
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

/** The most that a job grows to. */
export const connectionsPerHost = (): number => Math.ceil(positiveSetting("TRUESCALE_HTTP_CONNECTIONS", 64));

/** The longest Retry-After that is waited for. */
export const longestRetryWaitSeconds = (): number => positiveSetting("TRUESCALE_HTTP_RETRY_WAIT", 30);

/** Most servers take 8 KiB, and some count the headers in that. */
export const longestUrlCharacters = (): number => positiveSetting("TRUESCALE_MAX_URL_LENGTH", 7000);

export const LEAST_WMS_SIDE_PX = 64;

/** The default is MapServer's limit. */
export function largestWmsSidePx(): number {
  const name = "TRUESCALE_MAX_WMS_SIZE";
  const sidePx = Math.floor(positiveSetting(name, 4096));
  if (sidePx >= LEAST_WMS_SIDE_PX) return sidePx;
  throw serverError(name, `${sidePx} px is too small`, `Give at least ${LEAST_WMS_SIDE_PX}`);
}

export function usesProxyVariables(): boolean {
  const text = process.env.TRUESCALE_PROXY_FROM_ENV ?? "";
  if (/^(true|1|false|0|)$/i.test(text)) return /^(true|1)$/i.test(text);
  throw serverError(
    "TRUESCALE_PROXY_FROM_ENV",
    `${quote(text)} is not true or false`,
    "Correct it, or unset it",
  );
}

/** Tile services ask for a way to reach the operator, which goes after our own name. */
export function userAgent(): string {
  const addition = process.env.TRUESCALE_USER_AGENT?.trim() ?? "";
  if (/^[ -~]*$/.test(addition)) return `truescale/${VERSION} ${addition}`.trim();
  throw serverError(
    "TRUESCALE_USER_AGENT",
    `${quote(addition)} cannot stand in a header`,
    "Use one line of ASCII",
  );
}

export const largestRequestMiB = (): number => positiveSetting("TRUESCALE_MAX_REQUEST_MIB", 100);
