// A table of 50,000 rows from SQLite to PDF, beside JasperReports filling the same template.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "libsql";
import { PDFDocument } from "pdf-lib";
import { packageFile } from "../src/package-root.js";
import { jasperClasspath, JAVA_SETTINGS, RELEASES } from "../test/oracles/jasper.js";
import {
  band,
  GROWS,
  java,
  label,
  section,
  tag,
  text,
  variable,
  words,
} from "../test/oracles/jasper/markup.js";
import { isInstalled, measureProcess, showChecks, type Usage } from "./measure.js";
import { seededRandom } from "./seeded-random.js";

const ROW_COUNT = 50_000;
/** Only the last is timed. */
const WARM_ROUNDS = 3;
const GROWTH = 10;

const COLUMNS = [
  { name: "id", type: "Integer", widthPt: 45, look: { hTextAlign: "Right" } },
  { name: "district", type: "String", widthPt: 80, look: {} },
  { name: "owner", type: "String", widthPt: 110, look: {} },
  { name: "remark", type: "String", widthPt: 190, look: GROWS },
  { name: "area", type: "Double", widthPt: 65, look: { hTextAlign: "Right", pattern: "#,##0.0" } },
  { name: "price", type: "Double", widthPt: 65, look: { hTextAlign: "Right", pattern: "#,##0" } },
];

/** Ruled and striped, with rows that grow, a total for each district and "Page X of Y". */
function tableTemplate(): string {
  const leftPt = (index: number): number =>
    COLUMNS.slice(0, index).reduce((sum, { widthPt }) => sum + widthPt, 0);
  const headings = COLUMNS.map(({ name, widthPt }, index) =>
    label([leftPt(index), 0, widthPt, 16], name, { bold: true }),
  );
  const cells = COLUMNS.map(({ name, widthPt, look }, index) =>
    text([leftPt(index), 0, widthPt, 14], `$F{${name}}`, {
      style: "cell",
      stretchType: "ElementGroupHeight",
      ...look,
    }),
  );
  const total = text([0, 0, 555, 16], '$F{district} + String.format(": %,.1f m²", $V{total})', {
    bold: true,
  });
  return tag(
    "jasperReport",
    { name: "parcels", language: "java" },
    tag("style", { name: "base", default: true, fontName: "DejaVu Sans", fontSize: 8 }),
    tag(
      "style",
      { name: "cell" },
      tag("box", { padding: 2 }, tag("bottomPen", { lineWidth: 0.25 })),
      tag(
        "conditionalStyle",
        { mode: "Opaque", backcolor: "#EEF2F6" },
        java("conditionExpression", "$V{REPORT_COUNT} % 2 == 0"),
      ),
    ),
    tag("query", { language: "sql" }, "SELECT * FROM parcels ORDER BY id"),
    ...COLUMNS.map(({ name, type }) => tag("field", { name, class: `java.lang.${type}` })),
    variable(
      "total",
      "Double",
      { calculation: "Sum", resetType: "Group", resetGroup: "district" },
      "$F{area}",
    ),
    tag(
      "group",
      { name: "district" },
      java("expression", "$F{district}"),
      tag("groupFooter", {}, band(18, {}, total)),
    ),
    section("columnHeader", 16, ...headings),
    tag("detail", {}, band(14, { splitType: "Prevent" }, ...cells)),
    section(
      "pageFooter",
      16,
      text([400, 2, 100, 14], '"Page " + $V{PAGE_NUMBER} + " of"', { hTextAlign: "Right" }),
      text([503, 2, 50, 14], "$V{PAGE_NUMBER}", { evaluationTime: "Report" }),
    ),
  );
}

function writeDatabase(path: string, rowCount: number): void {
  const random = seededRandom(rowCount);
  const below = (limit: number): number => Math.floor(random() * limit);
  const database = new Database(path);
  database.exec(
    "CREATE TABLE parcels (id INTEGER PRIMARY KEY, district, owner, remark, area REAL, price REAL); BEGIN",
  );
  const insert = database.prepare("INSERT INTO parcels VALUES (?, ?, ?, ?, ?, ?)");
  for (let id = 1; id <= rowCount; id++) {
    const remark = `${words(1 + below(9), below(14))} ${below(10_000)}`;
    insert.run(
      id,
      `District ${Math.ceil(id / 250)}`,
      `Owner ${below(1e6)}`,
      remark,
      random() * 1e5,
      random() * 1e7,
    );
  }
  database.exec("COMMIT");
  database.close();
}

export function writeTableReport(folder: string): { template: string; large: string; small: string } {
  const [template, large, small] = ["parcels.jrxml", "large.db", "small.db"].map((name) =>
    join(folder, name),
  );
  writeFileSync(template, tableTemplate());
  writeDatabase(large, ROW_COUNT);
  writeDatabase(small, ROW_COUNT / GROWTH);
  return { template, large, small };
}

interface Result extends Usage {
  readonly pages: number;
  readonly fileMB: number;
}

async function resultOf(usage: Usage, pdf: string): Promise<Result> {
  const pages = (await PDFDocument.load(readFileSync(pdf))).getPageCount();
  return { ...usage, pages, fileMB: statSync(pdf).size / 1e6 };
}

async function cold([command, ...args]: string[], pdf: string): Promise<Result> {
  return resultOf(await measureProcess(command, [...args, pdf]), pdf);
}

/** One process for all rounds, which times them itself. The peak is that of the whole process. */
async function warm([command, ...args]: string[], pdf: string): Promise<Result> {
  const timesFile = `${pdf}.times`;
  const { peakMiB } = await measureProcess(command, [...args, pdf, String(WARM_ROUNDS), timesFile]);
  const lastRound = readFileSync(timesFile, "utf8").split("\n")[WARM_ROUNDS - 1];
  const [wallSeconds, cpuSeconds] = lastRound.split(" ").map(Number);
  return resultOf({ wallSeconds, cpuSeconds, peakMiB }, pdf);
}

function printResults(results: Record<string, Result>): void {
  const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));
  const rows = Object.entries(results).map(([name, result]) => [
    name,
    {
      "wall s": rounded(result.wallSeconds, 2),
      "CPU s": rounded(result.cpuSeconds, 2),
      "peak MiB": rounded(result.peakMiB, 0),
      pages: result.pages,
      "file MB": rounded(result.fileMB, 1),
    },
  ]);
  console.log(
    `\n${ROW_COUNT} rows to PDF beside JasperReports ${RELEASES[7]}; warm is run ${WARM_ROUNDS} in one process`,
  );
  console.table(Object.fromEntries(rows));
}

/** Returns whether every target was met. */
export async function benchReport(): Promise<boolean> {
  if (!["time", "javac", "mvn"].every((command) => isInstalled(command))) {
    console.log("The report benchmark needs: apt-get install time default-jdk-headless maven");
    return false;
  }
  const folder = mkdtempSync(join(tmpdir(), "truescale-bench-"));
  try {
    const { template, large, small } = writeTableReport(folder);
    const peer = [
      ...JAVA_SETTINGS,
      "-cp",
      jasperClasspath(7, [packageFile("bench/peers/FillToPdf.java")]),
      "FillToPdf",
    ];
    // JasperReports gets its template compiled beforehand, as it is in a deployment; we read the JRXML.
    execFileSync("java", [...peer, template]);
    const jasper = ["java", ...peer, template.replace(/jrxml$/, "jasper"), large];
    const fill = (db: string): string[] => [
      process.execPath,
      packageFile("dist/cli/main.js"),
      "fill",
      template,
      "--db",
      db,
      "--output",
    ];
    const pdf = join(folder, "out.pdf");

    const ours = await cold(fill(large), pdf);
    const theirs = await cold(jasper, pdf);
    const oursWarm = await warm(
      [process.execPath, packageFile("bench/report-rounds.js"), template, large],
      pdf,
    );
    const theirsWarm = await warm(jasper, pdf);
    const tenth = await cold(fill(small), pdf);
    printResults({
      "cold, truescale": ours,
      "cold, JasperReports": theirs,
      "warm, truescale": oursWarm,
      "warm, JasperReports": theirsWarm,
      "cold, truescale, a tenth of the rows": tenth,
    });

    const speed = theirs.wallSeconds / ours.wallSeconds;
    const [timeGrowth, memoryGrowth] = [ours.wallSeconds / tenth.wallSeconds, ours.peakMiB / tenth.peakMiB];
    const checks: [boolean, string][] = [
      [ours.pages === theirs.pages, `${ours.pages} pages, and JasperReports has ${theirs.pages}`],
      [speed > 1, `cold: ${speed.toFixed(2)} times as fast as JasperReports (target: over 1)`],
      [timeGrowth <= GROWTH, `${GROWTH} times the rows take ${timeGrowth.toFixed(1)} times as long`],
      [memoryGrowth <= GROWTH, `${GROWTH} times the rows take ${memoryGrowth.toFixed(1)} times the memory`],
    ];
    const isMet = showChecks(checks);
    console.log(
      `       warm: ${(theirsWarm.wallSeconds / oursWarm.wallSeconds).toFixed(2)} times as fast (no target)`,
    );
    return isMet;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
