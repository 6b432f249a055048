// Users for HTTP Basic. A line is `name:hash:ROLE_A,ROLE_B`, where the hash is scrypt's in the PHC format.
import { createHmac, randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import pLimit from "p-limit";
import { fileFaultOf, serverError, type PrintError } from "../print-error.js";
import { remembered } from "../remembered.js";

interface Cost {
  readonly log2N: number;
  readonly r: number;
  readonly p: number;
}

interface User {
  readonly cost: Cost;
  readonly salt: Buffer;
  readonly key: Buffer;
  readonly roles: readonly string[];
}

/** One of OWASP's equivalent least costs, which takes 32 MiB. */
const COST: Cost = { log2N: 15, r: 8, p: 3 };
const KEY_BYTES = 32;
const LINE =
  /^([^:]+):\$scrypt\$ln=(1\d|[1-9]),r=([1-9]\d?),p=([1-9]\d?)\$([\w+/]+)\$([\w+/]{22,})(?::(.*))?$/;
/** Checked in place of an unknown user, so that the time of an answer does not tell who exists. */
const NOBODY: User = { cost: COST, salt: randomBytes(16), key: randomBytes(KEY_BYTES), roles: [] };
const MOST_REMEMBERED_LOGINS = 10_000;

/** Hashing shares its threads with all reading and writing of files, which a flood of logins must not stall. */
const oneAtATime = pLimit(1);

function derive(password: string, salt: Buffer, { log2N, r, p }: Cost, length: number): Promise<Buffer> {
  const options = { N: 2 ** log2N, r, p, maxmem: 256 * r * (2 ** log2N + p) };
  return oneAtATime(
    () =>
      new Promise<Buffer>((resolve, reject) =>
        scrypt(password.normalize(), salt, length, options, (error, key) =>
          error ? reject(error) : resolve(key),
        ),
      ),
  );
}

export async function userLine(name: string, password: string, roles: readonly string[]): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST, KEY_BYTES);
  const [saltText, keyText] = [salt, key].map((bytes) => bytes.toString("base64").replace(/=+$/, ""));
  return `${name}:$scrypt$ln=${COST.log2N},r=${COST.r},p=${COST.p}$${saltText}$${keyText}:${roles.join(",")}`;
}

export const rolesIn = (list: string): string[] =>
  list
    .split(/[,;]/)
    .map((role) => role.trim())
    .filter(Boolean);

/** Read at each login, so that a user who is removed is out at once. */
export class UsersFile {
  readonly #path: string;
  readonly #secret = randomBytes(32);
  /** A client logs in again with each poll. By a keyed hash, so that no password stays in memory. */
  readonly #logins = new Map<string, Promise<User | undefined>>();
  #text = "";
  #users = new Map<string, User>();

  constructor(path: string) {
    this.#path = path;
    let text: string;
    try {
      text = readFileSync(path, "utf8");
    } catch (thrown) {
      throw this.#unreadable(thrown);
    }
    this.#take(text);
  }

  /** Undefined unless the name and the password are right. */
  async rolesOf(name: string, password: string): Promise<readonly string[] | undefined> {
    const text = await readFile(this.#path, "utf8").catch((thrown: unknown) => {
      throw this.#unreadable(thrown);
    });
    if (text !== this.#text) this.#take(text);
    if (this.#logins.size >= MOST_REMEMBERED_LOGINS) this.#logins.clear();
    const login = createHmac("sha256", this.#secret).update(`${name}:${password}`).digest("base64");
    const user = await remembered(this.#logins, login, async () => {
      const named = this.#users.get(name);
      const { salt, cost, key } = named ?? NOBODY;
      return timingSafeEqual(await derive(password, salt, cost, key.length), key) ? named : undefined;
    });
    return user?.roles;
  }

  #take(text: string): void {
    const users = new Map<string, User>();
    for (const [index, line] of text.split("\n").entries()) {
      if (/^\s*(#|$)/.test(line)) continue;
      const [, name, log2N, r, p, salt = "", key = "", roles = ""] = LINE.exec(line.trim()) ?? [];
      if (!name)
        throw serverError(
          `the users file, line ${index + 1}`,
          "it is not name:hash:roles",
          "Write it with truescale user",
        );
      users.set(name, {
        cost: { log2N: Number(log2N), r: Number(r), p: Number(p) },
        salt: Buffer.from(salt, "base64"),
        key: Buffer.from(key, "base64"),
        roles: rolesIn(roles),
      });
    }
    [this.#text, this.#users] = [text, users];
    this.#logins.clear();
  }

  #unreadable(thrown: unknown): PrintError {
    const cause = fileFaultOf(thrown);
    return serverError("the users file", `it cannot be read (${cause})`, "Check the path given to --users");
  }
}
