// The service's log: a line of JSON for each event, on standard error.
import { pino } from "pino";
import { PrintError, serverError } from "../print-error.js";
import { quote, quoteAll } from "../quoting.js";
import type { Job } from "./job.js";

const LEVELS = ["debug", "info", "warn", "error", "silent"];

export const log = pino(
  {
    level: "warn",
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    serializers: { problem: withoutSecrets },
  },
  process.stderr,
);

export function setLogLevel(fallback: string = log.level): void {
  const level = process.env.TRUESCALE_LOG_LEVEL || fallback;
  if (!LEVELS.includes(level))
    throw serverError("TRUESCALE_LOG_LEVEL", `${quote(level)} is no level`, `Use one of ${quoteAll(LEVELS)}`);
  log.level = level;
}

/** Messages quote URLs, whose logins and queries often hold keys. */
export function withoutSecrets(text: string): string {
  return text.replace(/\b[a-z][\w+.-]{0,20}:\/\/[^\s"]+/gi, (url) =>
    url.replace(/\/\/[^/?#]*@/, "//").replace(/[?#].*/, "?…"),
  );
}

export function logEnd({ ref, app, state, submittedMs, startedMs, endedMs = Date.now() }: Job): void {
  const waitedMs = (startedMs ?? endedMs) - submittedMs;
  const fields = { ref, app, waitedMs, ranMs: endedMs - (startedMs ?? endedMs) };
  if (state.status === "canceled") log.info({ ...fields, reason: state.reason }, "job canceled");
  if (state.status === "error") {
    const { origin, message } = new PrintError(state.failure);
    log[origin === "request" ? "warn" : "error"]({ ...fields, origin, problem: message }, "job failed");
  }
  if (state.status !== "finished") return;
  const { format, pageCount, warnings } = state.result;
  for (const problem of warnings) log.warn({ ref, app, problem }, "job has a warning");
  log.info({ ...fields, format, pageCount }, "job finished");
}
