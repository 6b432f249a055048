import {
  band,
  BOTTOM,
  COLUMN_BANDS,
  detail,
  filled,
  FLOAT,
  group,
  GROWS,
  label,
  PAGE_BANDS,
  pageBreak,
  rectangle,
  rows,
  section,
  tag,
  tallRows,
  text,
  when,
  witness,
  witnessed,
  type Attributes,
  type Case,
} from "../markup.js";

const DETAIL = detail(20, witness("d"));
const FRAMING = [...PAGE_BANDS, ...COLUMN_BANDS];
const EVERY_BAND = [
  ...FRAMING,
  witnessed("title"),
  witnessed("summary"),
  section("background", 40, rectangle([100, 0, 80, 40])),
  DETAIL,
];
const TALL = text([90, 0, 80, 12], "$F{t}", GROWS);
const TWO_COLUMNS = { columnCount: 2, columnWidth: 85, columnSpacing: 10 };
const NARROW_TALL = text([0, 12, 80, 12], "$F{t}", GROWS);
const tallSection = (name: string, attributes: Attributes = {}) =>
  tag(name, { height: 20, ...attributes }, witness(name.slice(0, 1)), TALL);
const tallDetail = (splitType: string) =>
  tag("detail", {}, band(40, { splitType }, witness("d"), TALL, label([90, 14, 80, 12], "after", FLOAT)));
const grouped = (attributes: Attributes, page: Attributes = {}, count = 14) =>
  filled(rows(count), page, ...FRAMING, group("g", "$F{g}", attributes), DETAIL);
const withoutData = (whenNoDataType: string) =>
  filled([], { whenNoDataType }, ...EVERY_BAND, witnessed("noData"), group("g", "$F{g}"));
const each = (prefix: string, values: string[], make: (value: string) => Case) =>
  Object.fromEntries(values.map((value) => [`${prefix}-${value}`, make(value)]));

export const BAND_CASES: Record<string, Case> = {
  "every-band": filled(rows(13), {}, ...EVERY_BAND),
  "every-band-one-row": filled(rows(1), {}, ...EVERY_BAND),
  "detail-fills-page-exactly": filled(rows(18), {}, DETAIL),
  "several-detail-bands": filled(
    rows(7),
    {},
    ...PAGE_BANDS,
    tag(
      "detail",
      {},
      band(20, {}, witness("a")),
      band(25, {}, when("$F{n} % 2 == 0"), witness("b")),
      band(15, {}, witness("c")),
    ),
  ),
  "conditional-page-bands": filled(
    rows(20),
    {},
    section("pageHeader", 30, when("$V{PAGE_NUMBER} > 1"), witness("pH")),
    section("pageFooter", 30, when("$V{PAGE_NUMBER} == 1"), witness("pF")),
    DETAIL,
  ),
  "page-header-grows": filled(
    rows(12, () => ({ t: "a\nb\nc" })),
    {},
    tallSection("pageHeader"),
    tallSection("columnHeader"),
    DETAIL,
  ),
  "page-footer-never-grows": filled(
    tallRows(4),
    {},
    tallSection("pageFooter"),
    tallSection("columnFooter"),
    DETAIL,
  ),
  "last-page-footer": filled(rows(9), {}, ...EVERY_BAND, witnessed("lastPageFooter", 30)),
  "last-page-footer-needs-a-page": filled(rows(6), {}, ...FRAMING, DETAIL, witnessed("lastPageFooter", 60)),
  "last-page-footer-after-new-summary-page": filled(
    rows(3),
    { summaryNewPage: true },
    ...EVERY_BAND,
    witnessed("lastPageFooter", 30),
  ),
  "last-page-footer-with-framed-summary": filled(
    rows(3),
    { summaryNewPage: true, summaryWithPageHeaderAndFooter: true },
    ...EVERY_BAND,
    witnessed("lastPageFooter", 30),
  ),
  "floating-column-footer": filled(rows(8), { floatColumnFooter: true }, ...EVERY_BAND),
  "title-new-page": filled(rows(3), { titleNewPage: true }, ...EVERY_BAND),
  "title-overflows": filled(tallRows(22, 1), {}, ...FRAMING, tallSection("title"), DETAIL),
  "title-leaves-no-room": filled(tallRows(13, 1), {}, ...FRAMING, tallSection("title"), DETAIL),
  "summary-new-page": filled(rows(3), { summaryNewPage: true }, ...EVERY_BAND),
  "summary-new-page-framed": filled(
    rows(3),
    { summaryNewPage: true, summaryWithPageHeaderAndFooter: true },
    ...EVERY_BAND,
  ),
  "summary-does-not-fit": filled(rows(5), {}, ...FRAMING, DETAIL, witnessed("summary", 60)),
  "summary-overflows": filled(tallRows(1, 30), {}, ...FRAMING, DETAIL, tallSection("summary")),
  "summary-overflows-framed": filled(
    tallRows(1, 30),
    { summaryWithPageHeaderAndFooter: true },
    ...FRAMING,
    DETAIL,
    tallSection("summary"),
  ),
  "summary-kept-whole": filled(
    tallRows(1, 1, 9),
    {},
    ...FRAMING,
    DETAIL,
    tallSection("summary", { splitType: "Prevent" }),
  ),
  ...each("split", ["Stretch", "Prevent", "Immediate"], (type) =>
    filled(tallRows(2, 6, 1, 1, 1, 7, 25, 3, 1), {}, ...PAGE_BANDS, tallDetail(type)),
  ),
  ...each("no-data", ["NoPages", "BlankPage", "AllSectionsNoDetail", "NoDataSection"], withoutData),
  "ignore-pagination": filled(
    rows(14),
    { ignorePagination: true, titleNewPage: true, summaryNewPage: true },
    ...EVERY_BAND,
    group("g", "$F{g}", { startNewPage: true }),
  ),
  "columns-vertical": filled(rows(17), TWO_COLUMNS, ...EVERY_BAND),
  "columns-horizontal": filled(rows(17), { ...TWO_COLUMNS, printOrder: "Horizontal" }, ...EVERY_BAND),
  "columns-horizontal-grouped": filled(
    rows(11, (n) => ({ g: `G${Math.floor(n / 3)}` })),
    { ...TWO_COLUMNS, printOrder: "Horizontal" },
    ...FRAMING,
    group("g", "$F{g}"),
    DETAIL,
  ),
  "columns-right-to-left": filled(rows(9), { ...TWO_COLUMNS, columnDirection: "RTL" }, ...FRAMING, DETAIL),
  "columns-summary-from-second": filled(rows(8), TWO_COLUMNS, ...EVERY_BAND),
  "columns-text-runs-on": filled(
    tallRows(3, 26, 2),
    TWO_COLUMNS,
    ...FRAMING,
    detail(25, witness("d"), NARROW_TALL),
  ),
  "columns-counters": filled(
    rows(20),
    TWO_COLUMNS,
    detail(25, text([0, 0, 85, 12], '$V{COLUMN_NUMBER} + " " + $V{COLUMN_COUNT} + " " + $V{PAGE_COUNT}')),
  ),
  "break-page": filled(
    rows(3),
    {},
    ...PAGE_BANDS,
    detail(50, witness("d"), pageBreak(20), label([0, 30, 80, 12], "below")),
  ),
  "break-first-on-page": filled(rows(3), {}, detail(30, pageBreak(0), label([0, 5, 80, 12], "below"))),
  "break-first-under-header": filled(
    rows(3),
    {},
    ...PAGE_BANDS,
    detail(30, pageBreak(0), label([0, 5, 80, 12], "below")),
  ),
  "break-last-in-band": filled(rows(2), {}, ...PAGE_BANDS, detail(30, witness("d"), pageBreak(29))),
  "break-conditional": filled(
    rows(5),
    {},
    detail(30, witness("d"), pageBreak(14, {}, when("$F{n} == 3")), label([0, 16, 80, 12], "below")),
  ),
  "break-floats": filled(
    tallRows(4, 2),
    {},
    detail(40, TALL, pageBreak(20, FLOAT), label([0, 25, 170, 12], "below", FLOAT)),
  ),
  "break-column": filled(
    rows(3),
    TWO_COLUMNS,
    ...FRAMING,
    detail(40, witness("d"), pageBreak(15, { type: "Column" }), label([0, 20, 80, 12], "below")),
  ),
  "break-page-in-columns": filled(
    rows(2),
    TWO_COLUMNS,
    ...FRAMING,
    detail(40, witness("d"), pageBreak(15), label([0, 20, 80, 12], "below")),
  ),
  "break-in-title": filled(
    rows(1),
    {},
    ...PAGE_BANDS,
    section("title", 50, witness("t"), pageBreak(20), label([0, 30, 80, 12], "below")),
    DETAIL,
  ),
  "break-without-pagination": filled(
    rows(2),
    { ignorePagination: true },
    detail(50, witness("d"), pageBreak(20), label([0, 30, 80, 12], "below")),
  ),
  "group-plain": grouped({}),
  "group-nested": filled(rows(9), {}, ...PAGE_BANDS, group("g", "$F{g}"), group("h", "$F{h}"), DETAIL),
  "group-outer-breaks-inner": filled(rows(6), {}, group("h", "$F{h}"), group("g", "$F{g}"), DETAIL),
  "group-null-values": filled(
    rows(6, (n) => ({ g: n % 3 ? null : "x" })),
    {},
    group("g", "$F{g}"),
    DETAIL,
  ),
  "group-on-a-count": filled(rows(8), {}, group("g", "($V{REPORT_COUNT} - 1) / 3"), DETAIL),
  "group-start-new-page": grouped({ startNewPage: true }),
  "group-start-new-page-after-title": filled(
    rows(6),
    {},
    ...EVERY_BAND,
    group("g", "$F{g}", { startNewPage: true }),
  ),
  "group-start-new-column": grouped({ startNewColumn: true }, TWO_COLUMNS),
  "group-reset-page-number": filled(
    rows(14, (n) => ({ g: n < 10 ? "a" : "b" })),
    {},
    ...FRAMING,
    group("g", "$F{g}", { resetPageNumber: true }),
    DETAIL,
  ),
  "group-reprint-header": grouped({ reprintHeaderOnEachPage: true }),
  "group-reprint-header-in-columns": grouped({ reprintHeaderOnEachPage: true }, TWO_COLUMNS, 20),
  "group-reprint-header-each-column": grouped({ reprintHeaderOnEachColumn: true }, TWO_COLUMNS, 20),
  "group-reprint-header-on-overflow": filled(
    tallRows(2, 20, 2),
    {},
    group("g", "$F{g}", { reprintHeaderOnEachPage: true }),
    tallDetail("Stretch"),
  ),
  "group-min-height": filled(rows(14), {}, group("g", "$F{g}", { minHeightToStartNewPage: 80 }), DETAIL),
  "group-min-details": filled(rows(14), {}, group("g", "$F{g}", { minDetailsToStartFromTop: 3 }), DETAIL),
  "group-keep-together": filled(
    rows(14),
    {},
    ...PAGE_BANDS,
    group("g", "$F{g}", { keepTogether: true }),
    DETAIL,
  ),
  "group-keep-together-too-tall": filled(
    rows(16, (n) => ({ g: n < 3 ? "a" : "b" })),
    {},
    ...PAGE_BANDS,
    group("g", "$F{g}", { keepTogether: true }),
    DETAIL,
  ),
  "group-keep-together-in-columns": filled(
    rows(14),
    TWO_COLUMNS,
    ...PAGE_BANDS,
    group("g", "$F{g}", { keepTogether: true }),
    DETAIL,
  ),
  "group-prevent-orphan-footer": filled(
    rows(9, () => ({ g: "a" })).slice(0, 8),
    {},
    group("g", "$F{g}", { preventOrphanFooter: true }),
    DETAIL,
  ),
  "footer-overflows-beside-a-bottom-element": filled(
    tallRows(3),
    {},
    DETAIL,
    section(
      "pageFooter",
      40,
      text([0, 0, 80, 12], "$F{t}", GROWS),
      label([0, 12, 80, 12], "pushed out", FLOAT),
      label([90, 28, 80, 12], "bottom", BOTTOM),
    ),
  ),
  "group-several-bands": filled(
    rows(8),
    {},
    group(
      "g",
      "$F{g}",
      {},
      band(15, {}, witness("a")) + band(30, {}, witness("b")),
      band(15, {}, witness("y")) + band(30, {}, witness("z")),
    ),
    DETAIL,
  ),
  ...each("group-footer", ["StackAtBottom", "ForceAtBottom", "CollateAtBottom"], (footerPosition) =>
    filled(rows(6), {}, ...PAGE_BANDS, group("g", "$F{g}"), group("h", "$F{h}", { footerPosition }), DETAIL),
  ),
};
