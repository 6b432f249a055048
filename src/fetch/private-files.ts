// The app's files that a request can never name, since a print or an error could show what is in them.
import { basename } from "node:path";

/** A kind of private file that the report's own code may ask for. */
export type OwnKind = "template" | "bundle";
type PrivateKind = OwnKind | "configuration" | "key store" | "database" | "hidden file";

const KINDS_BY_EXTENSION: readonly (readonly [PrivateKind, RegExp])[] = [
  ["configuration", /\.(ya?ml|env|ini|conf|toml)$/i],
  ["template", /\.(jrxml|jrtx|jasper)$/i],
  ["bundle", /\.properties$/i],
  ["key store", /\.(pem|key|p12|pfx|jks|keystore)$/i],
  ["database", /\.(sqlite3?|db3?|gpkg|sql)(-(wal|shm|journal))?$/i],
];
/** What editors, deployment tools and Windows put after a file's name. */
const TAIL = /^(~|[. ]|:[^.]*|\.(bak|old|orig|save|swp|tmpl|in|\d+))$/i;

/** For those that go by another name. */
const KINDS_BY_CONTENT: readonly (readonly [PrivateKind, RegExp])[] = [
  ["database", /^SQLite format 3/],
  ["key store", /-----BEGIN [A-Z ]*PRIVATE KEY-----/],
  ["template", /<jasper(Report|Template)[\s>]/],
  ["configuration", /^(\xef\xbb\xbf)?templates *:/m],
];
const SEARCHED_BYTES = 65_536;

export function privateKindByName(path: string): PrivateKind | undefined {
  const pieces = basename(path).split(/(?=[.~: ])/);
  while (pieces.length > 1 && TAIL.test(pieces.at(-1)!)) pieces.pop();
  const name = pieces.join("");
  return KINDS_BY_EXTENSION.find(([, extension]) => extension.test(name))?.[0];
}

/** `route` is from the app's folder, before links are followed: Kubernetes links every file into `..data`. */
export function privateKindByRoute(route: string): PrivateKind | undefined {
  return /(^|[\\/])\./.test(route) ? "hidden file" : privateKindByName(route);
}

export function privateKindByContent(bytes: Buffer): PrivateKind | undefined {
  const head = bytes.toString("latin1", 0, SEARCHED_BYTES);
  return KINDS_BY_CONTENT.find(([, sign]) => sign.test(head))?.[0];
}
