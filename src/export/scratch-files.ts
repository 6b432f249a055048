// Files that a writer needs on the way to its output. They lie in one folder beside it, so that the
// main thread can remove them when the job's thread is ended in the middle of its work.
import { randomUUID } from "node:crypto";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { outputError } from "./output-file.js";

const folderOf = (outputPath: string): string => `${outputPath}.scratch`;

/** The path of a new, empty file. */
export async function scratchFileFor(outputPath: string): Promise<string> {
  const path = join(folderOf(outputPath), randomUUID());
  try {
    await mkdir(folderOf(outputPath), { mode: 0o700 }).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "EEXIST") throw error;
    });
    await writeFile(path, "", { flag: "wx" });
    return path;
  } catch (thrown) {
    throw outputError(thrown);
  }
}

export function removeScratchFilesOf(outputPath: string): Promise<void> {
  // A writer that has failed may still be adding one.
  return rm(folderOf(outputPath), { recursive: true, force: true, maxRetries: 3 });
}
