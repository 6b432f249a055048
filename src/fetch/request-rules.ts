// What the config's HTTP processors do to a request on its way out.
import { PrintError, type Provenance } from "../print-error.js";
import type { HttpHeaders } from "./http-exchange.js";
import type { UrlTest } from "./matchers.js";
import { isHttpUrl, shownUrl } from "./resource.js";

export type RequestRule = { readonly matches: UrlTest } & (
  | { readonly kind: "rewrite"; readonly rewrite: (url: string) => string }
  | { readonly kind: "headers"; readonly headers: HttpHeaders }
  | { readonly kind: "restriction"; readonly place: string }
);

export interface RuledRequest {
  readonly url: string;
  readonly headers: HttpHeaders;
}

/**
 * A rule refused a URL, and the message ends a sentence that begins with it. It is kept apart from the place that
 * asked, since several may share one request.
 */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly fix = "Use an address that the app allows, or add a matcher for this one",
  ) {
    super(message);
  }

  errorFor(givenUrl: string, from: Provenance): PrintError {
    // Never the origin "source", which callers may turn into a warning.
    return new PrintError({
      origin: from.origin === "source" ? "request" : from.origin,
      place: from.place,
      problem: `${shownUrl(givenUrl)} ${this.message}`,
      fix: this.fix,
    });
  }
}

/** Meets the rules from first to last. Of two headers with one name, the first stays. */
export async function applyRules(rules: readonly RequestRule[], givenUrl: string): Promise<RuledRequest> {
  let url = givenUrl;
  let headers: HttpHeaders = {};
  for (const rule of rules) {
    // The app's own files have no host to judge, and a malformed URL is reported when it is fetched.
    const isMatch = !isHttpUrl(url) || !URL.canParse(url) || (await rule.matches(new URL(url)));
    if (rule.kind === "restriction") {
      if (!isMatch) throw new Refusal(`is refused by !restrictUris at ${rule.place}`);
    } else if (isMatch && rule.kind === "rewrite") url = rule.rewrite(url);
    else if (isMatch && rule.kind === "headers") headers = { ...rule.headers, ...headers };
  }
  return { url, headers };
}

/**
 * The headers for where a redirect leads, or a Refusal. The target is not rewritten: undoing a server's
 * redirect to https would never end.
 */
export async function followRedirect(
  rules: readonly RequestRule[],
  first: RuledRequest,
  target: URL,
): Promise<HttpHeaders> {
  const { headers } = await applyRules(
    rules.filter(({ kind }) => kind !== "rewrite"),
    target.href,
  ).catch((thrown: unknown) => {
    if (!(thrown instanceof Refusal)) throw thrown;
    // The target's query may hold a signature, or repeat a key that the config added.
    throw new Refusal(`redirects, and ${shownUrl(target.origin + target.pathname)} ${thrown.message}`);
  });
  // Headers can hold a user's credentials, which are not for whatever server the first one names.
  return target.origin === new URL(first.url).origin ? headers : {};
}
