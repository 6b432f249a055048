// Answers "will this app print?" with the readers that a print uses, but no writer and no network.
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { basename, join, posix } from "node:path";
import { appFonts, systemFonts } from "../../drawing/fonts/font-folders.js";
import { FontLibrary } from "../../drawing/fonts/font-library.js";
import { loadHarfBuzz } from "../../drawing/fonts/harfbuzz.js";
import { loadBundle } from "../../report/bundles.js";
import { decodeText } from "../../text-decoding.js";
import { addressInApp } from "../config/database.js";
import { CONFIG_FILE, loadApp } from "../config/load-app.js";
import { parseYaml } from "../config/yaml-document.js";
import type { AppCheck } from "./app-check.js";
import { checkDefaults } from "./check-defaults.js";
import { checkExamples } from "./check-examples.js";
import { checkSecrets } from "./check-secrets.js";
import { checkStyles } from "./check-styles.js";
import { checkTemplates } from "./check-templates.js";
import { Findings, type Problem } from "./findings.js";
import { OfflineFetcher } from "./offline-fetcher.js";

export interface CheckResult {
  readonly problems: readonly Problem[];
  /** What could not be checked, and why. */
  readonly notes: readonly string[];
}

/** Deep enough for any app's templates and styles, and not for all of a tile cache. */
const DEEPEST_FOLDER = 3;

export async function checkApp(configPath: string): Promise<CheckResult> {
  const findings = new Findings(configPath);
  const app = await findings.gather(() => loadApp(configPath, { isOffline: true }));
  if (!app)
    return { problems: findings.list(), notes: ["The rest of the app is checked once its config loads"] };

  const stop = new AbortController();
  try {
    await loadHarfBuzz();
    const file = basename(configPath);
    const ownFonts = await findings.gather((warnings) => appFonts(app.directory, warnings));
    const check: AppCheck = {
      app,
      config: parseYaml(decodeText(await readFile(configPath), { origin: "app", place: file }), file),
      files: await filesBelow(app.directory, "."),
      fetcher: new OfflineFetcher(app.directory, stop.signal),
      fonts: new FontLibrary(() => ownFonts ?? [], systemFonts),
      findings,
      signal: stop.signal,
    };
    checkSecrets(check);
    for (const step of [checkConfig, checkDefaults, checkTemplates, checkStyles, checkExamples])
      await step(check);
    const { hosts } = check.fetcher;
    if (hosts.size > 0) findings.notes.add(`No server was asked, such as ${[...hosts].join(", ")}`);
  } finally {
    stop.abort();
  }
  return { problems: findings.list(), notes: [...findings.notes] };
}

/** What loading it leaves to the first print. */
async function checkConfig({ app, fetcher, findings }: AppCheck): Promise<void> {
  const { resourceBundle: bundle } = app;
  if (bundle) await findings.gather(() => loadBundle(bundle.baseName, undefined, fetcher, bundle.place));
  for (const { database } of app.layouts.values())
    if (database) await findings.gather(() => addressInApp(database, app.directory));
}

/** Without those of the apps inside it. */
async function filesBelow(directory: string, folder: string, depth = 0): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(join(directory, folder), { withFileTypes: true }).catch(() => [])) {
    const name = posix.join(folder, entry.name);
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    if (!entry.isDirectory()) files.push(name);
    else if (depth < DEEPEST_FOLDER && !existsSync(join(directory, name, CONFIG_FILE)))
      files.push(...(await filesBelow(directory, name, depth + 1)));
  }
  return files.sort();
}
