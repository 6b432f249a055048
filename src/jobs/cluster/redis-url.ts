import { serverError } from "../../print-error.js";

/** Its passwords, as written and decoded. Throws, without quoting it, if it is no Redis URL. */
export function passwordsIn(text: string): string[] {
  try {
    const url = new URL(text);
    const isRedis = /^rediss?:$/.test(url.protocol) && url.hostname && /^\/?\d*$/.test(url.pathname);
    if (isRedis)
      return [url.password, decodeURIComponent(url.password), url.searchParams.get("password") ?? ""].filter(
        Boolean,
      );
  } catch {
    // Its message would quote the URL.
  }
  throw serverError(
    "--redis",
    "this is not the URL of a Redis",
    "Write it like redis://:password@host:6379/0, or rediss:// for TLS, with special characters percent-encoded",
  );
}
