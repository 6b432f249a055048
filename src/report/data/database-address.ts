import { unescape } from "node:querystring";
import { PrintError, type Provenance } from "../../print-error.js";
import { quote, quoteAll } from "../../quoting.js";

export interface SqliteAddress {
  readonly kind: "sqlite";
  readonly path: string;
}

export interface PostgresAddress {
  readonly kind: "postgres";
  readonly host: string;
  readonly port: number;
  readonly database?: string;
  readonly user?: string;
  readonly password?: string;
  readonly sslMode: "disable" | "prefer" | "require" | "verify";
  readonly searchPath?: string;
  readonly options?: string;
  readonly hasUntypedStrings: boolean;
  readonly connectTimeoutSeconds: number;
}

export type DatabaseAddress = SqliteAddress | PostgresAddress;

type Login = Pick<PostgresAddress, "user" | "password">;

const SSL_MODES = new Map<string, PostgresAddress["sslMode"]>([
  ["disable", "disable"],
  ["allow", "prefer"],
  ["prefer", "prefer"],
  ["require", "require"],
  ["verify-ca", "verify"],
  ["verify-full", "verify"],
]);

/** Reads a JDBC URL, a `postgres://` URL or the path of a SQLite file. Errors never repeat it: it may hold a password. */
export function readDatabaseAddress(text: string, from: Provenance, login: Login = {}): DatabaseAddress {
  const [, scheme, rest = ""] = /^(?:jdbc:)?([a-z][\w+.-]+):(.*)$/is.exec(text.trim()) ?? [];
  if (scheme === undefined) return { kind: "sqlite", path: text };
  if (/^(sqlite|file)$/i.test(scheme))
    return { kind: "sqlite", path: rest.replace(/^(file:)?(\/\/)?/i, "").replace(/\?.*/s, "") };
  if (/^(postgres(ql)?|postgresql_postgis)$/i.test(scheme)) return readPostgresUrl(rest, from, login);
  throw new PrintError({
    ...from,
    problem: `${quote(scheme)} databases are not supported`,
    fix: "Use jdbc:postgresql://host:5432/name or jdbc:sqlite:file.db",
  });
}

function readPostgresUrl(afterScheme: string, from: Provenance, login: Login): PostgresAddress {
  const text = `postgresql:${afterScheme.startsWith("//") ? "" : "//localhost/"}${afterScheme}`;
  if (!URL.canParse(text)) {
    const fix = "Write it like jdbc:postgresql://host:5432/name, with one host";
    throw new PrintError({ ...from, problem: "the database's URL cannot be read", fix });
  }
  const url = new URL(text);
  const setting = (name: string): string | undefined => url.searchParams.get(name) ?? undefined;
  const wantsTls = ["", "true"].includes(setting("ssl") ?? "false");
  const sslMode = SSL_MODES.get(setting("sslmode") ?? (wantsTls ? "verify-full" : "prefer"));
  if (!sslMode) {
    const fix = `Use one of ${quoteAll(SSL_MODES.keys())}`;
    throw new PrintError({ ...from, problem: "the URL's sslmode is not known", fix });
  }
  return {
    kind: "postgres",
    host: url.hostname.replace(/^\[|\]$/g, "") || "localhost",
    port: Number(url.port || 5432),
    database: unescape(url.pathname.slice(1)) || undefined,
    user: setting("user") ?? (unescape(url.username) || login.user),
    password: setting("password") ?? (unescape(url.password) || login.password),
    sslMode,
    searchPath: setting("currentSchema"),
    options: setting("options"),
    hasUntypedStrings: setting("stringtype") === "unspecified",
    connectTimeoutSeconds: Number(setting("connectTimeout")) || 10,
  };
}
