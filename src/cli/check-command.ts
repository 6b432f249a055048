import { stat } from "node:fs/promises";
import { dirname, isAbsolute, join, relative } from "node:path";
import { checkApp } from "../app/check/check-app.js";
import type { Problem } from "../app/check/findings.js";
import { printable } from "../quoting.js";
import { AppFolder } from "../server/app-folder.js";

export interface CheckArguments {
  readonly json?: boolean;
}

interface AppReport {
  readonly config: string;
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
  readonly notes: readonly string[];
}

/** Of the apps that the service would offer from that folder. */
export async function findConfigs(path: string): Promise<string[]> {
  const status = await stat(path).catch(() => undefined);
  if (!status?.isDirectory()) return status ? [path] : [];
  const folder = new AppFolder(path);
  const configs = await Promise.all((await folder.ids()).map((id) => folder.configPath(id)));
  return [...new Set(configs)].map((config) => (isAbsolute(path) ? config : relative(".", config)));
}

/** Gives whether all the apps are free of errors. */
export async function runCheck(configs: readonly string[], { json }: CheckArguments): Promise<boolean> {
  const apps: AppReport[] = [];
  for (const config of configs) {
    const report = await reportOn(config);
    apps.push(report);
    if (!json) console.log(`${linesOf(report).map(printable).join("\n")}\n`);
  }
  const summary = {
    apps: apps.length,
    appsWithErrors: apps.filter(({ errors }) => errors.length > 0).length,
    errors: apps.flatMap(({ errors }) => errors).length,
    warnings: apps.flatMap(({ warnings }) => warnings).length,
  };
  const where = summary.errors > 0 ? ` in ${counted(summary.appsWithErrors, "app")}` : "";
  console.log(
    json
      ? JSON.stringify({ summary, apps }, null, 2)
      : `Checked ${counted(summary.apps, "app")}: ${counted(summary.errors, "error")}${where}, ${counted(summary.warnings, "warning")}.`,
  );
  return summary.errors === 0;
}

async function reportOn(config: string): Promise<AppReport> {
  const { problems, notes } = await checkApp(config);
  const found = problems.map((problem) => ({ ...problem, file: join(dirname(config), problem.file) }));
  return {
    config,
    errors: found.filter(({ severity }) => severity === "error"),
    warnings: found.filter(({ severity }) => severity === "warning"),
    notes,
  };
}

/** In the form that editors and CI services link to the line. */
function linesOf({ config, errors, warnings, notes }: AppReport): string[] {
  return [
    `${config}: ${counted(errors.length, "error")}, ${counted(warnings.length, "warning")}`,
    ...[...errors, ...warnings].flatMap(({ file, line, severity, key, problem, fix }) => [
      `  ${file}:${line}: ${severity}: ${key ? `${key}: ` : ""}${problem}.`,
      `    ${fix}.`,
    ]),
    ...notes.map((note) => `  note: ${note}.`),
  ];
}

function counted(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}
