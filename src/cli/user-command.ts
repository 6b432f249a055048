import { randomBytes } from "node:crypto";
import { readFile, rename, writeFile } from "node:fs/promises";
import { text } from "node:stream/consumers";
import { messageOf, requestError, serverError } from "../print-error.js";
import { quote } from "../quoting.js";
import { rolesIn, userLine } from "../server/users-file.js";

export interface UserArguments {
  readonly users: string;
  readonly roles: string;
}

/** A password comes through a pipe, where no list of processes or shell history shows it. Else one is made up. */
export async function runUser(name: string, { users: path, roles }: UserArguments): Promise<void> {
  if (!/^[^:#\s\p{Cc}][^:\p{Cc}]*$/u.test(name))
    throw requestError("name", `${quote(name)} cannot be a user's`, "Start with a letter, and use no colon");
  if (/\p{Cc}/u.test(roles)) throw requestError("--roles", "they are not on one line", "Write them as A,B");
  const given = process.stdin.isTTY ? "" : (await text(process.stdin)).replace(/\r?\n$/, "");
  const password = given || randomBytes(15).toString("base64url");
  const line = await userLine(name, password, rolesIn(roles));
  try {
    const earlier = await readFile(path, "utf8").catch((thrown: NodeJS.ErrnoException) => {
      if (thrown.code === "ENOENT") return "";
      throw thrown;
    });
    const others = earlier.split("\n").filter((each) => each && !each.startsWith(`${name}:`));
    // A running service must never read half a file.
    await writeFile(`${path}.new`, `${[...others, line].join("\n")}\n`, { mode: 0o600 });
    await rename(`${path}.new`, path);
  } catch (thrown) {
    throw serverError(path, `it cannot be written (${messageOf(thrown)})`, "Choose another --users file");
  }
  if (!given) console.log(`The password of ${name} is ${password}`);
}
