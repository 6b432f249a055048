import { open, readFile, realpath, stat } from "node:fs/promises";
import { basename, isAbsolute, relative, resolve, sep } from "node:path";
import { unescape } from "node:querystring";
import { messageOf, PrintError, type Provenance } from "../print-error.js";
import { quote } from "../quoting.js";
import {
  privateKindByContent,
  privateKindByName,
  privateKindByRoute,
  type OwnKind,
} from "./private-files.js";
import type { ByteRange } from "./resource.js";

const ABSENT_CODES = new Set(["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"]);

/** Reads `a.png`, `file://a.png` or an absolute path, provided that it lies in the app's folder. Undefined if absent. */
export function readAppFile(
  appDirectory: string,
  reference: string,
  from: Provenance,
): Promise<Buffer | undefined> {
  return useAppFile(appDirectory, reference, from, (path) => readFile(path));
}

/** As `readAppFile`, for a name that may come from a request. Of private files, only the kind `own` is read. */
export function readPublicFile(
  appDirectory: string,
  reference: string,
  from: Provenance,
  { range, own }: { range?: ByteRange; own?: OwnKind },
): Promise<Buffer | undefined> {
  const refuse = (kind: string | undefined): void => {
    if (kind === undefined || kind === own) return;
    throw new PrintError({
      ...from,
      problem: `${quote(reference)} is private to the app, as a ${kind}`,
      fix: "Name an image, a style or a data file",
    });
  };
  return useAppFile(appDirectory, reference, from, async (realPath, route) => {
    refuse(privateKindByRoute(route));
    refuse(privateKindByName(realPath));
    const bytes = await (range ? readRange(realPath, range) : readFile(realPath));
    if (!own && !range?.offset) refuse(privateKindByContent(bytes));
    return bytes;
  });
}

/** The real path of such a file, for a library that opens it by itself. */
export function locateAppFile(
  appDirectory: string,
  reference: string,
  from: Provenance,
): Promise<string | undefined> {
  return useAppFile(appDirectory, reference, from, (path) => Promise.resolve(path));
}

/** Undefined if nothing has that name. */
export function isAppFolder(
  appDirectory: string,
  reference: string,
  from: Provenance,
): Promise<boolean | undefined> {
  return useAppFile(appDirectory, reference, from, async (path) => (await stat(path)).isDirectory());
}

async function useAppFile<Result>(
  appDirectory: string,
  reference: string,
  from: Provenance,
  use: (realPath: string, route: string) => Promise<Result>,
): Promise<Result | undefined> {
  const refusal = (): PrintError =>
    new PrintError({
      ...from,
      problem: `${quote(reference)} lies outside the app's folder`,
      fix: "Move the file into the folder that holds config.yaml, and name it relative to that",
    });

  // In MapFish Print's URLs, what follows file:// is a path, never a host.
  const written = withoutDeployment(reference, appDirectory)
    .replace(/^file:(\/\/)?/i, "")
    .replaceAll("\\", "/");
  const realDirectory = await realpath(appDirectory);
  // A Mac keeps a name's accents apart from their letters, and other systems keep them together.
  const names = [written, unescape(written)].flatMap((name) => [
    name,
    name.normalize("NFC"),
    name.normalize("NFD"),
  ]);
  for (const name of new Set(names)) {
    // Judged before the file is touched, so that an answer never tells what exists outside.
    const path = [resolve(appDirectory, name), resolve(appDirectory, `./${name}`)].find(
      (candidate) => isInside(appDirectory, candidate) || isInside(realDirectory, candidate),
    );
    if (path === undefined) throw refusal();
    try {
      const realPath = await realpath(path);
      if (!isInside(realDirectory, realPath)) throw refusal();
      return await use(realPath, relative(isInside(appDirectory, path) ? appDirectory : realDirectory, path));
    } catch (thrown) {
      if (thrown instanceof PrintError) throw thrown;
      const { code = messageOf(thrown) } = thrown as NodeJS.ErrnoException;
      if (ABSENT_CODES.has(code)) continue;
      const problem = `${quote(reference)} cannot be read (${code})`;
      throw new PrintError({
        origin: "app",
        place: from.place,
        problem,
        fix: "Check the file's permissions",
      });
    }
  }
  return undefined;
}

/** `servlet:///print-apps/city/logo.png` names the app's `logo.png` by where MapFish Print had the app. */
function withoutDeployment(reference: string, appDirectory: string): string {
  const [, path] = /^(?:servlet|classpath):\/*(.*)$/is.exec(reference) ?? [];
  if (path === undefined) return reference;
  const segments = path.split("/");
  const appIndex = segments.slice(0, -1).indexOf(basename(appDirectory));
  return segments.slice(appIndex >= 0 ? appIndex + 1 : segments[0] === "print-apps" ? 2 : 0).join("/");
}

async function readRange(path: string, { offset, length }: ByteRange): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafeSlow(length), 0, length, offset);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

function isInside(directory: string, path: string): boolean {
  const route = relative(directory, path);
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}
