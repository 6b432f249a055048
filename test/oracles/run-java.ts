import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const OPTIONS = [
  "-XX:TieredStopAtLevel=1",
  "-Dfile.encoding=UTF-8",
  "-Duser.language=en",
  "-Duser.country=US",
  "-Duser.timezone=UTC",
];
const java = (...args: string[]) => execFileSync("java", args, { encoding: "utf8", maxBuffer: 2 ** 28 });

export const javaVersion = () => java("--version").split("\n")[0];

/** Runs a program of one file, in en_US and UTC, and returns what it prints. Needs a JDK. */
export function runJava(source: string, ...options: string[]): string {
  const folder = mkdtempSync(join(tmpdir(), "java-oracle-"));
  try {
    writeFileSync(join(folder, "Oracle.java"), source);
    return java(...OPTIONS, ...options, join(folder, "Oracle.java"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
