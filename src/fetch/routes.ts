// The way to a server: directly or through a proxy, and with which certificates.
import type { Agent } from "node:http";
import type { SecureContext } from "node:tls";
import { serverError } from "../print-error.js";
import { usesProxyVariables } from "../settings.js";
import { basicAuthorization, findLogin, loginIn } from "./logins.js";
import type { Certificates, Network, Proxy } from "./network.js";

export interface Route {
  /** Absent for Node's global agents, which keep connections alive between the jobs of a thread. */
  readonly agent?: Agent;
  readonly secureContext?: SecureContext;
  readonly proxy?: URL;
}

type ProxyServer = Pick<Proxy, "url" | "login">;

/** One job's routes. Connections that carry an app's logins or keys end with the job, and no other gets them. */
export class Routes {
  readonly #network: Network;
  readonly #signal: AbortSignal;
  readonly #routes = new Map<string, Promise<Route>>();
  readonly #usesProxyVariables = usesProxyVariables();

  constructor(network: Network, signal: AbortSignal) {
    this.#network = network;
    this.#signal = signal;
  }

  async to(url: URL): Promise<Route> {
    const proxy = await this.#proxyFor(url);
    const isSecure = url.protocol === "https:";
    if (!proxy && !(isSecure && this.#network.certificates)) return {};
    const key = JSON.stringify([isSecure, proxy?.url, proxy?.login]);
    const route = this.#routes.get(key) ?? this.#open(isSecure, proxy);
    this.#routes.set(key, route);
    return route;
  }

  async #proxyFor(url: URL): Promise<ProxyServer | undefined> {
    for (const proxy of this.#network.proxies) if (await proxy.appliesTo(url)) return proxy;
    if (!this.#usesProxyVariables) return undefined;
    const address = (await import("proxy-from-env")).getProxyForUrl(url.href);
    if (!address) return undefined;
    if (!/^https?:/i.test(address) || !URL.canParse(address)) {
      const problem = `the environment's proxy for ${url.origin} is no http or https URL`;
      throw serverError("TRUESCALE_PROXY_FROM_ENV", problem, "Write it like http://proxy:3128");
    }
    return { url: new URL(new URL(address).origin), login: loginIn(new URL(address)) };
  }

  async #open(isSecure: boolean, proxy: ProxyServer | undefined): Promise<Route> {
    const { certificates, credentials } = this.#network;
    const secureContext = certificates && (await secureContextOf(certificates));
    const options = { keepAlive: true, secureContext };
    let agent: Agent;
    if (proxy) {
      const login = proxy.login ?? (await findLogin(credentials, proxy.url, false));
      const headers = login ? { "Proxy-Authorization": basicAuthorization(login) } : {};
      // The signal also ends a socket that still waits for the proxy, and that no agent holds yet.
      const proxyOptions = { ...options, headers, signal: this.#signal };
      agent = isSecure
        ? new (await import("https-proxy-agent")).HttpsProxyAgent(proxy.url, proxyOptions)
        : new (await import("http-proxy-agent")).HttpProxyAgent(proxy.url, proxyOptions);
    } else agent = new (await import("node:https")).Agent(options);
    this.#signal.addEventListener("abort", () => agent.destroy());
    return { agent, secureContext, proxy: proxy?.url };
  }
}

async function secureContextOf({ trusted, client }: Certificates): Promise<SecureContext> {
  const { createSecureContext, rootCertificates } = await import("node:tls");
  return createSecureContext({ ca: [...rootCertificates, ...trusted], ...client });
}
