import { randomUUID } from "node:crypto";
import { remembered } from "../remembered.js";
import { httpTimeoutSeconds, userAgent } from "../settings.js";
import { REFUSED_VARIABLE } from "./address-policy.js";
import { isRefusedHost } from "./addresses.js";
import type { Answer } from "./answer-reader.js";
import { HostQueue } from "./host-queue.js";
import { exchange, type HttpHeaders } from "./http-exchange.js";
import { authorizerFor, basicAuthorization, findLogin, loginIn, type Authorizer } from "./logins.js";
import type { Network } from "./network.js";
import { NoAnswer } from "./no-answer.js";
import { Refusal } from "./request-rules.js";
import { isHttpUrl, type ByteRange, type Resource } from "./resource.js";
import { Routes } from "./routes.js";

export interface HttpRequest {
  readonly url: URL;
  readonly headers: HttpHeaders;
  readonly form?: string;
  readonly range?: ByteRange;
}

const MOST_REDIRECTS = 5;
const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);
const SEE_OTHER = 303;
const UNAUTHORIZED = 401;

function addressRefusal(isRedirected: boolean): Refusal {
  return new Refusal(
    `${isRedirected ? "redirects to" : "is at"} an address that this service does not connect to`,
    `Use another server, or have the operator change ${REFUSED_VARIABLE}`,
  );
}

/** One job's HTTP requests: redirected, logged in, queued for each server, and stopped with the job. */
export class HttpClient {
  readonly #network: Network;
  readonly #signal: AbortSignal;
  readonly #routes: Routes;
  readonly #ownHeaders: HttpHeaders;
  readonly #silenceSeconds = httpTimeoutSeconds();
  readonly #queuesByOrigin = new Map<string, HostQueue>();
  readonly #refusalsByHost = new Map<string, Promise<boolean>>();
  /** A server that has asked for a login gets it from then on without asking. */
  readonly #authorizersByOrigin = new Map<string, Authorizer>();

  constructor(network: Network, signal: AbortSignal) {
    const { jobId = randomUUID() } = network;
    this.#network = network;
    this.#signal = signal;
    this.#routes = new Routes(network, signal);
    this.#ownHeaders = {
      "user-agent": [userAgent()],
      "x-request-id": [jobId],
      "x-job-id": [jobId],
      ...(network.appName && { "x-application-id": [encodeURIComponent(network.appName)] }),
    };
  }

  /** Resolves with whatever status the server ends on, or rejects with NoAnswer or a Refusal. */
  async request(first: HttpRequest, headersFor: (target: URL) => Promise<HttpHeaders>): Promise<Resource> {
    let request = first;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      if (await this.#isRefused(request.url)) throw addressRefusal(redirects > 0);
      const { status, bytes, headers } = await this.#sendLoggedIn(
        request,
        request.url.origin === first.url.origin,
      );
      const { location, "content-range": contentRange } = headers;
      if (!REDIRECT_STATUSES.has(status) || location === undefined) return { status, bytes, contentRange };
      if (!URL.canParse(location, request.url.href)) throw new NoAnswer("redirects to a malformed URL");
      const url = new URL(location, request.url);
      if (!isHttpUrl(url.href)) throw new NoAnswer(`redirects to a ${url.protocol} URL`);
      const form = status === SEE_OTHER ? undefined : request.form;
      request = { ...request, url, form, headers: await headersFor(url) };
    }
    throw new NoAnswer(`redirects more than ${MOST_REDIRECTS} times`);
  }

  /** Asked before the route is chosen, since a socket looks up neither an IP address nor a host behind a proxy. */
  #isRefused({ hostname }: URL): Promise<boolean> {
    return remembered(this.#refusalsByHost, hostname, () => isRefusedHost(hostname));
  }

  async #sendLoggedIn(request: HttpRequest, isNamedByRequest: boolean): Promise<Answer> {
    const { url, headers } = request;
    if (headers.authorization) return this.#send(request);
    const written = loginIn(url);
    if (written) return this.#send(request, () => basicAuthorization(written));
    const login = await findLogin(this.#network.credentials, url, isNamedByRequest);
    if (!login) return this.#send(request);

    const answer = await this.#send(request, (...asked) =>
      this.#authorizersByOrigin.get(url.origin)?.(...asked),
    );
    const challenge = answer.status === UNAUTHORIZED ? answer.headers["www-authenticate"] : undefined;
    const authorizer = challenge === undefined ? undefined : authorizerFor(challenge, login);
    if (!authorizer) return answer;
    this.#authorizersByOrigin.set(url.origin, authorizer);
    return this.#send(request, authorizer);
  }

  async #send(
    request: HttpRequest,
    authorize?: (...asked: Parameters<Authorizer>) => string | undefined,
  ): Promise<Answer> {
    const { url, form } = request;
    const route = await this.#routes.to(url);
    const queue = this.#queuesByOrigin.get(url.origin) ?? new HostQueue(this.#signal);
    this.#queuesByOrigin.set(url.origin, queue);
    return queue.run(() => {
      const authorization = authorize?.(form === undefined ? "GET" : "POST", url);
      const headers = {
        ...this.#ownHeaders,
        ...request.headers,
        ...(authorization && { authorization: [authorization] }),
      };
      return exchange({
        ...request,
        headers,
        route,
        silenceSeconds: this.#silenceSeconds,
        signal: this.#signal,
      });
    });
  }
}
