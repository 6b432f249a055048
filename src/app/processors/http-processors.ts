// The processors that change or refuse a job's later requests.
import { z } from "zod";
import type { HttpHeaders } from "../../fetch/http-exchange.js";
import { portOf, type UrlTest } from "../../fetch/matchers.js";
import type { RequestRule } from "../../fetch/request-rules.js";
import type { JsonObject } from "../../json.js";
import { below, provenanceOf, read, type Reading } from "../../schema-reading.js";
import { replacementFor, wholeTextPattern } from "../config/java-pattern.js";
import { readMatchers } from "../config/matchers.js";
import { byTag } from "../config/yaml-document.js";
import { checkHeader } from "../header-check.js";
import type { ProcessorType } from "./processor.js";

/** Given the print request's own headers. */
type Rules = (requestHeaders: HttpHeaders) => RequestRule[];
type RuleType = (keys: JsonObject, reading: Reading) => Rules;

/** These describe the print request's own connection, body and cached copy, and would corrupt another request. */
const UNFORWARDABLE =
  /^(host|connection|keep-alive|upgrade|expect|te|trailer|transfer-encoding|range|if-.*|content-.*|proxy-.*)$/;
const PLAIN_PORTS: Readonly<Record<string, number>> = { 443: 80, 8443: 8080 };

const matchersSchema = z.object({ matchers: z.array(z.unknown()).optional() });

function ruleType<Shape extends z.ZodRawShape>(
  shape: Shape,
  define: (config: z.output<z.ZodObject<Shape>>, matches: UrlTest, reading: Reading) => Rules,
): RuleType {
  return (keys, reading) => {
    const config = read(z.object({ ...matchersSchema.shape, ...shape }), keys, reading);
    const { matchers } = config as z.output<typeof matchersSchema>;
    const matches = readMatchers(matchers, below(reading, "matchers"));
    return define(config as z.output<z.ZodObject<Shape>>, matches, reading);
  };
}

const restrictUris = ruleType({}, (_, matches, reading) => () => [
  { kind: "restriction", matches, place: reading.placeOf() },
]);

const mapUri = ruleType({ mapping: z.record(z.string(), z.string()) }, ({ mapping }, matches, reading) => {
  const mappings = Object.entries(mapping).map(([java, template]) => {
    const at = below(reading, "mapping", java);
    const pattern = wholeTextPattern(java, at);
    return { pattern, replace: replacementFor(pattern, template, at) };
  });
  const rewrite = (url: string): string => {
    for (const { pattern, replace } of mappings) {
      const match = pattern.exec(url);
      if (match) return replace(match);
    }
    return url;
  };
  return () => [{ kind: "rewrite", matches, rewrite }];
});

const useHttpForHttps = ruleType(
  {
    hosts: z.array(z.string()).min(1),
    portMapping: z.record(z.string(), z.int().min(1).max(65535)).default({}),
  },
  ({ hosts, portMapping }, matches, reading) => {
    const patterns = hosts.map((host, index) =>
      wholeTextPattern(/^\/(.*)\/$/s.exec(host)?.[1] ?? `(?i)\\Q${host}\\E`, below(reading, "hosts", index)),
    );
    const plainPorts = { ...PLAIN_PORTS, ...portMapping };
    const rewrite = (given: string): string => {
      if (!/^https:/i.test(given) || !URL.canParse(given)) return given;
      const url = new URL(given);
      if (!patterns.some((pattern) => pattern.test(url.hostname))) return given;
      const port = portOf(url)!;
      url.protocol = "http:";
      url.port = String(plainPorts[port] ?? port);
      return url.href;
    };
    return () => [{ kind: "rewrite", matches, rewrite }];
  },
);

const addHeaders = ruleType({ headers: z.record(z.string(), z.unknown()) }, (config, matches, reading) => {
  const entries = Object.entries(config.headers).map(([name, value]): [string, string[]] => {
    const at = below(reading, "headers", name);
    const values = read(z.array(z.string()), [value].flat(), at);
    checkHeader(name, values, provenanceOf(at));
    return [name.toLowerCase(), values];
  });
  return () => [{ kind: "headers", matches, headers: Object.fromEntries(entries) }];
});

const forwardHeaders = ruleType(
  { headers: z.array(z.string().toLowerCase()).default([]), all: z.boolean().default(false) },
  ({ headers, all }, matches) =>
    (requestHeaders) => {
      const chosen = Object.entries(requestHeaders).filter(
        ([name]) => (all || headers.includes(name)) && !UNFORWARDABLE.test(name),
      );
      return [{ kind: "headers", matches, headers: Object.fromEntries(chosen) }];
    },
);

const configureHttpRequests: RuleType = (keys, reading) => {
  const { httpProcessors } = read(z.object({ httpProcessors: z.array(z.unknown()) }), keys, reading);
  const members = httpProcessors.map((value, index) => {
    const at = below(reading, "httpProcessors", index);
    const [type, ownKeys] = byTag(RULE_TYPES, value, at);
    return type(ownKeys, at);
  });
  return (requestHeaders) => members.flatMap((rules) => rules(requestHeaders));
};

const RULE_TYPES: ReadonlyMap<string, RuleType> = new Map([
  ["!configureHttpRequests", configureHttpRequests],
  ["!restrictUris", restrictUris],
  ["!mapUri", mapUri],
  ["!useHttpForHttps", useHttpForHttps],
  ["!addHeaders", addHeaders],
  ["!forwardHeaders", forwardHeaders],
]);

function asProcessor(type: RuleType): ProcessorType {
  return (keys, reading) => {
    const rules = type(keys, reading);
    return {
      inputs: {},
      outputs: {},
      run(_, { fetcher, requestHeaders }) {
        fetcher.addRules(rules(requestHeaders));
        return Promise.resolve({});
      },
    };
  };
}

/** By tag. */
export const HTTP_PROCESSORS: Readonly<Record<string, ProcessorType>> = Object.fromEntries(
  [...RULE_TYPES].map(([tag, type]) => [tag, asProcessor(type)]),
);
