// Which IP addresses the service never connects to, whatever an app or a request says.
import { isIP } from "node:net";
import { serverError } from "../print-error.js";
import { quote } from "../quoting.js";
import { addressBytes } from "./address-bytes.js";

export const REFUSED_VARIABLE = "TRUESCALE_REFUSED_ADDRESSES";
const ALLOWED_VARIABLE = "TRUESCALE_ALLOWED_ADDRESSES";

const RANGES_BY_WORD = new Map([
  [
    "default",
    [
      ...["169.254.0.0/16", "fe80::/10"],
      // The clouds' metadata services that lie outside the link-local ranges.
      ...["100.100.100.200", "168.63.129.16", "192.0.0.192"],
      ...["fd00:ec2::/32", "fd20:ce::254", "fd00:c1::a9fe:a9fe", "fd00:a9fe:a9fe::1", "fd00:42::42"],
    ],
  ],
  // A connection to the all-zero address arrives at this machine too.
  ["loopback", ["127.0.0.0/8", "0.0.0.0/8", "::1", "::"]],
  ["private", ["10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "fc00::/7"]],
  ["none", []],
]);

interface Range {
  readonly bytes: Buffer;
  readonly prefixBits: number;
}

/** IPv6 ranges that a gateway turns into IPv4, each with the places of that address's four bytes. */
const CARRIERS = Object.entries({
  "::/96": [[12, 13, 14, 15]],
  "::ffff:0:0:0/96": [[12, 13, 14, 15]],
  "64:ff9b::/96": [[12, 13, 14, 15]],
  "2002::/16": [[2, 3, 4, 5]],
  // A site's own NAT64 prefix may have any of these lengths (RFC 6052, 2.2).
  "64:ff9b:1::/48": [
    [6, 7, 9, 10],
    [7, 9, 10, 11],
    [9, 10, 11, 12],
    [12, 13, 14, 15],
  ],
}).map(([range, layouts]) => ({ range: rangeOf(range)!, layouts }));

/** From the operator's two lists, a test of whether an IP address is refused. */
export function addressPolicy(refusedList = "", allowedList = ""): (address: string) => boolean {
  const refused = rangesIn(refusedList.trim() || "default", REFUSED_VARIABLE);
  const allowed = rangesIn(allowedList, ALLOWED_VARIABLE);
  const isIn = (ranges: readonly Range[], bytes: Buffer): boolean =>
    ranges.some((range) => holds(range, bytes));
  return (address) => {
    const bytes = addressBytes(address);
    if (isIn(allowed, bytes)) return false;
    return [bytes, ...carriedBy(bytes)].some((form) => isIn(refused, form) && !isIn(allowed, form));
  };
}

export function operatorsPolicy(): (address: string) => boolean {
  return addressPolicy(process.env[REFUSED_VARIABLE], process.env[ALLOWED_VARIABLE]);
}

function carriedBy(bytes: Buffer): Buffer[] {
  const layouts = CARRIERS.find(({ range }) => holds(range, bytes))?.layouts ?? [];
  // No gateway leads to 0.x.x.x. That is what ::1, or a layout that is not the site's, reads as.
  return layouts
    .map((places) => Buffer.from(places.map((place) => bytes[place]!)))
    .filter(([first]) => first);
}

function holds({ bytes, prefixBits }: Range, address: Buffer): boolean {
  const ignoredBitsAt = (index: number): number => Math.min(Math.max(8 * (index + 1) - prefixBits, 0), 8);
  return (
    bytes.length === address.length &&
    bytes.every((byte, index) => (byte ^ address[index]!) >> ignoredBitsAt(index) === 0)
  );
}

function rangesIn(list: string, variable: string): Range[] {
  const entries = list.split(/[\s,]+/).filter(Boolean);
  return entries
    .flatMap((entry) => RANGES_BY_WORD.get(entry.toLowerCase()) ?? [entry])
    .map((entry) => {
      const range = rangeOf(entry);
      if (range) return range;
      const fix = `List ranges like 10.0.0.0/8, or the words ${[...RANGES_BY_WORD.keys()].join(", ")}`;
      throw serverError(variable, `${quote(entry)} is not an IP address or a range`, fix);
    });
}

function rangeOf(text: string): Range | undefined {
  const [, address = "", prefix] = /^([^/]+)(?:\/(\d+))?$/.exec(text) ?? [];
  if (!isIP(address)) return undefined;
  const bytes = addressBytes(address);
  const writtenBits = isIP(address) === 4 ? 32 : 128;
  // An IPv4 range that is spelled as IPv6 has lost its first 96 bits by now.
  const prefixBits = Number(prefix ?? writtenBits) - (writtenBits - 8 * bytes.length);
  return prefixBits >= 0 && prefixBits <= 8 * bytes.length ? { bytes, prefixBits } : undefined;
}
