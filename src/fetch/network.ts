// What an app's config says about reaching servers.
import type { UrlTest } from "./matchers.js";

export interface Login {
  readonly username: string;
  readonly password: string;
}

export interface Credential extends Login {
  /** Absent for any server that a request names itself, and so not for one that it is redirected to. */
  readonly appliesTo?: UrlTest;
}

export interface Proxy {
  readonly url: URL;
  readonly login?: Login;
  readonly appliesTo: UrlTest;
}

/** In PEM. */
export interface Certificates {
  readonly trusted: readonly string[];
  readonly client?: { readonly key: string; readonly cert: string; readonly passphrase?: string };
}

export interface Network {
  /** Sent as X-Application-ID. */
  readonly appName?: string;
  /** Sent as X-Request-ID and X-Job-ID. Default: a random one. */
  readonly jobId?: string;
  readonly proxies: readonly Proxy[];
  readonly credentials: readonly Credential[];
  readonly certificates?: Certificates;
  readonly largestWmsSidePx?: number;
}

export const PLAIN_NETWORK: Network = { proxies: [], credentials: [] };
