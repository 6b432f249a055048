// The habits of print apps in production: geoportal sheets, cadastral extracts and laboratory reports.
import {
  argument,
  band,
  BORDER,
  BOTTOM,
  DATA_SOURCE,
  detail,
  element,
  FIELDS,
  FLOAT,
  frame,
  GROWS,
  innerReport,
  java,
  label,
  lines,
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
  words,
  type Attributes,
  type Case,
  type Row,
} from "../markup.js";

const TALLEST = { stretchType: "ElementGroupHeight" };
const REPRINTED = { printWhenDetailOverflows: true };
const bands = (...children: string[]) => tag("detail", {}, ...children);
const casesOf = <Choice>(name: string, choices: Choice[], make: (choice: Choice) => Case) =>
  Object.fromEntries(choices.map((choice, index) => [`${name}-${index + 1}`, make(choice)]));

const LEGEND = innerReport(
  { pageHeight: 50, columnWidth: 90 },
  bands(
    band(15, { splitType: "Prevent" }, when('!$F{t}.equals("")'), text([0, 0, 90, 13], "$F{t}", GROWS)),
    band(14, { splitType: "Prevent" }, when("$F{u} != null"), rectangle([0, 0, 90, 13], TALLEST)),
  ),
);
const legendRows = (count: number) => rows(count, (n) => (n % 3 ? { t: words(n % 5) } : { u: "icon" }));

/** A map band that ends in a break, then results that each end in one, then a legend. */
function geoportal([commentLines, results, entries]: number[]): Case {
  const main = report(
    {},
    ...PAGE_BANDS,
    bands(
      band(140, {}, rectangle([0, 1, 180, 110]), text([0, 115, 180, 25], "$F{t}", GROWS), pageBreak(139)),
      band(
        30,
        {},
        when(`${results} > 0`),
        subreport([0, 0, 180, 20], "results", TALLEST, rowsFrom("$F{more}")),
      ),
      band(
        50,
        {},
        when(`${entries} != 0`),
        rectangle([0, 0, 1, 1]),
        label([100, 0, 60, 14], "debug", BOTTOM, when("false")),
        label([0, 2, 100, 14], "Legend"),
        subreport([0, 20, 100, 30], "legend", TALLEST, rowsFrom("$F{items}")),
      ),
    ),
  );
  const subreports = {
    legend: LEGEND,
    results: report(
      { name: "results" },
      detail(
        45,
        witness("result"),
        subreport([0, 15, 100, 30], "table", {}, rowsFrom("$F{items}")),
        pageBreak(44),
      ),
    ),
    table: innerReport(
      {},
      section("columnHeader", 14, label([0, 0, 80, 14], "head")),
      detail(20, witness("row")),
    ),
  };
  const more = rows(results, (n) => ({ items: rows(n * 4 - 3) }));
  return { main, subreports, rows: [{ t: lines(commentLines), items: legendRows(entries), more }] };
}

/** The whole report is a subreport, whose table header holds a break and is printed again on each page. */
function laboratory([count, rowsPerHeader, tallEvery]: number[]): Case {
  const header = (name: string, code: string, attributes: Attributes, ...children: string[]) =>
    tag(
      "group",
      { name, ...attributes },
      java("expression", code),
      children.length ? tag("groupHeader", {}, ...children) : "",
    );
  const body = report(
    { name: "body", bottomMargin: 0, whenNoDataType: "AllSectionsNoDetail" },
    variable("heading", "String", {}, '"of " + $F{u}'),
    header(
      "site",
      "$F{u}",
      { startNewPage: true },
      band(90, {}, witness("site"), rectangle([0, 15, 90, 75], TALLEST)),
    ),
    header(
      "method",
      "$F{g} + $F{u}",
      { reprintHeaderOnEachPage: true },
      band(
        32,
        {},
        pageBreak(0),
        rectangle([0, 1, 180, 15], { ...FLOAT, stretchType: "ContainerHeight" }),
        label([0, 2, 50, 13], "lab", { ...TALLEST, ...REPRINTED }),
        text([60, 2, 100, 13], "$F{h}", { ...GROWS, ...TALLEST }),
        text([0, 17, 100, 13], "$F{g}", FLOAT),
      ),
      band(14, {}, label([0, 0, 80, 14], "columns", {}, BORDER)),
    ),
    header("place", "$F{n} / 3", {}),
    section(
      "pageHeader",
      14,
      text([0, 0, 180, 14], '$V{PAGE_NUMBER} > 1 ? $V{heading} : ""', { evaluationTime: "Page" }),
    ),
    bands(
      band(
        14,
        { splitType: "Prevent" },
        frame(
          [0, 0, 180, 14],
          TALLEST,
          rectangle([0, 0, 60, 14], TALLEST),
          text([0, 0, 60, 14], '"place " + $F{n} / 3', {
            ...GROWS,
            ...TALLEST,
            printRepeatedValues: false,
            printInFirstWholeBand: true,
            printWhenGroupChanges: "place",
          }),
          text([60, 0, 60, 14], "$F{t}", { ...GROWS, ...TALLEST, ...REPRINTED }, BORDER),
          text([120, 0, 60, 14], "$F{n}", { ...TALLEST, ...REPRINTED }, BORDER),
        ),
      ),
    ),
  );
  const items = rows(count, (n) => ({
    u: `site ${Math.floor(n / 20)}`,
    g: `method ${Math.floor(n / rowsPerHeader)}`,
    h: lines(n > rowsPerHeader ? 2 : 1),
    t: lines(n % tallEvery ? 1 : 4),
  }));
  const main = report(
    { bottomMargin: 0 },
    detail(40, subreport([-10, 0, 200, 40], "body", { printRepeatedValues: false }, rowsFrom("$F{items}"))),
    section(
      "pageFooter",
      14,
      witness("foot"),
      text([100, 0, 40, 14], "$V{PAGE_NUMBER}", { evaluationTime: "Report" }),
    ),
  );
  return { main, subreports: { body }, rows: [{ items }] };
}

/** Rows of a label beside a list, both printed again where the list overflows. Empty lists have one record of nulls. */
function extract([provisions, offices]: number[]): Case {
  const listed = (name: string, source: string, attributes: Attributes) =>
    band(
      20,
      attributes,
      text([0, 0, 60, 18], `"${name}"`, { ...GROWS, ...TALLEST, ...REPRINTED, printInFirstWholeBand: true }),
      subreport(
        [60, 2, 120, 16],
        "provisions",
        { ...FLOAT, ...REMOVED },
        argument("seen", "$P{seen}"),
        rowsFrom(source),
      ),
      rectangle([0, 19, 180, 1], BOTTOM),
    );
  const main = report(
    {},
    parameter("seen", "java.util.Map", "new java.util.HashMap()"),
    section("pageHeader", 16, subreport([0, 0, 180, 14], "logos", { stretchType: "ContainerBottom" })),
    bands(
      band(
        90,
        {},
        text([0, 0, 180, 14], "$F{g}", { ...GROWS, ...REMOVED, blankWhenNull: true }),
        text([0, 14, 180, 14], "$F{u}", { ...GROWS, ...REMOVED, blankWhenNull: true }),
        text([0, 28, 180, 12], '$P{seen}.put("all", new java.util.ArrayList()) instanceof String ? "" : ""'),
        frame(
          [0, 40, 180, 30],
          {},
          BORDER,
          subreport([0, 0, 180, 30], "logos", { ...BOTTOM, ...REPRINTED, overflowType: "NoStretch" }),
        ),
        label([100, 76, 60, 14], "share", BOTTOM),
      ),
      listed("laws", "$F{items}", {}),
      listed("offices", "$F{more}", { splitType: "Prevent" }),
      band(
        15,
        {},
        text([0, 0, 180, 14], 'String.join("+", (List<String>) $P{seen}.get("all"))', GROWS),
        pageBreak(14),
      ),
    ),
    section(
      "pageFooter",
      14,
      text([0, 0, 180, 14], '$V{MASTER_CURRENT_PAGE} + "/" + $V{MASTER_TOTAL_PAGES}', {
        evaluationTime: "Master",
      }),
    ),
  );
  const subreports = {
    logos: innerReport(
      { whenNoDataType: "AllSectionsNoDetail" },
      section("title", 14, label([0, 0, 80, 14], "logos")),
    ),
    provisions: innerReport(
      { whenNoDataType: "AllSectionsNoDetail", columnWidth: 120 },
      parameter("seen", "java.util.Map"),
      bands(
        band(
          26,
          {},
          when("$F{t} != null"),
          text(
            [0, 14, 120, 12],
            "$F{u}",
            { ...GROWS, ...FLOAT, ...REPRINTED },
            when('!($F{u}.equals("") || $F{u} == null)'),
          ),
          text([80, 0, 40, 12], '((ArrayList) $P{seen}.get("all")).add("" + $F{n}) ? "" : ""', GROWS),
          text([0, 0, 120, 14], "$F{t}", { ...GROWS, ...REMOVED, ...REPRINTED }),
        ),
        band(
          14,
          {},
          label(
            [0, 0, 120, 14],
            "&mdash;",
            { ...REMOVED, ...REPRINTED, printRepeatedValues: false, markup: "html" },
            when("$F{t} == null"),
          ),
        ),
      ),
    ),
  };
  const documents = (count: number): Row[] =>
    count
      ? rows(count, (n) => ({ t: words(1 + ((n * 3) % 8)), ...(n % 3 && { u: n % 2 ? words(5, n) : "" }) }))
      : [{}];
  return {
    main,
    subreports,
    rows: rows(2, (n) => ({ items: documents(provisions * n), more: documents(offices) })),
  };
}

/** The halves of a sheet are templates of their own, which get every parameter and print their noData band. */
const HALVES: Case = {
  main: report(
    { whenNoDataType: "NoDataSection", summaryNewPage: true },
    parameter("half", "java.lang.String", '"half.jasper"'),
    parameter("entries", DATA_SOURCE, "new JREmptyDataSource(3)"),
    section(
      "title",
      160,
      tag(
        "element",
        { kind: "subreport", x: 90, y: 0, width: 90, height: 159 },
        java("parametersMapExpression", "$P{REPORT_PARAMETERS_MAP}"),
        java("expression", "$P{half}"),
      ),
    ),
    detail(30, witness("d")),
    ...PAGE_BANDS.slice(1),
  ),
  subreports: {
    half: innerReport(
      { whenNoDataType: "NoDataSection", pageWidth: 90, columnWidth: 90, pageHeight: 159 },
      parameter("half", "java.lang.String"),
      parameter("entries", DATA_SOURCE),
      section(
        "noData",
        159,
        text([0, 0, 90, 20], '"<div><b>" + $P{half} + "</b><br>&copy; f&uuml;r</div>"', {
          ...GROWS,
          markup: "html",
        }),
        subreport(
          [0, 22, 90, 80],
          "entry",
          { ...FLOAT, overflowType: "NoStretch", runToBottom: true },
          rowsFrom("$P{entries}"),
        ),
        label([0, 140, 90, 19], "imprint", BOTTOM),
      ),
    ),
    entry: innerReport(
      { pageWidth: 90, columnWidth: 45, columnCount: 2 },
      detail(30, text([0, 0, 40, 14], "$V{REPORT_COUNT}")),
    ),
  },
  rows: rows(1),
};

/** Black PNGs of 20 × 25, 160 × 40 and 30 × 300 pixels. */
const ICONS = [
  "iVBORw0KGgoAAAANSUhEUgAAABQAAAAZAQAAAAAZbDN+AAAADElEQVR42mNgoD0AAABkAAG4me+ZAAAAAElFTkSuQmCC",
  "iVBORw0KGgoAAAANSUhEUgAAAKAAAAAoAQAAAABRV8w1AAAAEElEQVR42mNgGAWjYBRQCgADSAAB+9GuMQAAAABJRU5ErkJggg==",
  "iVBORw0KGgoAAAANSUhEUgAAAB4AAAEsAQAAAAD8jj4dAAAAFElEQVR42mNgGAWjYBSMglEw3AAABdwAAXQoqjUAAAAASUVORK5CYII=",
];

/** Icons at their own size, in two columns of a box that may be too small for them. */
function iconLegend([scaleImage, overflowType, iconKinds]: [string, string, number]): Case {
  const padding = (sides: Attributes) => tag("box", sides);
  const icon = java(
    "expression",
    "new java.io.ByteArrayInputStream(java.util.Base64.getDecoder().decode($F{u}))",
  );
  const legend = innerReport(
    { columnCount: 2, columnWidth: 90, whenNoDataType: "BlankPage" },
    bands(
      band(
        12,
        { splitType: "Immediate" },
        when('!$F{t}.equals("")'),
        text(
          [0, 0, 90, 12],
          "$F{t}",
          { ...GROWS, printRepeatedValues: false, markup: "html" },
          padding({ padding: 5 }),
        ),
      ),
      band(
        12,
        {},
        when("$F{u} != null"),
        element(
          "image",
          [0, 0, 90, 12],
          { scaleImage },
          padding({ leftPadding: 5, bottomPadding: iconKinds === 2 ? 12 : 2 }),
          icon,
        ),
      ),
    ),
  );
  const main = report(
    {},
    section(
      "title",
      130,
      witness("t"),
      subreport([0, 15, 180, 110], "legend", { overflowType }, rowsFrom("$F{items}")),
    ),
    detail(15, witness("d")),
  );
  const items = rows(14, (n) =>
    n % 2 ? { t: `layer ${n >> 2}<br/>today` } : { u: ICONS[(n / 2) % iconKinds] },
  );
  return { main, subreports: { legend }, rows: [{ items }] };
}

/** A cover, then contents that are filled last and read what the topics have put in a variable's map. */
function contents([topicCount, skipsPart]: [number, boolean]): Case {
  const part = (name: string, attributes: Attributes, source: string, ...children: string[]) =>
    tag(
      "part",
      attributes,
      ...children,
      tag(
        "component",
        { kind: "subreportPart" },
        argument("REPORT_DATA_SOURCE", source),
        argument("seen", "$V{seen}"),
        java("expression", `"${name}.jasper"`),
      ),
    );
  const ONE = "new JREmptyDataSource()";
  const BOOKMARKS = property("net.sf.jasperreports.print.create.bookmarks", "true");
  const page = (...children: string[]) =>
    report(
      { name: "part" },
      BOOKMARKS,
      parameter("seen", "java.util.Map"),
      ...children,
      section(
        "pageFooter",
        14,
        text([0, 0, 180, 14], '$V{MASTER_CURRENT_PAGE} + "/" + $V{MASTER_TOTAL_PAGES}', {
          evaluationTime: "Master",
        }),
      ),
    );
  const main = report(
    { sectionType: "Part" },
    BOOKMARKS,
    tag("variable", { name: "seen", class: "java.util.Map" }, java("expression", "new java.util.HashMap()")),
    tag(
      "group",
      { name: "front and back" },
      tag(
        "groupHeader",
        {},
        part("cover", {}, ONE),
        part(
          "contents",
          { evaluationTime: "Report" },
          ONE,
          property("net.sf.jasperreports.bookmarks.data.source.parameter", "marks"),
        ),
        skipsPart ? part("cover", { evaluationTime: "Report" }, ONE, when("false")) : "",
      ),
      tag("groupFooter", {}, part("cover", {}, ONE)),
    ),
    bands(part("topic", {}, "$F{items}", when(`${topicCount} > 0`))),
  );
  const subreports = {
    cover: page(detail(14, text([0, 0, 180, 14], '"cover " + $P{seen}'))),
    contents: page(
      parameter("marks", DATA_SOURCE),
      variable("unused", "Integer", { incrementType: "Report" }),
      bands(
        band(14, {}, text([0, 0, 180, 14], '"contents " + $P{seen}.size()')),
        band(
          29,
          {},
          subreport([0, 12, 180, 17], "entries", {}, rowsFrom("$P{marks}")),
          text([0, 0, 80, 12], '"page"', { ...GROWS, ...TALLEST, evaluationTime: "Report" }),
        ),
        band(60, { splitType: "Prevent" }, text([0, 0, 180, 14], '"end"', { printRepeatedValues: false })),
      ),
    ),
    entries: innerReport(
      { whenNoDataType: "AllSectionsNoDetail", pageHeight: 20 },
      ...["level", "pageIndex"].map((name) => tag("field", { name, class: "java.lang.Integer" })),
      tag("field", { name: "label" }),
      detail(
        20,
        when("$F{level} == 1"),
        text([0, 0, 180, 20], '($F{pageIndex} + 3) + " " + $F{label}', GROWS),
      ),
    ).replace(FIELDS.replace(/^/gm, "  "), ""),
    topic: page(
      detail(
        120,
        text([0, 0, 180, 14], "$F{t}", { bookmarkLevel: 1 }, java("anchorNameExpression", "$F{t}")),
        text([0, 14, 180, 14], '$P{seen}.put($F{t}, 1) == null ? "" : ""'),
        text([0, 28, 180, 14], "$F{u}", { ...GROWS, bookmarkLevel: 2 }),
      ),
    ),
  };
  return {
    main,
    subreports,
    rows: [{ items: rows(topicCount, (n) => ({ t: `${n}`, u: lines(n % 3 ? 1 : 14) })) }],
  };
}

/** Texts 1 pt high that stand above their band, to undo the margin of a subreport that overflows a group's header. */
function criteria(count: number): Case {
  const list = report(
    { name: "list", topMargin: 20, whenNoDataType: "NoDataSection" },
    bands(
      band(
        15,
        {},
        when("$F{n} % 4 != 0"),
        text([-10, -25, 80, 1], "$F{t}", { ...GROWS, ...FLOAT, ...REMOVED, blankWhenNull: true }),
      ),
    ),
  );
  const main = report(
    {},
    detail(
      120,
      rectangle([0, 10, 100, 110], TALLEST),
      subreport([5, 30, 90, 15], "list", TALLEST, rowsFrom("$F{items}")),
      text([5, 80, 90, 15], '"note"', { ...GROWS, ...TALLEST }),
    ),
  );
  return {
    main,
    subreports: { list },
    rows: [{ items: rows(count, (n) => (n % 3 ? { t: words(n % 5, n) } : {})) }],
  };
}

const BYTES = "java.util.Base64.getDecoder().decode($F{u})";
/** Legends give the same icon again as another object. */
const repeatedIcons = (source: string): Case => ({
  main: report(
    {},
    parameter(
      "logo",
      "java.lang.Object",
      `net.sf.jasperreports.renderers.SimpleDataRenderer.getInstance(${BYTES.replace("$F{u}", `"${ICONS[0]}"`)})`,
    ),
    detail(
      30,
      witness("d"),
      element("image", [90, 0, 30, 30], { printRepeatedValues: false }, java("expression", source)),
    ),
  ),
  rows: rows(4, (n) => ({ u: ICONS[n >> 2] })),
});

const MOMENT =
  'java.time.ZonedDateTime.ofInstant(java.time.Instant.ofEpochMilli(Long.valueOf("1709647629000")), java.time.ZoneId.of("Europe/Berlin"))';
const FORMATTER = "java.time.format.DateTimeFormatter.\n ofPattern";
const GERMAN = "new java.text.DecimalFormatSymbols(java.util.Locale.GERMAN)";
const EXPRESSIONS = [
  `${MOMENT}.format(${FORMATTER}("EEEE dd MMMM yyyy HH:mm").withLocale(Locale.FRENCH).withZone(java.time.ZoneId.of("Europe/Zurich")))`,
  `${FORMATTER}("dd.MM.yyyy HH:mm zzz").withZone(java.time.ZoneId.of("UTC")).format(${MOMENT})`,
  `${FORMATTER}("dd/MM/yyyy hh:mm:ss z").withLocale(new Locale("de", "CH")).format(${MOMENT})`,
  `${FORMATTER}("EEEE MMMM").withLocale(new Locale("rm")).format(${MOMENT})`,
  'new SimpleDateFormat("EEEEE dd MMMMM yyyy", new Locale("fr")).format(new Date(124, 2, 5))',
  "new SimpleDateFormat().format(new Date(124, 2, 5))",
  "SimpleDateFormat.getDateInstance(DateFormat.LONG, $P{REPORT_LOCALE}).format(new Date(124, 2, 5))",
  ...["0.0", "#.#", "0.0E00", "0.00E00", "#0.0##E00", "#0.00##E00"].map(
    (pattern) =>
      `new java.text.DecimalFormat("${pattern}", ${GERMAN}).format(Double.parseDouble("1.2345e3"))`,
  ),
  'String.format("%,.0f %.0f %s %d", 12500.5, $F{v}, null, $F{n})',
  "String.format(\"1:%,.0f\", 25000d).replace(',', '\\'')",
  "new Boolean(((Number) $V{REPORT_COUNT}).doubleValue() % 2 == 0)",
  'new String("a\\"b").substring(1) + "x;y".split(";")[1].isEmpty()',
  "$F{v}.getClass() == Double.class",
  "$F{g}.getClass().equals(String.class)",
  '$F{n}.equals(1.0) + " " + $F{n}.equals(Boolean.TRUE ? Boolean.TRUE : Boolean.FALSE)',
  '$F{u}.equals("") || $F{u} == null ? "-" : $F{u}',
  '"hello" == "hello"',
  "$F{n} + $F{n} + 2",
  'java.util.Arrays.asList("A2:4.0",\n"G0").contains($F{g})',
  'CONCATENATE("a", $F{u}, $F{g})',
  "$F{items} instanceof net.sf.jasperreports.engine.JREmptyDataSource",
  "new net.sf.jasperreports.engine.JREmptyDataSource().getClass().getSimpleName()",
  "new net.sf.jasperreports.engine.data.JRMapCollectionDataSource(new ArrayList()).getRecordCount()",
  "$P{REPORT_CONNECTION} == null && $P{REPORT_RESOURCE_BUNDLE} == null",
  "$P{REPORT_TIME_ZONE}.getID().isEmpty()",
  "$R{absent}",
];

export const APP_CASES: Record<string, Case> = {
  ...casesOf(
    "app-geoportal",
    [
      [1, 0, 0],
      [1, 0, 4],
      [1, 3, 30],
      [3, 1, 12],
      [9, 2, 0],
    ],
    geoportal,
  ),
  ...casesOf(
    "app-laboratory",
    [
      [0, 5, 9],
      [12, 5, 9],
      [45, 14, 4],
      [30, 30, 3],
    ],
    laboratory,
  ),
  ...casesOf(
    "app-extract",
    [
      [0, 0],
      [1, 1],
      [3, 2],
      [5, 7],
    ],
    extract,
  ),
  ...casesOf<[string, string, number]>(
    "app-icons",
    [
      ["RealHeight", "NoStretch", 2],
      ["RealHeight", "Stretch", 2],
      ["RealHeight", "Stretch", 3],
      ["RealSize", "NoStretch", 3],
      ["RealSize", "Stretch", 1],
    ],
    iconLegend,
  ),
  ...casesOf<[number, boolean]>(
    "app-contents",
    [
      [0, false],
      [2, true],
      [9, false],
    ],
    contents,
  ),
  ...casesOf("app-criteria", [3, 7, 18], criteria),
  ...casesOf(
    "app-repeated-icons",
    [`javax.imageio.ImageIO.read(new java.io.ByteArrayInputStream(${BYTES}))`, BYTES, "$P{logo}"],
    repeatedIcons,
  ),
  "app-halves": HALVES,
  "app-expressions": {
    main: report(
      { pageWidth: 400, columnWidth: 380, pageHeight: 500 },
      detail(
        EXPRESSIONS.length * 14,
        ...EXPRESSIONS.map((code, index) => text([0, index * 14, 380, 14], code)),
      ),
    ),
    rows: rows(1, () => ({ items: rows(2) })),
  },
};
