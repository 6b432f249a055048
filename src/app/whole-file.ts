import { randomUUID } from "node:crypto";
import { createReadStream, createWriteStream } from "node:fs";
import { chmod, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { serverError } from "../print-error.js";

const CAUSE_BY_CODE: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

/** Lends `use` an empty file, and removes it afterwards if it is still there. */
export async function withScratchFile<Result>(
  use: (path: string) => Promise<Result>,
  folder?: string,
  place = "the temporary folder",
): Promise<Result> {
  const path = join(folder ?? tmpdir(), `.truescale-${randomUUID()}.part`);
  // The temporary folder is open to every user of the machine.
  await writeFile(path, "", { flag: "wx", mode: folder ? 0o666 : 0o600 }).catch(explainAt(place));
  try {
    return await use(path);
  } finally {
    await rm(path, { force: true });
  }
}

/** The output appears whole or not at all, and a file that was there stays until then. Its permissions stay. */
export async function writeWholeFile<Result>(
  output: string,
  write: (path: string) => Promise<Result>,
): Promise<Result> {
  const target = await realpath(output).catch(() => output);
  const existing = await stat(target).catch(() => undefined);
  if (existing?.isDirectory()) explainAt(output)({ code: "EISDIR" });
  // A device or a pipe, such as /dev/null, must be written to and not replaced.
  const isStream = existing !== undefined && !existing.isFile();
  const deliver = async (path: string): Promise<Result> => {
    const result = await write(path);
    // Some file systems have no permissions to keep.
    if (existing?.isFile()) await chmod(path, existing.mode & 0o777).catch(() => undefined);
    await (
      isStream ? pipeline(createReadStream(path), createWriteStream(target)) : rename(path, target)
    ).catch(explainAt(output));
    return result;
  };
  return isStream ? withScratchFile(deliver) : withScratchFile(deliver, dirname(target), output);
}

export function explainAt(place: string): (error: { code?: string }) => never {
  return ({ code = "" }) => {
    throw serverError(
      place,
      `the output cannot be written: ${CAUSE_BY_CODE[code] ?? code}`,
      "Choose a file in a folder that can be written to",
    );
  };
}
