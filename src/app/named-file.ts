import { readFile } from "node:fs/promises";
import { requestError } from "../print-error.js";

/** For a path that the caller gave. `wanted` says what the file should be, for the error if there is none. */
export function readNamedFile(path: string, wanted: string): Promise<Buffer> {
  return readFile(path).catch(({ code }: NodeJS.ErrnoException) => {
    const problem =
      code === "ENOENT"
        ? "there is no such file"
        : code === "EISDIR"
          ? "it is a folder"
          : `it cannot be read (${code})`;
    throw requestError(path, problem, `Give the path of ${wanted}`);
  });
}
