import { join } from "node:path";
import { fileURLToPath } from "node:url";

// This file sits one level below the root both as source and as built code.
const PACKAGE_ROOT = fileURLToPath(new URL("..", import.meta.url));

export function packageFile(...segments: string[]): string {
  return join(PACKAGE_ROOT, ...segments);
}
