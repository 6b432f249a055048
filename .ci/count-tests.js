// Prints the last line of a CI run from vitest's JSON report. Here a skipped test counts as failed.
import { readFileSync } from "node:fs";

const text = readFileSync(process.argv[2], "utf8");
// With no report, the build failed before any test could run.
const { testResults: files } = text
  ? JSON.parse(text)
  : { testResults: [{ status: "failed", assertionResults: [] }] };
const tests = files.flatMap((file) => file.assertionResults);
const passed = tests.filter(({ status }) => status === "passed").length;
const brokenFiles = files.filter(
  (file) => file.status === "failed" && file.assertionResults.every(({ status }) => status === "passed"),
);
const failed = tests.length - passed + brokenFiles.length;

console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
