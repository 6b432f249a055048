// Answers a server's demand for a login: Basic (RFC 7617) or Digest (RFC 7616).
import { createHash, randomBytes } from "node:crypto";
import { unescape } from "node:querystring";
import type { Credential, Login } from "./network.js";

/** Gives the Authorization header of a request. */
export type Authorizer = (method: string, url: URL) => string;

const HASH_BY_ALGORITHM: Readonly<Partial<Record<string, string>>> = { MD5: "md5", "SHA-256": "sha256" };

export function basicAuthorization({ username, password }: Login): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString("base64")}`;
}

export function loginIn({ username, password }: URL): Login | undefined {
  return username ? { username: unescape(username), password: unescape(password) } : undefined;
}

/** `isNamedByRequest` is false for a server that only a redirect led to. */
export async function findLogin(
  credentials: readonly Credential[],
  url: URL,
  isNamedByRequest: boolean,
): Promise<Login | undefined> {
  for (const credential of credentials)
    if (credential.appliesTo ? await credential.appliesTo(url) : isNamedByRequest) return credential;
  return undefined;
}

/** Undefined if the server offers no scheme that we know. Digest comes first, as it keeps the password to itself. */
export function authorizerFor(challenge: string, login: Login): Authorizer | undefined {
  const offers = offersIn(challenge);
  const digest = offers
    .filter(({ scheme }) => scheme === "digest")
    .map(({ fields }) => digestAuthorizer(fields, login))
    .find(Boolean);
  if (digest) return digest;
  return offers.some(({ scheme }) => scheme === "basic") ? () => basicAuthorization(login) : undefined;
}

function offersIn(challenge: string): { scheme: string; fields: Map<string, string> }[] {
  const offers: ReturnType<typeof offersIn> = [];
  for (const [, name = "", quoted, plain] of challenge.matchAll(
    /([\w-]+)(?:\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^\s,]*)))?/g,
  )) {
    const value = quoted?.replace(/\\(.)/g, "$1") ?? plain;
    if (value === undefined) offers.push({ scheme: name.toLowerCase(), fields: new Map() });
    else offers.at(-1)?.fields.set(name.toLowerCase(), value);
  }
  return offers;
}

function digestAuthorizer(fields: ReadonlyMap<string, string>, login: Login): Authorizer | undefined {
  const { realm = "", nonce = "", algorithm = "MD5", qop, opaque } = Object.fromEntries(fields);
  const hashName = HASH_BY_ALGORITHM[algorithm.toUpperCase()];
  if (!hashName || (qop !== undefined && !qop.split(/\s*,\s*/).includes("auth"))) return undefined;
  const hash = (...parts: string[]): string => createHash(hashName).update(parts.join(":")).digest("hex");
  const secret = hash(login.username, realm, login.password);
  // A header is written as Latin-1, so this sends the name's UTF-8 bytes.
  const username = Buffer.from(login.username).toString("latin1");
  let useCount = 0;
  return (method, url) => {
    const uri = url.pathname + url.search;
    const [count, cnonce] = [(++useCount).toString(16).padStart(8, "0"), randomBytes(12).toString("hex")];
    const response = hash(secret, nonce, ...(qop ? [count, cnonce, "auth"] : []), hash(method, uri));
    const texts = {
      username,
      realm,
      nonce,
      uri,
      response,
      ...(opaque && { opaque }),
      ...(qop && { cnonce }),
    };
    const quoted = Object.entries(texts).map(([name, text]) => `${name}="${text.replace(/["\\]/g, "\\$&")}"`);
    return `Digest ${[...quoted, `algorithm=${algorithm}`, ...(qop ? ["qop=auth", `nc=${count}`] : [])].join(", ")}`;
  };
}
