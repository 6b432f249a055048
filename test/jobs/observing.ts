// Ways to see from outside what a service does.
import { execFileSync, type ChildProcess } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { wmsAt } from "../support/apps.js";
import { solidPng } from "../support/pictures.js";
import { mapServer } from "../support/servers.js";
import { eventually } from "./service.js";

/** A map server that holds its answers back until it is opened, and with them the jobs that ask it. */
export async function gatedServer() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  let openCount = 0;
  const { url, requests } = await mapServer(async (_url, response) => {
    openCount++;
    response.on("close", () => openCount--);
    await opened;
    return solidPng(100, 100, [0, 90, 0]);
  });
  return {
    url,
    requests,
    open,
    request: wmsAt(url),
    openCount: () => openCount,
    asked: (count: number) => eventually(() => expect(requests.length).toBeGreaterThanOrEqual(count)),
  };
}

export function filesBelow(folder: string) {
  return (readdirSync(folder, { recursive: true }) as string[])
    .map((name) => join(folder, name))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

export function textBelow(folder: string) {
  const read = (path: string) => {
    try {
      return readFileSync(path, "latin1");
    } catch {
      return ""; // It was removed meanwhile.
    }
  };
  return filesBelow(folder).map(read).join("\n");
}

export function childrenOf({ pid }: ChildProcess) {
  const list =
    process.platform === "linux"
      ? readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8")
      : execFileSync("pgrep", ["-P", String(pid)], { encoding: "utf8" });
  return list.split(/\s+/).filter(Boolean).map(Number);
}
