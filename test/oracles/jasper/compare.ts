// Says where our pages differ from those of JasperReports.
//
//   npx tsx test/oracles/jasper/compare.ts [PATTERN]           the recorded cases whose names match; needs no JVM
//   npx tsx test/oracles/jasper/compare.ts --random 1000       that many random reports beyond the recorded ones
//
// --pages prints both sets of pages side by side. --write DIR leaves each differing case's templates and rows there.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "../../../src/print-error.js";
import { fillWithJasper, inScratchFolder } from "../jasper.js";
import { CASES, randomCases, readRecordings, writeCase } from "./cases.js";
import { firstDifference, hasEveryElement, sheetOfJasper, type Sheet } from "./comparison.js";
import { fillOurselves } from "./fill-ourselves.js";

const FIRST_UNRECORDED_SEED = 20_000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { random: { type: "string" }, write: { type: "string" }, pages: { type: "boolean" } },
});

function recordedTrials(pattern: RegExp) {
  const recordings = readRecordings();
  const chosen = [...CASES].filter(([name]) => pattern.test(name));
  return chosen.map(([name, written]) => ({ name, written, real: recordings.get(name)!.pages }));
}

function randomTrials(count: number) {
  const cases = randomCases(FIRST_UNRECORDED_SEED, count);
  const answers = inScratchFolder((folder) =>
    fillWithJasper(
      cases.map(([name, written]) => ({
        template: writeCase(written, join(folder, name)),
        rows: written.rows,
      })),
    ),
  );
  return cases.flatMap(([name, written], index) => {
    const { pages, error } = answers[index];
    if (error !== undefined)
      console.log(`${name}: left out, since JasperReports fails: ${error.split("\n")[0]}`);
    return error === undefined ? [{ name, written, real: pages.map(sheetOfJasper) }] : [];
  });
}

function printSideBySide(real: Sheet[], ours: Sheet[]) {
  const spell = (item: unknown) =>
    Array.isArray(item) ? `${item.slice(0, 5).join(" ")} ${item.slice(5).join("|")}` : "";
  for (let page = 0; page < Math.max(real.length, ours.length); page++) {
    const [left, right] = [real[page] ?? [], ours[page] ?? []];
    console.log(`    ${`real page ${page + 1}`.padEnd(60)} ours`);
    for (let index = 2; index < Math.max(left.length, right.length); index++) {
      const [expected, found] = [spell(left[index]), spell(right[index])];
      console.log(`  ${expected === found ? " " : "!"} ${expected.padEnd(60)} ${found}`);
    }
  }
}

const trials = values.random
  ? randomTrials(Number(values.random))
  : recordedTrials(new RegExp(positionals[0] ?? ""));
const newTally = () => ({
  cases: 0,
  elements: 0,
  agree: 0,
  exactly: 0,
  "same page count": 0,
  "none misplaced": 0,
});
const tallies = new Map<string, ReturnType<typeof newTally>>();
for (const { name, written, real } of trials) {
  const ours = await fillOurselves(written).catch(messageOf);
  const difference = typeof ours === "string" ? `we fail: ${ours}` : firstDifference(real, ours);
  const family = name.startsWith("random-") ? "random" : name.endsWith(".6") ? "dialect 6" : "dialect 7";
  const tally = tallies.get(family) ?? newTally();
  tallies.set(family, tally);
  tally.cases++;
  tally.elements += real.reduce((sum, sheet) => sum + sheet.length - 2, 0);
  if (typeof ours !== "string" && ours.length === real.length) tally["same page count"]++;
  if (typeof ours !== "string" && hasEveryElement(real, ours)) tally["none misplaced"]++;
  if (difference === undefined) {
    tally.agree++;
    if (firstDifference(real, ours as Sheet[], 0) === undefined) tally.exactly++;
    continue;
  }
  console.log(`${name}: ${difference}`);
  if (values.pages) printSideBySide(real, typeof ours === "string" ? [] : ours);
  if (values.write) writeCase(written, join(values.write, name));
}
console.table(Object.fromEntries(tallies));
