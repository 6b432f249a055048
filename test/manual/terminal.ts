// A reader's terminal: a folder with the package installed, an app and a request, in which a page's programs run.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { onTestFinished, vi } from "vitest";
import { bin } from "../../package.json";
import { folderWith } from "../support/apps.js";

/** It needs no file, so that both the starter app and the default app print it. */
export const REQUEST = JSON.stringify({
  layout: "A4 portrait",
  attributes: { title: "Bern", map: { center: [828000, 5933000], scale: 25000, dpi: 72 } },
});

/** Where curl leaves the headers of its last answer. */
export const CURL_HEADERS = ".headers";

function furnishedFolder(files: Record<string, string>) {
  const folder = folderWith({
    "request.json": REQUEST,
    ".curlrc": `silent\nshow-error\nfail\nnoproxy = "*"\ndump-header = ${CURL_HEADERS}\n`,
    ...files,
  });
  for (const app of ["app", "print-apps/default"]) cpSync("starter", join(folder, app), { recursive: true });
  const links = {
    dist: "dist",
    templates: "templates",
    "node_modules/truescale": ".",
    "node_modules/express": "node_modules/express",
  };
  for (const [link, target] of Object.entries(links)) {
    mkdirSync(dirname(join(folder, link)), { recursive: true });
    symlinkSync(resolve(target), join(folder, link));
  }
  mkdirSync(join(folder, ".bin"));
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${resolve(bin.truescale)}" "$@"\n`;
  writeFileSync(join(folder, ".bin/truescale"), launcher, { mode: 0o755 });
  return folder;
}

export function openTerminal(files: Record<string, string>) {
  const folder = furnishedFolder(files);
  const env = {
    ...process.env,
    PATH: [join(folder, ".bin"), dirname(process.execPath), process.env.PATH].join(delimiter),
    CURL_HOME: folder,
    TRUESCALE_PORT: "0",
  };

  function launch(command: string) {
    const child = spawn("sh", ["-c", command], { cwd: folder, env, stdio: ["ignore", "pipe", "pipe"] });
    const output = { all: "", errors: "" };
    child.stdout.on("data", (chunk) => (output.all += chunk));
    child.stderr.on("data", (chunk) => ((output.all += chunk), (output.errors += chunk)));
    const closed = once(child, "close");
    onTestFinished(async () => void (child.kill() && (await closed)));
    return { child, output, closed };
  }

  return {
    folder,
    read: (name: string) => readFileSync(join(folder, name)),
    write: (name: string, text: string) => writeFileSync(join(folder, name), text),
    async run(command: string) {
      const { output, closed } = launch(command);
      const [status] = await closed;
      return { ...output, status };
    },
    /** Leaves it running, once `isReady` makes something of its output. */
    async start<Sign>(command: string, isReady: (output: string) => Sign | Promise<Sign>) {
      const { child, output } = launch(`exec env ${command}`);
      const hasStarted = () => {
        if (child.exitCode !== null) throw new Error(`${command} ended: ${output.all}`);
        return isReady(output.all);
      };
      return vi.waitUntil(hasStarted, 30_000);
    },
  };
}
