// Real databases for the length of a test. PostgreSQL comes from Debian's postgresql.
import { execFile, execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import Libsql from "libsql";
import pg from "pg";
import type { TestContext } from "vitest";
import { deadServerUrl } from "./servers.js";
import { requireProgram } from "./viewers.js";

export function sqliteFile(path: string, sql: string) {
  const database = new Libsql(path);
  database.exec(sql);
  database.close();
  return path;
}

const DEBIAN_FOLDER = "/usr/lib/postgresql";
export const PASSWORD = "s3cret p@ss";

function program(name: string) {
  const version = existsSync(DEBIAN_FOLDER) && readdirSync(DEBIAN_FOLDER).sort().at(-1);
  return version ? join(DEBIAN_FOLDER, version, "bin", name) : name;
}

async function startCluster(sql: string) {
  const folder = mkdtempSync(join(tmpdir(), "truescale-postgres-"));
  const [data, passwordFile] = [join(folder, "data"), join(folder, "password")];
  writeFileSync(passwordFile, PASSWORD);
  // PostgreSQL refuses to run as root.
  const idOfNobody = (flag: string) => Number(execFileSync("id", [flag, "nobody"]));
  const user = process.getuid?.() === 0 ? { uid: idOfNobody("-u"), gid: idOfNobody("-g") } : undefined;
  if (user) chmodSync(folder, 0o777);
  const run = (name: string, ...args: string[]) =>
    promisify(execFile)(program(name), ["-D", data, ...args], { ...user, cwd: folder });

  const port = Number(new URL(await deadServerUrl()).port);
  await run(
    "initdb",
    "-U",
    "owner",
    "-A",
    "scram-sha-256",
    "--pwfile",
    passwordFile,
    "-N",
    "-E",
    "UTF8",
    "--no-locale",
  );
  const options = `-h 127.0.0.1 -p ${port} -k '' -c fsync=off`;
  await run("pg_ctl", "start", "-w", "-l", join(folder, "log"), "-o", options);
  const ask = async (text: string) => {
    const client = new pg.Client({
      host: "127.0.0.1",
      port,
      user: "owner",
      password: PASSWORD,
      database: "postgres",
    });
    await client.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  };
  await ask(sql);
  const stop = () =>
    run("pg_ctl", "stop", "-m", "immediate").finally(() => rmSync(folder, { recursive: true }));
  return { jdbcUrl: `jdbc:postgresql://127.0.0.1:${port}/postgres`, ask, stop };
}

/** One cluster for a file's tests, started by the first that needs it. */
export function postgresWith(sql: string) {
  let cluster: ReturnType<typeof startCluster> | undefined;
  return {
    start(context: TestContext) {
      requireProgram(program("initdb"), "postgresql", context);
      return (cluster ??= startCluster(sql));
    },
    stop: async () => void (await (await cluster)?.stop()),
  };
}
