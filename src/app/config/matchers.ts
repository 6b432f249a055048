// Reads a config's lists of URL matchers.
import { isIP } from "node:net";
import { z } from "zod";
import { addressBytes } from "../../fetch/address-bytes.js";
import { addressesOf } from "../../fetch/addresses.js";
import {
  acceptsAll,
  firstMatchDecides,
  hostAt,
  hostNamed,
  isLocalHost,
  type HostTest,
  type Matcher,
  type UrlTest,
} from "../../fetch/matchers.js";
import { fieldOf, isJsonObject, type JsonObject } from "../../json.js";
import { quote } from "../../quoting.js";
import { below, errorAt, read, type Reading } from "../../schema-reading.js";
import { wholeTextPattern } from "./java-pattern.js";
import { byTag, TAG_KEY } from "./yaml-document.js";

type MatcherType = (keys: JsonObject, reading: Reading) => Matcher;

const reject = z.boolean().default(false);
const host = z.string().trim().min(1);
const mask = z.string().refine((text) => isIP(text) !== 0, "Write it like 255.255.255.0");
/** A negative port is any port. */
const commonSchema = z.object({
  reject,
  port: z.int().max(65535).default(-1),
  pathRegex: z.string().optional(),
});

function hostMatcher<Shape extends z.ZodRawShape>(
  shape: Shape,
  testOf: (config: z.output<z.ZodObject<Shape>>) => HostTest,
): MatcherType {
  return (keys, reading) => {
    const config = read(z.object({ ...commonSchema.shape, ...shape }), keys, reading);
    const { reject: rejects, port, pathRegex } = config as z.output<typeof commonSchema>;
    return {
      host: testOf(config as z.output<z.ZodObject<Shape>>),
      port: port < 0 ? undefined : port,
      path: pathRegex === undefined ? undefined : wholeTextPattern(pathRegex, below(reading, "pathRegex")),
      rejects,
    };
  };
}

export const MATCHER_TYPES = new Map<string, MatcherType>([
  ["!acceptAll", (keys, reading) => ({ rejects: read(z.object({ reject }), keys, reading).reject })],
  [
    "!hostnameMatch",
    hostMatcher({ host, allowSubDomains: z.boolean().default(false) }, (config) =>
      hostNamed(config.host, config.allowSubDomains),
    ),
  ],
  ["!dnsMatch", hostMatcher({ host }, (config) => hostAt(config.host))],
  [
    "!ipMatch",
    hostMatcher({ ip: host, mask: mask.optional() }, (config) =>
      hostAt(config.ip, config.mask === undefined ? undefined : addressBytes(config.mask)),
    ),
  ],
  ["!localMatch", hostMatcher({}, () => isLocalHost)],
]);

function matchersIn(values: readonly unknown[], reading: Reading): Matcher[] {
  return values.map((value, index) => {
    const [matcherType, keys] = byTag(MATCHER_TYPES, value, below(reading, index));
    return matcherType(keys, below(reading, index));
  });
}

/** `reading` stands at the list. With no list every URL is accepted, and with an empty one none. */
export function readMatchers(values: unknown[] | undefined, reading: Reading): UrlTest {
  return values ? firstMatchDecides(matchersIn(values, reading)) : acceptsAll;
}

/** For logins, which belong to a host and port whatever the path. */
export function readHostMatchers(values: unknown[], reading: Reading): UrlTest {
  return firstMatchDecides(matchersIn(values, reading).map((matcher) => ({ ...matcher, path: undefined })));
}

/** A matcher whose own host does not resolve would never match, and a rule that rejects would let all through. */
export async function checkMatcherHosts(value: unknown, reading: Reading, seen = new Set()): Promise<void> {
  if (typeof value !== "object" || value === null || seen.has(value)) return;
  seen.add(value);
  if (isJsonObject(value) && (value[TAG_KEY] === "!dnsMatch" || value[TAG_KEY] === "!ipMatch")) {
    const name = fieldOf(value, "host") ?? fieldOf(value, "ip");
    if (typeof name === "string" && (await addressesOf(name.trim())).length === 0)
      throw errorAt(
        reading,
        `the host ${quote(name)} does not resolve`,
        "Check the name, or use !hostnameMatch, which needs no DNS",
      );
  }
  for (const [key, item] of Object.entries(value))
    await checkMatcherHosts(item, below(reading, Array.isArray(value) ? Number(key) : key), seen);
}
