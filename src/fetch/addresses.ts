// Host names to IP addresses. URL rules and connections share the answers, so both speak of the same machine.
import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { isIP, type LookupFunction } from "node:net";
import { addressBytes } from "./address-bytes.js";
import { operatorsPolicy, REFUSED_VARIABLE } from "./address-policy.js";
import { NoAnswer } from "./no-answer.js";

const KEPT_MS = 30_000;
const MOST_KEPT_HOSTS = 1000;

const lookups = new Map<string, { readonly untilMs: number; readonly found: Promise<LookupAddress[]> }>();

/** As a socket wants it: an IPv6 address without its brackets. */
export function bareHost(hostname: string): string {
  return hostname.replace(/^\[|\]$/g, "");
}

function resolveHost(host: string): Promise<LookupAddress[]> {
  if (isIP(host)) return Promise.resolve([{ address: host, family: isIP(host) }]);
  const kept = lookups.get(host);
  if (kept && kept.untilMs > Date.now()) return kept.found;
  if (lookups.size >= MOST_KEPT_HOSTS) lookups.clear();
  const found = lookup(host, { all: true });
  lookups.set(host, { untilMs: Date.now() + KEPT_MS, found });
  found.catch(() => lookups.delete(host));
  return found;
}

/** Whether the operator refuses any of the host's addresses. A name that does not resolve here has none. */
export async function isRefusedHost(hostname: string): Promise<boolean> {
  const isRefused = operatorsPolicy();
  const found = await resolveHost(bareHost(hostname)).catch(() => []);
  return found.some(({ address }) => isRefused(address));
}

/** A name may point elsewhere by the time that a socket connects, so what the socket is given is judged too. */
async function allowedAddresses(host: string): Promise<LookupAddress[]> {
  const [found, isRefused] = [await resolveHost(host), operatorsPolicy()];
  if (!found.some(({ address }) => isRefused(address))) return found;
  throw new NoAnswer(`now has an address that ${REFUSED_VARIABLE} refuses`);
}

export const sharedLookup: LookupFunction = (host, { all }, done) => {
  allowedAddresses(host).then(
    (found) => (all ? done(null, found) : done(null, found[0]!.address, found[0]!.family)),
    (thrown: NodeJS.ErrnoException) => done(thrown, []),
  );
};

/** None if the name does not resolve. */
export async function addressesOf(host: string): Promise<Buffer[]> {
  const found = host ? await resolveHost(bareHost(host)).catch(() => []) : [];
  return found.map(({ address }) => addressBytes(address));
}
