// Lets `npm start` and `npm test` work in a fresh clone, at no cost once the packages are in place.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const modifiedMs = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const isCurrent = modifiedMs("node_modules/.package-lock.json") >= modifiedMs("package-lock.json");
const hasBuildTools = modifiedMs("node_modules/assemblyscript") > 0;
if (!isCurrent || !hasBuildTools) execSync("npm ci --include=dev --ignore-scripts", { stdio: "inherit" });
