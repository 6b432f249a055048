import {
  band,
  COLUMN_BANDS,
  detail,
  filled,
  group,
  GROWS,
  java,
  parameter,
  rows,
  section,
  tag,
  tallRows,
  text,
  variable,
  when,
  witness,
  type Attributes,
  type Case,
} from "../markup.js";

const shows = (...names: string[]) =>
  text([0, 0, 180, 12], names.map((name) => `$V{${name}}`).join(' + " " + '), { fontSize: 7 });
const WITH_NULLS = rows(7, (n) => (n % 3 === 1 ? { v: null } : n === 6 ? { v: 7.5 } : {}));
const sum = (name: string, attributes: Attributes = {}, initial?: string) =>
  variable(name, "Integer", { calculation: "Sum", ...attributes }, "$F{n}", initial);
/** Every band shows the same variables. */
const everywhere = (...names: string[]) => [
  ...["title", "pageHeader", "columnHeader", "columnFooter", "pageFooter", "summary"].map((name) =>
    section(name, 12, shows(...names)),
  ),
  group("g", "$F{g}", {}, band(12, {}, shows(...names)), band(12, {}, shows(...names))),
  detail(18, shows(...names)),
];
const calculated = (calculation: string, type = "Double") =>
  filled(
    WITH_NULLS,
    {},
    variable("x", type, { calculation }, "$F{v}"),
    section("title", 12, shows("x")),
    detail(12, shows("x")),
    section("summary", 12, shows("x")),
  );
const delayed = (attributes: Attributes, page: Attributes = {}) =>
  filled(
    rows(14),
    page,
    sum("s"),
    sum("gs", { resetType: "Group", resetGroup: "g" }),
    ...COLUMN_BANDS,
    group("g", "$F{g}"),
    detail(
      20,
      text([0, 0, 85, 12], '$F{n} + " " + $V{s} + " " + $V{gs} + " " + $V{PAGE_NUMBER}', attributes),
    ),
  );
const sorted = (...children: string[]) =>
  filled(
    rows(9, (n) => ({ t: ["b", "B", "a", null, "é", "Z", "e", "10", "9"][n - 1] })),
    {},
    ...children,
    detail(14, witness("d", '$F{n} + " " + $F{t} + " " + $V{REPORT_COUNT}')),
  );

export const VALUE_CASES: Record<string, Case> = {
  ...Object.fromEntries(
    [
      "Nothing",
      "Sum",
      "Average",
      "Lowest",
      "Highest",
      "Variance",
      "StandardDeviation",
      "First",
      "System",
    ].map((calculation) => [`calculate-${calculation}`, calculated(calculation)]),
  ),
  "calculate-Count": calculated("Count", "Integer"),
  "calculate-DistinctCount": calculated("DistinctCount", "Integer"),
  "calculate-in-class": filled(
    rows(7),
    {},
    variable("i", "Integer", { calculation: "Average" }, "$F{n}"),
    variable("f", "Float", { calculation: "Sum" }, "$F{n} * 0.1f"),
    variable("l", "Long", { calculation: "Sum" }, "$F{v}"),
    detail(12, shows("i", "f", "l")),
  ),
  "variable-resets": filled(
    rows(13),
    {},
    sum("r"),
    sum("p", { resetType: "Page" }),
    sum("c", { resetType: "Column" }),
    sum("gs", { resetType: "Group", resetGroup: "g" }),
    sum("none", { resetType: "None" }),
    ...everywhere("r", "p", "c", "gs", "none"),
  ),
  "variable-counters": filled(
    rows(13),
    {},
    ...everywhere("REPORT_COUNT", "PAGE_COUNT", "COLUMN_COUNT", "g_COUNT", "PAGE_NUMBER", "COLUMN_NUMBER"),
  ),
  "variable-initial-values": filled(
    rows(9),
    {},
    sum("s", {}, "100"),
    variable("own", "Integer", {}, "$V{own} + $F{n}", "1000"),
    variable(
      "groups",
      "Integer",
      { resetType: "Group", resetGroup: "g", calculation: "System" },
      undefined,
      "$V{groups} == null ? 1 : $V{groups} + 1",
    ),
    ...everywhere("s", "own", "groups"),
  ),
  "variable-order": filled(
    rows(4),
    {},
    variable("before", "Integer", {}, "$V{s}"),
    sum("s"),
    variable("after", "Integer", {}, "$V{s}"),
    detail(12, shows("before", "s", "after")),
  ),
  "variable-increments": filled(
    rows(13),
    {},
    sum("gs", { incrementType: "Group", incrementGroup: "g" }),
    sum("p", { incrementType: "Page" }),
    sum("r", { incrementType: "Report" }),
    ...everywhere("gs", "p", "r"),
  ),
  "variable-page-sum-when-band-moves": filled(
    tallRows(5, 5, 7, 20, 2),
    {},
    sum("p", { resetType: "Page" }),
    section("pageHeader", 12, shows("p", "PAGE_COUNT")),
    section("pageFooter", 12, shows("p", "PAGE_COUNT")),
    tag(
      "detail",
      {},
      band(24, { splitType: "Prevent" }, shows("p", "PAGE_COUNT"), text([0, 12, 60, 12], "$F{t}", GROWS)),
    ),
  ),
  "parameter-defaults": filled(
    rows(1),
    {},
    parameter("a", "java.lang.Integer", "6"),
    parameter("b", "java.lang.String", '"x" + $P{a} * 7'),
    detail(12, witness("b", "$P{b}")),
  ),
  "sort-text": sorted(tag("sortField", { name: "t" })),
  "sort-two-keys": sorted(
    tag("sortField", { name: "g", order: "Descending" }),
    tag("sortField", { name: "v" }),
  ),
  "sort-by-variable": sorted(
    tag("sortField", { name: "x", type: "Variable" }),
    variable("x", "Integer", {}, "$F{n} % 3"),
  ),
  "filter-fields": sorted(java("filterExpression", "$F{n} % 3 != 1")),
  "filter-on-count": sorted(java("filterExpression", "$V{REPORT_COUNT} <= 4")),
  "filter-and-sort": sorted(
    java("filterExpression", "$F{n} > 2"),
    tag("sortField", { name: "v", order: "Descending" }),
  ),
  "filter-leaves-nothing": filled(
    rows(3),
    { whenNoDataType: "AllSectionsNoDetail" },
    java("filterExpression", "false"),
    section("title", 12, witness("t")),
    detail(12, witness("d")),
  ),
  ...Object.fromEntries(
    ["Band", "Page", "Report", "Master", "Auto"].map((evaluationTime) => [
      `evaluate-${evaluationTime}`,
      delayed({ evaluationTime }),
    ]),
  ),
  "evaluate-Column": delayed({ evaluationTime: "Column" }, { columnCount: 2, columnWidth: 90 }),
  "evaluate-Group": delayed({ evaluationTime: "Group", evaluationGroup: "g" }),
  "evaluate-late-never-grows": filled(
    tallRows(1, 4),
    {},
    detail(26, text([0, 0, 60, 24], "$F{t}", { ...GROWS, evaluationTime: "Report" }, when("$F{n} == 1"))),
  ),
  "evaluate-page-x-of-y": filled(
    rows(20),
    {},
    detail(20, witness("d")),
    section(
      "pageFooter",
      24,
      text([0, 0, 80, 12], "$V{PAGE_NUMBER}"),
      text([90, 0, 80, 12], "$V{PAGE_NUMBER}", { evaluationTime: "Report" }),
      text([0, 12, 80, 12], '$V{MASTER_CURRENT_PAGE} + "/" + $V{MASTER_TOTAL_PAGES}', {
        evaluationTime: "Master",
      }),
    ),
  ),
  "parameter-early-defaults-go-first": filled(
    rows(1),
    {},
    tag(
      "parameter",
      { name: "late", evaluationTime: "Late" },
      java("defaultValueExpression", '$P{early} + "!"'),
    ),
    parameter("plain", "java.lang.String", "$P{late} + $P{early}"),
    tag("parameter", { name: "early", evaluationTime: "Early" }, java("defaultValueExpression", '"early"')),
    detail(12, text([0, 0, 80, 12], "$P{plain}")),
  ),
  "parameter-of-the-report-itself": filled(
    rows(1),
    {},
    detail(12, text([0, 0, 80, 12], "$P{JASPER_REPORT}.getName() + $P{JASPER_REPORT}.getPageWidth()")),
  ),
  "value-patterns": filled(
    rows(3),
    {},
    detail(
      24,
      text([0, 0, 80, 12], "$F{v} * 1234", { pattern: "#,##0.00" }),
      text([90, 0, 80, 12], "$F{v}", { pattern: "0" }),
      text([0, 12, 120, 12], "new java.util.Date(124, $F{n}, 5)", { pattern: "d MMMM yyyy" }),
    ),
  ),
};
