// Makes data/coordinate-systems.tsv.gz from PROJ's database, compares each system with PROJ through the code that
// prints, refuses those that differ, and makes the tests' fixture. Needs Debian's proj-bin and python3-pyproj.
//
//   npx tsx scripts/make-crs-data.ts [saved answers of "ask-proj.py systems"]
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { CATALOGUE_FILE } from "../src/geodesy/crs/catalogue.js";
import { askProj } from "../test/oracles/ask-proj.js";
import { saveFixture } from "../test/oracles/oracle.js";
import {
  crsNamed,
  eastFirst,
  metresBetween,
  metresOnMap,
  projectionMissM,
  type Pair,
} from "../test/support/crs-misses.js";
import { toleranceM } from "../test/support/crs-tolerances.js";
import type { Answer, Described } from "./crs-data/answers.js";
import { recordsOf } from "./crs-data/records.js";

const CREDIT =
  "Derived from the EPSG Dataset v10.076, © IOGP, and from Esri's Projection Engine database, © Esri (Apache " +
  "License 2.0), as PROJ 9.1.1 distributes them (MIT licence). This is a selection in another form, with no warranty.";
/** Of the 25 points, the fixture keeps the first that PROJ reaches from each of these on. */
const FIXTURE_POINTS = [5, 18];

interface Comparison {
  readonly answer: Described;
  readonly projectionM: number;
  readonly wholeWayM: number;
  /** From cs2cs, with its own choice of shift, at the middle of the area. */
  readonly fromCs2csM: number;
}

const isReached = (pair: Pair | undefined): boolean => typeof pair?.[0] === "number";

function reachedPoints({ points, projected, fromWgs84 }: Described): number[] {
  return [...points.keys()].filter((index) => isReached(projected![index]) && isReached(fromWgs84[index]));
}

function compare(answer: Described): Comparison {
  const { code, points, projected = [], fromWgs84, wgs84LatLon, cs2csLatLon } = answer;
  const crs = crsNamed(code);
  const worst = (missAt: (index: number) => number): number => Math.max(...reachedPoints(answer).map(missAt));
  const missFrom = (latLons: (Pair | null)[], index: number): number =>
    metresBetween(crs.toLonLat(eastFirst(crs, projected[index]!)), latLons[index]!.toReversed());
  return {
    answer,
    projectionM: worst((index) => projectionMissM(crs, points[index]!, projected[index]!)),
    wholeWayM: worst((index) =>
      Math.max(
        missFrom(wgs84LatLon, index),
        metresOnMap(crs, crs.fromLonLat(Float64Array.from(points[index]!)), fromWgs84[index]!),
      ),
    ),
    fromCs2csM: cs2csLatLon?.[12] && isReached(projected[12]) ? missFrom(cs2csLatLon, 12) : NaN,
  };
}

function refusalOf({ answer, projectionM, wholeWayM }: Comparison): string | undefined {
  const tolerance = toleranceM(answer.name);
  if (reachedPoints(answer).length === 0) return "PROJ has no formulas for it to check ours against";
  if (projectionM <= tolerance.projection && wholeWayM <= tolerance.wholeWay) return undefined;
  const missM = Math.max(projectionM, wholeWayM);
  return Number.isNaN(missM)
    ? "proj4 cannot convert all of its area of use"
    : `proj4 is up to ${Number(missM.toPrecision(2))} m from PROJ in its area of use`;
}

function save(records: ReadonlyMap<string, unknown>): void {
  const lines = [["#", CREDIT], ...records].map(([key, record]) => `${key}\t${JSON.stringify(record)}\n`);
  writeFileSync(CATALOGUE_FILE, gzipSync(lines.sort().join(""), { level: 9 }));
}

/**
 * Two points, each as its number and PROJ's coordinates. The first is on the system's own datum, and is followed
 * by its shift to WGS 84 in ten-millionths of a degree. The second comes from WGS 84.
 */
function fixtureRow(answer: Described): unknown[] {
  const { code, points, projected, fromWgs84, wgs84LatLon } = answer;
  const reached = reachedPoints(answer);
  const [alone = 0, wholeWay = 0] = FIXTURE_POINTS.map(
    (least) => reached.find((index) => index >= least) ?? reached[0],
  );
  const [[x1, y1], [x2, y2]] = [projected![reached[0]!]!, projected![reached[1]!]!];
  const metresPerUnit =
    metresBetween(points[reached[0]!]!, points[reached[1]!]!) / Math.hypot(x2 - x1, y2 - y1);
  const millimetreDigits = answer.method ? 3 + Math.max(0, Math.round(Math.log10(metresPerUnit))) : 8;
  const short = (pair: Pair, digits: number): number[] => pair.map((value) => Number(value.toFixed(digits)));
  const shift = wgs84LatLon[alone]!.toReversed().map((degrees, index) =>
    Math.round(1e7 * (degrees - points[alone]![index]!)),
  );
  return [
    code,
    alone,
    ...short(projected![alone]!, millimetreDigits),
    ...shift,
    wholeWay,
    ...short(fromWgs84[wholeWay]!, millimetreDigits - 1),
  ];
}

function report(shipped: Comparison[], records: ReadonlyMap<string, unknown>): void {
  const tally = (labels: string[]): void => {
    const counts = new Map<string, number>();
    for (const label of labels.sort()) counts.set(label, (counts.get(label) ?? 0) + 1);
    console.table(Object.fromEntries(counts));
  };
  const band = (metres: number, limits: number[]): string =>
    `up to ${limits.find((limit) => metres <= limit) ?? "any"} m`;
  tally(
    shipped.map(({ answer }) => `${answer.code.slice(0, 4)} ${answer.method ? "projected" : "geographic"}`),
  );
  tally(
    [...records.values()].flatMap((record) => {
      const { refused, horizontal } = record as { refused?: string; horizontal?: string };
      if (horizontal)
        return Array.isArray(records.get(horizontal)) ? "3D or compound" : "3D or compound, refused";
      return refused?.replace(/".*"|up to \S+ m/, "…") ?? [];
    }),
  );
  tally(shipped.map(({ projectionM }) => `projection ${band(projectionM, [0.001, 0.01, 0.1, 10])}`));
  tally(shipped.map(({ wholeWayM }) => `whole way ${band(wholeWayM, [0.001, 0.01, 0.1, 10])}`));
  const withShift = shipped.filter(({ fromCs2csM }) => fromCs2csM >= 0);
  tally(withShift.map(({ fromCs2csM }) => `from cs2cs's own choice ${band(fromCs2csM, [0.1, 2, 10, 50])}`));
  tally(
    shipped.map(({ answer }) => {
      const { isShiftKnown = true, accuracyM = NaN } = crsNamed(answer.code).datum ?? { accuracyM: 0 };
      return isShiftKnown ? `stated accuracy ${band(accuracyM, [0, 1, 5, 25, 1000])}` : "no known shift";
    }),
  );
}

const [savedAnswers] = process.argv.slice(2);
const answers: Answer[] = savedAnswers
  ? readFileSync(savedAnswers, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
  : askProj("systems");
const records = recordsOf(answers, askProj("datum-names"));
// The comparison reads the file, as a print does.
save(records);
const candidates = answers
  .filter((answer) => "base" in answer)
  .filter(({ code }) => Array.isArray(records.get(code)));
const shipped = candidates.map(compare).filter((comparison) => {
  const refused = refusalOf(comparison);
  const { code, name } = comparison.answer;
  if (refused) records.set(code, { name, refused });
  if (refused) console.log(`${code} ${name}: ${refused}`);
  return !refused;
});
save(records);
saveFixture(
  "crs-catalogue",
  "PROJ 9.1.1, without grids",
  shipped.map(({ answer }) => fixtureRow(answer)),
);
report(shipped, records);
