// The root keys that say how servers are reached: proxies, credentials and certificateStore.
import { isIPv6 } from "node:net";
import { basename } from "node:path";
import { z } from "zod";
import { readAppFile } from "../../fetch/app-files.js";
import type { Certificates, Credential, Network, Proxy } from "../../fetch/network.js";
import { quote } from "../../quoting.js";
import { below, errorAt, provenanceOf, type Reading } from "../../schema-reading.js";
import { LEAST_WMS_SIDE_PX } from "../../settings.js";
import { readHostMatchers, readMatchers } from "./matchers.js";
import { readTagged } from "./yaml-document.js";

export const NETWORK_KEYS = {
  proxies: z.array(z.unknown()).default([]),
  credentials: z.array(z.unknown()).default([]),
  certificateStore: z.unknown().optional(),
  maxWmsImageSize: z.int().min(LEAST_WMS_SIDE_PX).optional(),
};

export const credentialSchema = z.object({
  username: z.string().min(1),
  password: z.string().default(""),
  matchers: z.array(z.unknown()).optional(),
});
export const proxySchema = credentialSchema.partial({ username: true }).extend({
  host: z.string().trim().min(1),
  port: z.int().min(1).max(65535).default(80),
  scheme: z.enum(["http", "https"]).optional(),
});
export const storeSchema = z.object({ uri: z.string().min(1), password: z.string().optional() });

export async function readNetwork(
  root: z.output<z.ZodObject<typeof NETWORK_KEYS>>,
  appDirectory: string,
  reading: Reading,
): Promise<Network> {
  return {
    appName: basename(appDirectory),
    proxies: root.proxies.map((value, index) => readProxy(value, below(reading, "proxies", index))),
    credentials: root.credentials.map((value, index) =>
      readCredential(value, below(reading, "credentials", index)),
    ),
    certificates: root.certificateStore
      ? await readStore(root.certificateStore, appDirectory, below(reading, "certificateStore"))
      : undefined,
    largestWmsSidePx: root.maxWmsImageSize,
  };
}

function readProxy(value: unknown, reading: Reading): Proxy {
  const { host, port, scheme, username, password, matchers } = readTagged(
    "!proxy",
    proxySchema,
    value,
    reading,
  );
  // As in MapFish Print, a password does not travel in the clear unless the config says so.
  const address = `${scheme ?? (username ? "https" : "http")}://${isIPv6(host) ? `[${host}]` : host}:${port}`;
  if (/[/@?#]/.test(host) || !URL.canParse(address))
    throw errorAt(
      below(reading, "host"),
      `${quote(host)} is not a host name`,
      "Give scheme and port by their own keys",
    );
  return {
    url: new URL(address),
    login: username ? { username, password } : undefined,
    appliesTo: readMatchers(matchers, below(reading, "matchers")),
  };
}

function readCredential(value: unknown, reading: Reading): Credential {
  const { matchers, ...login } = readTagged("!credential", credentialSchema, value, reading);
  return { ...login, appliesTo: matchers && readHostMatchers(matchers, below(reading, "matchers")) };
}

async function readStore(value: unknown, appDirectory: string, reading: Reading): Promise<Certificates> {
  const store = readTagged("!certificateStore", storeSchema, value, reading);
  const atUri = below(reading, "uri");
  const bytes = await readAppFile(appDirectory, store.uri, provenanceOf(atUri));
  if (!bytes)
    throw errorAt(atUri, `the app has no file ${quote(store.uri)}`, "Put the store in the app's folder");
  const { readCertificateStore } = await import("../../fetch/certificate-store.js");
  return readCertificateStore(bytes, store, atUri.placeOf());
}
