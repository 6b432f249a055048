// Host names to IP addresses. URL rules and connections share the answers, so both speak of the same machine.
import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { isIP, isIPv4, type LookupFunction } from "node:net";

const KEPT_MS = 30_000;
const MOST_KEPT_HOSTS = 1000;
const IPV4_IN_IPV6 = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff]);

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

export const sharedLookup: LookupFunction = (host, { all }, done) => {
  resolveHost(host).then(
    (found) => (all ? done(null, found) : done(null, found[0]!.address, found[0]!.family)),
    (thrown: NodeJS.ErrnoException) => done(thrown, []),
  );
};

/** None if the name does not resolve. */
export async function addressesOf(host: string): Promise<Buffer[]> {
  const found = host ? await resolveHost(bareHost(host)).catch(() => []) : [];
  return found.map(({ address }) => addressBytes(address));
}

/** 4 or 16 bytes. An IPv4 address that is spelled as IPv6 reaches the same machine, and gets 4. */
export function addressBytes(address: string): Buffer {
  if (isIPv4(address)) return Buffer.from(address.split(".").map(Number));
  const canonical = bareHost(new URL(`http://[${address.replace(/%.*/, "")}]`).hostname);
  const [head = [], tail = []] = canonical.split("::").map((part) => part.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  const bytes = Buffer.from(groups.map((group) => group.padStart(4, "0")).join(""), "hex");
  return bytes.subarray(0, 12).equals(IPV4_IN_IPV6) ? bytes.subarray(12) : bytes;
}
