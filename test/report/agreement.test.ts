// The expected pages are those of the real JasperReports: see docs/agreement.md.
import { describe, expect, test } from "vitest";
import { CASES, digestOf, readRecordings } from "../oracles/jasper/cases.js";
import { firstDifference, type Sheet } from "../oracles/jasper/comparison.js";
import { fillOurselves } from "../oracles/jasper/fill-ourselves.js";
import { KNOWN_DIFFERENCES, PAINTED_IN_ANOTHER_ORDER } from "../oracles/jasper/known-differences.js";

const recordings = readRecordings();

test("every case is recorded as it is now written", () => {
  const stale = [...CASES].filter(([name, written]) => recordings.get(name)?.digest !== digestOf(written));
  expect(
    stale.map(([name]) => name),
    "Run npx tsx test/oracles/jasper/record.ts",
  ).toEqual([]);
  expect([...KNOWN_DIFFERENCES.keys()].filter((name) => !CASES.has(name))).toEqual([]);
});

describe("the pages are those of JasperReports", () => {
  for (const [name, written] of CASES) {
    const reason = KNOWN_DIFFERENCES.get(name);
    test(reason ? `not in ${name}: ${reason}` : name, async () => {
      const difference = firstDifference(recordings.get(name)!.pages, await fillOurselves(written));
      if (reason) expect(difference, "It agrees now: take it out of known-differences.ts").toBeDefined();
      else expect(difference).toBeUndefined();
    });
  }
});

test.each(PAINTED_IN_ANOTHER_ORDER)(
  "%s has the elements of JasperReports, in whatever order",
  async (name) => {
    const sorted = (sheets: Sheet[]) =>
      sheets.map((sheet) => sheet.map((item) => JSON.stringify(item)).sort());
    expect(sorted(await fillOurselves(CASES.get(name)!))).toEqual(sorted(recordings.get(name)!.pages));
  },
);

test("the comparison allows 1 pt, and no other change", () => {
  const pages = (y: number, paint: string, ...lines: string[]): Sheet[] => [
    [200, 200, [0, y, 50, 24, paint, ...lines]],
  ];
  const real = pages(10, "text", "a b", "c");
  expect(firstDifference(real, pages(11, "text", "a b", "c"))).toBeUndefined();
  for (const ours of [
    pages(11.5, "text", "a b", "c"),
    pages(10, "text", "a", "b c"),
    pages(10, "text", "a b"),
    pages(10, "text #ff0000", "a b", "c"),
    [...real, ...real],
    [[200, 200]] as Sheet[],
  ]) {
    expect(firstDifference(real, ours)).toBeDefined();
    expect(firstDifference(ours, real)).toBeDefined();
  }
});
