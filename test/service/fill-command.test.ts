import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/apps.js";
import { ending, start } from "../support/command-line.js";
import { sqliteFile } from "../support/databases.js";
import { readPdf } from "../support/pictures.js";
import { element, expression, jrxml, textField } from "../support/reports.js";

const detail = (content: string) => `<detail><band height="20">${content}</band></detail>`;
const line = (java: string) => detail(textField([0, 0, 200, 20], java));
const subreport = (java: string) =>
  element(
    "subreport",
    [0, 0, 200, 20],
    "",
    expression("$P{REPORT_CONNECTION}", "connectionExpression") +
      expression(java) +
      `<parameter name="town">${expression("$F{town}")}</parameter>`,
  );

function workingFolder() {
  const folder = folderWith({
    "reports/towns.jrxml": jrxml(
      '<parameter name="Streets" class="net.sf.jasperreports.engine.JasperReport"/>' +
        '<query language="sql">SELECT DISTINCT town FROM street ORDER BY town</query><field name="town"/>' +
        detail(subreport("$P{Streets}")),
    ),
    "reports/streets.jrxml": jrxml(
      '<parameter name="town"/><query language="sql">SELECT name FROM street WHERE town = $P{town}</query>' +
        `<field name="name"/>${line('$P{town} + "/" + $F{name}')}`,
    ),
    "values.jrxml": jrxml(
      '<parameter name="n" class="java.lang.Integer"/><parameter name="at" class="java.util.Date"/>' +
        line('($P{n} + 1) + " " + $P{at}.getTime() + " " + $P{REPORT_LOCALE}'),
    ),
    "items.jrxml": jrxml(`<query language="json">shop.items</query><field name="id"/>${line("$F{id}")}`),
    "shop.json": '{"shop": {"items": [{"id": "axe"}, {"id": "yarn"}]}}',
  });
  sqliteFile(
    join(folder, "a.db"),
    "CREATE TABLE street (town text, name text); INSERT INTO street VALUES ('B', 'High'), ('A', 'Low'), ('B', 'Mill')",
  );
  return folder;
}

test.for([
  ["reports/towns.jrxml --db a.db --param Streets=reports/streets.jrxml", "A/Low B/High B/Mill"],
  ["items.jrxml --json shop.json", "axe yarn"],
  // Midnight in India is 5½ hours before midnight in Greenwich.
  [
    "values.jrxml --param n=41 --param at=1970-01-02 --param REPORT_TIME_ZONE=Asia/Kolkata --param REPORT_LOCALE=de_CH",
    `42 ${18.5 * 3_600_000} de_CH`,
  ],
])("fill %s", async ([args, words]) => {
  const { stdout, stderr, status } = await ending(
    start(`fill ${args} --output -`.split(" "), workingFolder()),
  );
  expect([status, stderr]).toEqual([0, ""]);
  expect((await readPdf(stdout))[0].text.replace(/\s+/g, " ")).toBe(words);
});

test.for([
  ["values.jrxml --param n=many", 1, /^error: --param n: "many" cannot be read as java.lang.Integer/],
  [
    "values.jrxml --param m=1",
    1,
    /^error: --param m: values.jrxml has no such parameter. Use one of .*"n", "at"/,
  ],
  ["reports/streets.jrxml --param town=A", 1, /its query has no database to run on. Give one with --db/],
  ["values.jrxml --param n", 2, /Write it as Name=value/],
] as const)("fill %s fails, and writes nothing", async ([args, expectedStatus, message]) => {
  const folder = workingFolder();
  const before = readdirSync(folder);
  const { stderr, status } = await ending(start(`fill ${args} --output out.pdf`.split(" "), folder));
  expect(stderr).toMatch(message);
  expect([status, readdirSync(folder)]).toEqual([expectedStatus, before]);
});
