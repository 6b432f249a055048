import {
  argument,
  band,
  BORDER,
  BOTTOM,
  COLUMN_BANDS,
  DATA_SOURCE,
  detail,
  element,
  FIELDS,
  filled,
  FLOAT,
  frame,
  group,
  GROWS,
  innerReport,
  java,
  label,
  lines,
  nestedRows,
  PAGE_BANDS,
  pageBreak,
  parameter,
  property,
  rectangle,
  REMOVED,
  report,
  rows,
  rowsFrom,
  section,
  subreport,
  tag,
  text,
  variable,
  when,
  witness,
  witnessed,
  words,
  type Attributes,
  type Case,
  type Row,
} from "../markup.js";

const ITEMS = rowsFrom("$F{items}");
const ONE_ROW = rowsFrom("new net.sf.jasperreports.engine.JREmptyDataSource()");
const LINE = detail(15, witness("s"));
const INNER = innerReport({}, LINE);
const FRAMED = [witnessed("title"), ...PAGE_BANDS, ...COLUMN_BANDS, witnessed("summary"), LINE];
const BELOW = label([0, 36, 80, 12], "below", FLOAT);
const SUM = variable("s", "Integer", { calculation: "Sum" }, "$F{n}");

const calling = (inner: string, data: Row[], ...children: string[]): Case => ({
  ...filled(data, {}, ...children),
  subreports: { inner },
});
const between = (
  inner: string,
  attributes: Attributes = {},
  data = nestedRows(2, 14, 0, 3),
  splitType = "Stretch",
) =>
  calling(
    inner,
    data,
    ...PAGE_BANDS,
    tag(
      "detail",
      {},
      band(50, { splitType }, witness("d"), subreport([0, 14, 180, 20], "inner", attributes, ITEMS), BELOW),
    ),
  );
const returning = (calculation?: string) =>
  calling(
    innerReport({}, SUM, LINE),
    nestedRows(2, 13, 0, 3),
    variable("got", "Integer", { calculation: "System" }),
    detail(
      30,
      subreport(
        [0, 0, 180, 15],
        "inner",
        {},
        ITEMS,
        tag("returnValue", { subreportVariable: "s", toVariable: "got", calculation }),
      ),
      text([0, 16, 80, 12], "$V{got}", FLOAT),
      text([90, 16, 80, 12], "$V{got}", { ...FLOAT, evaluationTime: "Band" }),
    ),
    section("summary", 12, witness("got", "$V{got}")),
  );

const list = (attributes: Attributes, contents: string, ...run: string[]) =>
  element(
    "component",
    [0, 14, 180, 20],
    {},
    tag(
      "component",
      { kind: "list", ...attributes },
      tag("datasetRun", { subDataset: "items" }, ITEMS, ...run),
      contents,
    ),
  );
const listing = (data: Row[], component: string, ...declarations: string[]) =>
  filled(
    data,
    {},
    tag("dataset", { name: "items" }, FIELDS, SUM, ...declarations),
    variable("got", "Integer", { calculation: "System" }),
    ...PAGE_BANDS,
    detail(50, witness("d"), component, BELOW),
    section("summary", 12, witness("got", "$V{got}")),
  );
const CELL = tag("contents", { height: 15, width: 60 }, text([0, 0, 55, 12], '$F{n} + " " + $V{s}'));

const part = (name: string, attributes: Attributes, own: string[], ...children: string[]) =>
  tag(
    "part",
    attributes,
    ...own,
    tag("component", { kind: "subreportPart" }, ...children, java("expression", `"${name}.jasper"`)),
  );
const PART_ROWS = argument("REPORT_DATA_SOURCE", "$F{items}");
const MASTER_PAGES = section(
  "pageFooter",
  14,
  text([0, 0, 80, 12], '$V{MASTER_CURRENT_PAGE} + " of " + $V{MASTER_TOTAL_PAGES}', {
    evaluationTime: "Master",
  }),
  text([90, 0, 80, 12], "$V{PAGE_NUMBER}"),
);
const bookmark = (y: number, code: string, bookmarkLevel: number) =>
  text([0, y, 170, 12], code, { bookmarkLevel }, java("anchorNameExpression", code));
const once = (...parts: string[]) => tag("group", { name: "all" }, tag("groupHeader", {}, ...parts));
const PARTS = {
  cover: report(
    { pageWidth: 300, pageHeight: 120, whenNoDataType: "AllSectionsNoDetail" },
    section("title", 20, label([0, 0, 100, 14], "Extract")),
    MASTER_PAGES,
  ),
  topic: report(
    {},
    parameter("name", "java.lang.String", '"none"'),
    section("title", 15, bookmark(0, "$P{name}", 1)),
    group("g", "$F{g}", {}, band(15, {}, bookmark(0, "$P{name} + $F{g}", 2)), band(0, {})),
    LINE,
    MASTER_PAGES,
  ),
  contents: report(
    {},
    ...Object.entries({ label: "String", level: "Integer", pageIndex: "Integer" }).map(([name, type]) =>
      tag("field", { name, class: `java.lang.${type}` }),
    ),
    detail(24, text([0, 0, 170, 12], '$F{level} + " " + $F{label} + " " + $F{pageIndex}')),
    MASTER_PAGES,
  ).replace(/^ *<field name="(?!label|level|pageIndex).*\n/gm, ""),
};
const TOPIC = part("topic", {}, [], PART_ROWS, argument("name", '"Topic " + $F{n}'));
const book = (...children: string[]): Case => ({
  ...filled(
    nestedRows(3, 12, 0, 5),
    { sectionType: "Part" },
    property("net.sf.jasperreports.print.create.bookmarks", "true"),
    ...children,
  ),
  subreports: PARTS,
});

const A4 = {
  pageWidth: 595,
  pageHeight: 842,
  columnWidth: 555,
  leftMargin: 20,
  rightMargin: 20,
  topMargin: 20,
  bottomMargin: 20,
};
const WIDE = { pageWidth: 555, pageHeight: 802, columnWidth: 555 };
const cell = (x: number, width: number, code: string) =>
  text(
    [x, 0, width, 16],
    code,
    { ...GROWS, stretchType: "ElementGroupHeight", printWhenDetailOverflows: x === 0 },
    tag("box", { padding: 2 }, tag("pen", { lineWidth: 0.5 })),
  );
const MAP_SUBREPORTS = {
  legend: innerReport(
    { ...WIDE, columnCount: 3, columnWidth: 185 },
    detail(18, rectangle([0, 2, 14, 12], { backcolor: "#88AA66" }), text([20, 0, 160, 14], "$F{t}", GROWS)),
  ),
  table: innerReport(
    WIDE,
    section(
      "columnHeader",
      18,
      label([0, 0, 60, 18], "Id", { bold: true }, BORDER),
      label([60, 0, 495, 18], "Remark", { bold: true }, BORDER),
    ),
    detail(16, cell(0, 60, "$F{n}"), cell(60, 200, "$F{t}"), cell(260, 295, "$F{u}")),
  ),
};
const MAP_ROW = [
  {
    n: 1,
    t: words(90),
    items: rows(40, (n) => ({ t: words(1 + ((n * 5) % 9), n) })),
    more: rows(30, (n) => ({ t: words((n * 7) % 23, n), u: words((n * 11) % 40, n) })),
  },
];
const MAP = [
  text([0, 0, 555, 30], '"Land use"', { fontSize: 22 }),
  rectangle([0, 35, 555, 560]),
  text([0, 600, 555, 14], "$F{t}", GROWS),
];
const mapApp = (...children: string[]): Case => ({
  ...filled(MAP_ROW, A4, MASTER_PAGES, ...children),
  subreports: MAP_SUBREPORTS,
});

export const SUBREPORT_CASES: Record<string, Case> = {
  "subreport-overflows": between(INNER),
  "subreport-with-every-band": between(innerReport({}, ...FRAMED)),
  "subreport-runs-to-bottom": between(innerReport({}, ...FRAMED), { runToBottom: true }, nestedRows(1, 8)),
  "subreport-no-stretch": between(INNER, { overflowType: "NoStretch" }, nestedRows(1, 3)),
  "subreport-removed-when-empty": between(INNER, REMOVED),
  "subreport-no-data-section": between(
    innerReport({ whenNoDataType: "NoDataSection" }, LINE, witnessed("noData", 30)),
  ),
  "subreport-with-margins": between(
    innerReport({ leftMargin: 12, topMargin: 8, bottomMargin: 6, columnWidth: 160 }, LINE),
  ),
  "subreport-in-columns": between(
    innerReport({ columnCount: 2, columnWidth: 90 }, ...COLUMN_BANDS, LINE),
    {},
    nestedRows(3, 25),
  ),
  "subreport-in-horizontal-columns": between(
    innerReport({ columnCount: 2, columnWidth: 90, printOrder: "Horizontal" }, LINE),
    {},
    nestedRows(3, 25),
  ),
  "subreport-kept-whole": between(INNER, {}, nestedRows(3, 5, 14, 1), "Prevent"),
  "subreport-split-at-once": between(INNER, {}, nestedRows(5, 5, 14, 1), "Immediate"),
  "subreport-band-too-tall-for-rest": between(
    innerReport({}, witnessed("title", 40), detail(70, witness("s"))),
    {},
    nestedRows(1, 2, 1),
  ),
  "subreport-text-runs-on": between(
    innerReport({}, witnessed("columnHeader"), detail(14, text([0, 0, 60, 12], "$F{t}", GROWS))),
    {},
    rows(2, () => ({ items: [{ t: lines(3) }, { t: lines(17) }] })),
  ),
  "subreport-with-break": between(
    innerReport(
      {},
      detail(30, witness("s"), pageBreak(14, {}, when("$F{n} == 2")), label([0, 16, 80, 12], "end")),
    ),
    {},
    nestedRows(3, 2),
  ),
  "subreport-group-starts-page": between(
    innerReport({}, group("g", "$F{g}", { startNewPage: true }), LINE),
    {},
    nestedRows(6, 1),
  ),
  "subreport-group-kept-together": between(
    innerReport({}, group("g", "$F{g}", { keepTogether: true, reprintHeaderOnEachPage: true }), LINE),
    {},
    nestedRows(10, 5),
  ),
  "subreport-delayed-values": between(
    innerReport(
      {},
      detail(
        15,
        ...["Page", "Report"].map((evaluationTime, index) =>
          text([index * 50, 0, 50, 12], '$F{n} + " " + $V{PAGE_NUMBER}', { evaluationTime }),
        ),
        text([100, 0, 50, 12], '$V{MASTER_CURRENT_PAGE} + "/" + $V{MASTER_TOTAL_PAGES}', {
          evaluationTime: "Master",
        }),
      ),
    ),
  ),
  "subreport-side-by-side": calling(
    INNER,
    [
      { items: rows(15), more: rows(4) },
      { items: rows(2), more: rows(12) },
    ],
    detail(
      50,
      subreport([0, 0, 90, 20], "inner", {}, ITEMS),
      subreport([90, 10, 90, 20], "inner", {}, rowsFrom("$F{more}")),
      BELOW,
    ),
  ),
  "subreport-stacked": calling(
    INNER,
    [{ items: rows(11), more: rows(15) }],
    detail(
      50,
      subreport([0, 0, 180, 20], "inner", {}, ITEMS),
      subreport([0, 25, 180, 20], "inner", FLOAT, rowsFrom("$F{more}")),
    ),
  ),
  "subreport-in-frame": calling(
    INNER,
    nestedRows(2, 14),
    detail(
      50,
      frame(
        [0, 0, 180, 32],
        {},
        tag("box", { padding: 3 }, tag("pen", { lineWidth: 1 })),
        subreport([0, 0, 170, 20], "inner", {}, ITEMS),
      ),
      BELOW,
    ),
  ),
  "subreport-beside-stretchers": calling(
    INNER,
    nestedRows(2, 14),
    detail(
      30,
      subreport([0, 0, 90, 20], "inner", {}, ITEMS),
      rectangle([95, 0, 10, 30], { stretchType: "ContainerHeight" }),
      label([110, 0, 30, 12], "more", { printWhenDetailOverflows: true }),
      label([145, 15, 30, 12], "end", BOTTOM),
    ),
  ),
  "subreport-reprinted-on-overflow": calling(
    INNER,
    [{ t: lines(25), items: rows(2) }],
    detail(
      30,
      text([100, 0, 60, 12], "$F{t}", GROWS),
      subreport([0, 0, 90, 20], "inner", { printWhenDetailOverflows: true }, ITEMS),
    ),
  ),
  "subreport-in-title": calling(
    INNER,
    nestedRows(16),
    ...PAGE_BANDS,
    section("title", 30, subreport([0, 5, 180, 20], "inner", {}, ITEMS)),
    detail(15, witness("d")),
  ),
  "subreport-in-summary": calling(
    INNER,
    nestedRows(16),
    ...PAGE_BANDS,
    section("summary", 30, subreport([0, 5, 180, 20], "inner", {}, ITEMS)),
    detail(15, witness("d")),
  ),
  "subreport-in-page-bands": calling(
    INNER,
    rows(12),
    section("pageHeader", 20, subreport([0, 0, 180, 10], "inner", {}, ONE_ROW)),
    section("pageFooter", 20, subreport([0, 0, 180, 20], "inner", {}, ONE_ROW)),
    detail(20, witness("d")),
  ),
  "subreport-source-is-consumed": calling(
    INNER,
    nestedRows(2),
    detail(
      50,
      subreport([0, 0, 180, 20], "inner", {}, ITEMS),
      subreport([0, 25, 180, 20], "inner", FLOAT, ITEMS),
    ),
  ),
  "subreport-parameters": calling(
    innerReport(
      { whenNoDataType: "AllSectionsNoDetail" },
      ...["a", "b", "c"].map((name) => parameter(name, "java.lang.String", '"own"')),
      section("title", 14, text([0, 0, 180, 12], '$P{a} + " " + $P{b} + " " + $P{c}')),
    ),
    rows(2),
    ...["a", "b", "c"].map((name) => parameter(name, "java.lang.String", '"map"')),
    detail(
      20,
      subreport(
        [0, 0, 180, 10],
        "inner",
        {},
        java("parametersMapExpression", "$P{REPORT_PARAMETERS_MAP}"),
        argument("b", '"named" + $F{n}'),
        argument("c", "null"),
      ),
    ),
  ),
  "subreport-chosen": {
    ...filled(
      nestedRows(2, 2, 2),
      {},
      detail(
        20,
        element(
          "subreport",
          [0, 0, 180, 10],
          {},
          ITEMS,
          java("expression", '$F{n} == 1 ? "inner.jasper" : $F{n} == 2 ? null : "other.jasper"'),
        ),
      ),
    ),
    subreports: { inner: INNER, other: innerReport({}, detail(20, witness("o"))) },
  },
  "subreport-nested": {
    ...between(
      INNER,
      {},
      rows(2, () => ({ items: nestedRows(2, 11, 1) })),
    ),
    subreports: {
      inner: innerReport(
        {},
        witnessed("columnHeader"),
        detail(30, witness("m"), subreport([10, 14, 170, 14], "leaf", {}, ITEMS)),
      ),
      leaf: innerReport({}, witnessed("pageFooter"), LINE),
    },
  },
  "subreport-returns": returning(),
  "subreport-returns-across-pages": calling(
    innerReport({}, SUM, LINE),
    nestedRows(2, 13),
    variable("got", "Integer", { calculation: "System" }),
    ...PAGE_BANDS,
    detail(
      30,
      text([0, 0, 80, 12], "$V{got}", { evaluationTime: "Band" }),
      subreport(
        [0, 14, 180, 15],
        "inner",
        {},
        ITEMS,
        tag("returnValue", { subreportVariable: "s", toVariable: "got" }),
      ),
    ),
  ),
  "subreport-returns-sum": returning("Sum"),
  "subreport-returns-highest": returning("Highest"),
  "list-vertical": listing(nestedRows(2, 14, 0, 3), list({}, CELL)),
  "list-horizontal": listing(nestedRows(2, 35, 0, 4), list({ printOrder: "Horizontal" }, CELL)),
  "list-grows": listing(
    rows(2, () => ({ items: [3, 1, 16, 2].map((count) => ({ t: lines(count) })) })),
    list(
      {},
      tag(
        "contents",
        { height: 15, width: 180 },
        text([0, 0, 55, 12], "$F{t}", GROWS),
        rectangle([60, 0, 10, 15], { stretchType: "ContainerHeight" }),
      ),
    ),
  ),
  "list-sorted-and-filtered": listing(
    nestedRows(7),
    list({}, CELL, argument("least", "$F{n} + 1")),
    parameter("least", "java.lang.Integer"),
    tag("sortField", { name: "v" }),
    java("filterExpression", "$F{n} > $P{least}"),
  ),
  "list-returns": listing(
    nestedRows(2, 3),
    list({}, CELL, tag("returnValue", { fromVariable: "s", toVariable: "got", calculation: "Sum" })),
  ),
  "parts-plain": book(once(part("cover", {}, [])), tag("detail", {}, TOPIC)),
  "parts-conditional": book(tag("detail", {}, part("cover", {}, [when("$F{n} % 2 == 0")]), TOPIC)),
  "parts-table-of-contents": book(
    once(
      part("cover", {}, []),
      part("contents", { evaluationTime: "Report" }, [
        property("net.sf.jasperreports.bookmarks.data.source.parameter", "REPORT_DATA_SOURCE"),
      ]),
    ),
    tag("detail", {}, TOPIC),
  ),
  "app-map-legend-table-in-bands": mapApp(
    tag(
      "detail",
      {},
      band(620, {}, ...MAP),
      band(30, {}, subreport([0, 5, 555, 20], "legend", {}, ITEMS)),
      band(30, {}, subreport([0, 5, 555, 20], "table", {}, rowsFrom("$F{more}"))),
    ),
  ),
  "app-map-legend-table-in-title": mapApp(
    section(
      "title",
      700,
      ...MAP,
      pageBreak(620, FLOAT),
      subreport([0, 625, 555, 20], "legend", FLOAT, ITEMS),
      label([0, 650, 555, 16], "Parcels", FLOAT),
      subreport([0, 670, 555, 20], "table", FLOAT, rowsFrom("$F{more}")),
    ),
  ),
  "app-cadastral-extract": {
    ...filled(
      rows(3, (n) => ({
        t: words(n * 25),
        items: rows(n * 9, (m) => ({ t: words((m * 7) % 30, m), u: words(m % 12) })),
      })),
      { ...A4, sectionType: "Part" },
      property("net.sf.jasperreports.print.create.bookmarks", "true"),
      once(
        part("cover", {}, []),
        part("contents", { evaluationTime: "Report" }, [
          property("net.sf.jasperreports.bookmarks.data.source.parameter", "REPORT_DATA_SOURCE"),
        ]),
      ),
      tag(
        "detail",
        {},
        part(
          "restriction",
          {},
          [],
          argument("REPORT_DATA_SOURCE", "new net.sf.jasperreports.engine.JREmptyDataSource()"),
          argument("name", '"Restriction " + $F{n}'),
          argument("law", "$F{t}"),
          argument("documents", "$F{items}"),
        ),
      ),
    ),
    subreports: {
      ...PARTS,
      table: MAP_SUBREPORTS.table,
      restriction: report(
        A4,
        parameter("name", "java.lang.String"),
        parameter("law", "java.lang.String"),
        parameter("documents", DATA_SOURCE),
        section("pageHeader", 50, rectangle([0, 0, 120, 40]), element("line", [0, 49, 555, 1])),
        tag(
          "detail",
          {},
          band(400, {}, bookmark(0, "$P{name}", 1), rectangle([0, 20, 555, 370])),
          band(
            40,
            { splitType: "Prevent" },
            label([0, 0, 150, 14], "Legal basis"),
            text([160, 0, 395, 14], "$P{law}", GROWS),
            text([0, 16, 555, 14], "$F{u}", { ...FLOAT, ...REMOVED, blankWhenNull: true }),
            element("line", [0, 39, 555, 1], BOTTOM),
          ),
          band(
            20,
            { splitType: "Immediate" },
            subreport([0, 0, 555, 20], "table", REMOVED, rowsFrom("$P{documents}")),
          ),
        ),
        MASTER_PAGES,
      ),
    },
  },
};
