// Watches folders, never files. On Linux, Node's recursive watch follows each file's inode, so it goes deaf to a file
// that an editor saves by rename, and it spends one of the system's watches on every tile of an app.
import { fstatSync, watch, type FSWatcher, type Stats } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { messageOf } from "../print-error.js";
import { printable } from "../quoting.js";

/** An editor takes several steps to save. */
const QUIET_MS = 40;
/** Editors' scratch files, and what a print itself may touch, which would make previews follow each other for ever. */
const IGNORED_NAME = /^[.#]|^(node_modules|4913)$|(~|\.sw[px]|\.log|-journal|-shm|-wal)$/;

interface WatchOptions {
  /** A folder inside whose files do not count. */
  readonly ignored?: string;
  readonly onChange: () => void;
}

/** Resolves once all folders are watched. It does not keep the process alive. */
export async function watchFolder(root: string, { ignored, onChange }: WatchOptions): Promise<void> {
  const watchers = new Map<string, FSWatcher>();
  const ownOutputs = [1, 2].map((descriptor) => fstatSync(descriptor));
  const changedPaths = new Set<string>();
  let quiet: NodeJS.Timeout | undefined;
  let work = Promise.resolve();
  let hasWarned = false;

  const notice = (path: string): void => {
    changedPaths.add(path);
    clearTimeout(quiet);
    quiet = setTimeout(() => void (work = work.then(settle)), QUIET_MS).unref();
  };

  const isIgnored = async (folder: string): Promise<boolean> =>
    ignored !== undefined && folder === (await realpath(ignored).catch(() => undefined));

  /** By its real path, so that links cannot lead in a circle. */
  const add = async (path: string): Promise<void> => {
    try {
      const folder = await realpath(path);
      if (!(await stat(folder)).isDirectory() || watchers.has(folder) || (await isIgnored(folder))) return;
      const watcher = watch(folder, { persistent: false }, (_event, name) => {
        if (!IGNORED_NAME.test(name ?? "")) notice(join(folder, name ?? ""));
      });
      watchers.set(
        folder,
        watcher.on("error", () => notice(folder)),
      );
      for (const entry of await readdir(folder, { withFileTypes: true }))
        if (!entry.isFile() && !IGNORED_NAME.test(entry.name)) await add(join(folder, entry.name));
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code === "ENOENT" || hasWarned) return;
      hasWarned = true;
      const problem = `changes here will not redraw the preview (${messageOf(thrown)})`;
      console.error(
        printable(
          `warning: ${path}: ${problem}. Check its permissions, or raise fs.inotify.max_user_watches.`,
        ),
      );
    }
  };

  /** A folder of the same name may be another one now. */
  const forget = (path: string): void => {
    if (!watchers.has(path)) return;
    for (const [folder, watcher] of watchers) {
      if (!join(folder, "/").startsWith(join(path, "/"))) continue;
      watcher.close();
      watchers.delete(folder);
    }
  };

  const settle = async (): Promise<void> => {
    const paths = [...changedPaths];
    changedPaths.clear();
    let hasChanged = false;
    for (const path of paths) {
      const status = await stat(path).catch(() => undefined);
      if (ownOutputs.some((output) => isSameFile(output, status))) continue;
      hasChanged = true;
      forget(path);
      if (status?.isDirectory()) await add(path);
    }
    if (hasChanged) onChange();
  };

  await (work = add(root));
}

function isSameFile(a: Stats, b: Stats | undefined): boolean {
  return a.dev === b?.dev && a.ino === b.ino;
}
