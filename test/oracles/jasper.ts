// Has the real JasperReports fill templates. Needs a JDK and Maven; the jars are kept in ~/.cache/truescale.
//
//   npx tsx test/oracles/jasper.ts dump FILE.jrxml… [--rows rows.json] [--param K=V]… [--db FILE] [--pdf OUT] [--json OUT]
//   npx tsx test/oracles/jasper.ts eval 'EXPRESSION'…
//
// `dump` prints each page's elements as JSON, one a line, placed from the page's top left. A template in dialect 6
// goes to 6.21.5 and any other to 7.0.7; all templates of a dialect share one JVM start. `X.jasper` is compiled from
// the `X.jrxml` beside the main template. Without --rows, --db or a query there is one empty record. Rows and
// parameters take the class that the template declares; an array is a JRDataSource or a List, and a path that ends in
// .jrxml is a report. --db is an SQLite file, and --json the metadata export. The locale is en_US, the zone UTC.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

export const RELEASES = { 6: "6.21.5", 7: "7.0.7" };
export type Dialect = keyof typeof RELEASES;

export interface JasperJob {
  template: string;
  rows?: unknown[];
  parameters?: Record<string, unknown>;
  db?: string;
  pdf?: string;
  json?: string;
}

export interface JasperElement {
  kind: string;
  x: number;
  y: number;
  width: number;
  height: number;
  key?: string;
  background?: string;
  /** Pen widths: top, right, bottom, left. */
  borders?: number[];
  text?: string;
  lines?: string[];
  color?: string;
  textHeight?: number;
  anchor?: string;
}

export interface JasperPage {
  width: number;
  height: number;
  elements: JasperElement[];
}

export interface JasperAnswer {
  pages: JasperPage[];
  error?: string;
}

const SOURCES = fileURLToPath(new URL("jasper/", import.meta.url));
const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "truescale", "jasper");
export const JAVA_SETTINGS = [
  "-Djava.awt.headless=true",
  "-Dfile.encoding=UTF-8",
  "-Duser.language=en",
  "-Duser.country=US",
  "-Duser.timezone=UTC",
];

/** A path in the cache, made once for each content of `inputs`. */
function cached(name: string, inputs: string[], make: (path: string) => void) {
  const hash = createHash("sha256");
  for (const input of inputs) hash.update(readFileSync(input));
  const path = join(CACHE, `${name}-${hash.digest("hex").slice(0, 12)}`);
  if (existsSync(path)) return path;
  mkdirSync(CACHE, { recursive: true });
  const draft = `${path}.${process.pid}`;
  try {
    make(draft);
    if (!existsSync(path)) renameSync(draft, path);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return path;
}

function run(program: string, args: string[]) {
  execFileSync(program, args, { stdio: ["ignore", process.stderr, process.stderr] });
}

/** The release's jars, and `javaFiles` compiled against them. */
export function jasperClasspath(dialect: Dialect, javaFiles: string[]) {
  const [pom, release] = [join(SOURCES, "pom.xml"), RELEASES[dialect]];
  const list = cached(`jars-${release}`, [pom], (path) => {
    const choice = [`-Pdialect${dialect}`, `-Djasper=${release}`];
    run("mvn", ["-B", "-q", "-f", pom, ...choice, "dependency:build-classpath", `-Dmdep.outputFile=${path}`]);
  });
  const jars = readFileSync(list, "utf8").trim();
  const classes = cached(`classes-${release}`, javaFiles, (path) => {
    run("javac", ["-proc:none", "-nowarn", "-cp", jars, "-d", path, ...javaFiles]);
  });
  return classes + delimiter + jars;
}

export function dialectOf(template: string): Dialect {
  return /<jasperReport\b[^>]*\sxmlns=/.test(readFileSync(template, "utf8")) ? 6 : 7;
}

export function inScratchFolder<Result>(work: (folder: string) => Result) {
  const folder = mkdtempSync(join(tmpdir(), "jasper-oracle-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function fillInOneJvm(dialect: Dialect, jobs: JasperJob[]): JasperAnswer[] {
  if (jobs.length === 0) return [];
  const javaFiles = readdirSync(SOURCES).filter((name) => name.endsWith(".java"));
  const classpath = jasperClasspath(
    dialect,
    javaFiles.map((name) => join(SOURCES, name)),
  );
  return inScratchFolder((folder) => {
    const [questions, answers] = [join(folder, "jobs.json"), join(folder, "answers.json")];
    writeFileSync(
      questions,
      JSON.stringify(jobs.map((job) => ({ ...job, template: resolve(job.template) }))),
    );
    const quickStart = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx768m"];
    run("java", [...JAVA_SETTINGS, ...quickStart, "-cp", classpath, "Oracle", questions, answers]);
    return JSON.parse(readFileSync(answers, "utf8")) as JasperAnswer[];
  });
}

/** An answer for each job, in order. A job that fails has an `error`, and does not stop the others. */
export function fillWithJasper(jobs: JasperJob[]): JasperAnswer[] {
  const dialects = jobs.map(({ template }) => dialectOf(template));
  const answersIn = (dialect: Dialect) =>
    fillInOneJvm(
      dialect,
      jobs.filter((_, index) => dialects[index] === dialect),
    );
  const answers = { 6: answersIn(6), 7: answersIn(7) };
  return dialects.map((dialect) => answers[dialect].shift()!);
}

/** Each value as `String.valueOf` spells it. Each expression has a template of its own, so that it fails alone. */
export function evaluateWithJasper(expressions: string[]): { text?: string; error?: string }[] {
  return inScratchFolder((folder) => {
    const jobs = expressions.map((expression, index) => {
      const template = join(folder, `${index}.jrxml`);
      const escaped = expression.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
      writeFileSync(
        template,
        `<jasperReport name="e" language="java" ignorePagination="true"><title height="20">
          <element kind="textField" x="0" y="0" width="555" height="20" textAdjust="StretchHeight" fontName="DejaVu Sans">
            <expression>String.valueOf((Object) (${escaped}\n))</expression>
          </element></title></jasperReport>`,
      );
      return { template };
    });
    return fillWithJasper(jobs).map(({ pages, error }) =>
      error === undefined ? { text: pages[0].elements[0].text } : { error },
    );
  });
}

function formatPage({ width, height, elements }: JasperPage) {
  const lines = elements.map((element) => `\n  ${JSON.stringify(element)}`);
  return `\n {"width":${width},"height":${height},"elements":[${lines.join(",")}]}`;
}

function main() {
  const text = { type: "string" } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { rows: text, db: text, pdf: text, json: text, param: { ...text, multiple: true } },
  });
  const [command, ...operands] = positionals;
  if (command === "eval") {
    for (const [index, result] of evaluateWithJasper(operands).entries()) {
      console.log(JSON.stringify({ expression: operands[index], ...result }));
    }
  } else if (command === "dump" && operands.length > 0) {
    const { db, pdf, json, param = [] } = values;
    const rows = values.rows ? (JSON.parse(readFileSync(values.rows, "utf8")) as unknown[]) : undefined;
    const parameters = Object.fromEntries(param.map((pair) => pair.split(/=(.*)/s, 2) as [string, string]));
    const answers = fillWithJasper(
      operands.map((template) => ({ template, rows, parameters, db, pdf, json })),
    );
    const entries = answers.map(({ pages, error }, index) => {
      const head = JSON.stringify({ template: operands[index], error }).slice(0, -1);
      return `${head},"pages":[${pages.map(formatPage).join(",")}]}`;
    });
    console.log(`[${entries.join(",\n")}]`);
    if (answers.some(({ error }) => error !== undefined)) process.exitCode = 1;
  } else {
    console.error(
      "Usage: jasper.ts dump FILE.jrxml… or jasper.ts eval EXPRESSION…; its header has the options",
    );
    process.exitCode = 2;
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) main();
