import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The terms of each package in an esbuild bundle. */
export function licencesOf({ outputs }, heading) {
  const inputs = Object.values(outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
    const terms = file
      ? readFileSync(join(folder, file), "utf8")
      : `${license}, by ${author?.name ?? author}\n`;
    return `${name} ${version}\n\n${terms}`;
  });
  return [`${heading}\n`, ...notices].join("\n----\n");
}
