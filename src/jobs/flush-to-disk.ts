import { open } from "node:fs/promises";

/** Makes a file's content last through a power cut. */
export async function flushFile(path: string, flags = "r+"): Promise<void> {
  const file = await open(path, flags);
  try {
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Likewise for the names in a folder, where the system can: Windows and some network disks cannot. */
export function flushFolder(path: string): Promise<void> {
  return flushFile(path, "r").catch(() => undefined);
}
