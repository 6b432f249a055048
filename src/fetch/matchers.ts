// Which URLs a rule of the config is about.
import { networkInterfaces } from "node:os";
import { unescape } from "node:querystring";
import { domainToASCII } from "node:url";
import { addressBytes } from "./address-bytes.js";
import { addressesOf, bareHost } from "./addresses.js";

export type UrlTest = (url: URL) => Promise<boolean>;
export type HostTest = (hostname: string) => boolean | Promise<boolean>;

export interface Matcher {
  /** Absent for any URL, even one that has no host. */
  readonly host?: HostTest;
  readonly port?: number;
  /** For the decoded path. */
  readonly path?: RegExp;
  readonly rejects: boolean;
}

const DEFAULT_PORTS: Readonly<Record<string, number>> = { "http:": 80, "https:": 443 };

export const acceptsAll: UrlTest = () => Promise.resolve(true);

/** The first matcher that fits decides. A URL that fits none is refused. */
export function firstMatchDecides(matchers: readonly Matcher[]): UrlTest {
  return async (url) => {
    for (const matcher of matchers) if (await fits(matcher, url)) return !matcher.rejects;
    return false;
  };
}

export function portOf(url: URL): number | undefined {
  return url.port ? Number(url.port) : DEFAULT_PORTS[url.protocol];
}

async function fits({ host, port, path }: Matcher, url: URL): Promise<boolean> {
  if (port !== undefined && port !== portOf(url)) return false;
  if (path && !path.test(pathAsServersRead(url))) return false;
  return !host || (url.hostname !== "" && (await host(url.hostname)));
}

/** Decoding may bring out a step upward, as in /open/..%2Fclosed. */
function pathAsServersRead({ pathname }: URL): string {
  const steps: string[] = [];
  for (const step of unescape(pathname).split("/").slice(1)) {
    if (step === "..") steps.pop();
    else if (step !== ".") steps.push(step);
  }
  return `/${steps.join("/")}`;
}

/** Without letter case, a closing dot or Unicode, none of which makes it another host. */
function canonicalHost(host: string): string {
  return bareHost(domainToASCII(host) || host.toLowerCase()).replace(/\.$/, "");
}

export function hostNamed(name: string, allowsSubdomains: boolean): HostTest {
  const wanted = canonicalHost(name);
  return (hostname) => {
    const given = canonicalHost(hostname);
    return given === wanted || (allowsSubdomains && given.endsWith(`.${wanted}`));
  };
}

/** A host that has an address of `name`, under the mask if there is one. */
export function hostAt(name: string, mask?: Buffer): HostTest {
  const isAlike = (a: Buffer, b: Buffer): boolean =>
    a.length === b.length && a.every((byte, index) => ((byte ^ b[index]!) & (mask?.[index] ?? 0xff)) === 0);
  return async (hostname) => {
    const [wanted, given] = await Promise.all([addressesOf(name), addressesOf(hostname)]);
    return given.some((address) => wanted.some((other) => isAlike(address, other)));
  };
}

export const isLocalHost: HostTest = async (hostname) => {
  const interfaces = Object.values(networkInterfaces()).flatMap((entries = []) => entries);
  // A connection to the all-zero address arrives at this machine too.
  const own = ["0.0.0.0", "::", "::1", ...interfaces.map(({ address }) => address)].map(addressBytes);
  return (await addressesOf(hostname)).some(
    (address) => (address.length === 4 && address[0] === 127) || own.some((other) => other.equals(address)),
  );
};
