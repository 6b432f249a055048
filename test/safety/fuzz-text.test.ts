import fc from "fast-check";
import { expect, test } from "vitest";
import { requestReading } from "../../src/app/request.js";
import { findCrs, LON_LAT, reproject } from "../../src/geodesy/crs.js";
import { readGml } from "../../src/map/gml/gml-reader.js";
import { parseEcql, parseTemplate } from "../../src/map/styles/ecql.js";
import { jtsReady } from "../../src/map/styles/spatial/jts-loader.js";
import { parseWkt } from "../../src/map/styles/spatial/wkt.js";
import { partsOf } from "../../src/map/vector/feature.js";
import { evaluate, withJavaFaultsAt } from "../../src/report/expression/interpreter.js";
import { parseExpression } from "../../src/report/expression/parser.js";
import { toText } from "../../src/report/java/values.js";
import { readHtml } from "../../src/report/leaves/markup/html.js";
import { readStyled } from "../../src/report/leaves/markup/styled.js";
import projStrings from "../fixtures/crs-proj-strings.json";
import wkts from "../fixtures/crs-wkt.json";
import expressions from "../fixtures/expressions.json";
import functions from "../fixtures/functions.json";
import gmls from "../fixtures/gml.json";
import { dataContext } from "../support/features.js";
import { FROM } from "../support/fetching.js";
import { fuzz, JS_NAMES, mutatedText } from "../support/fuzzing.js";

/** What a function or a plain object of JavaScript looks like as text. */
const JAVASCRIPT = /\[native code\]|\[object |=>|^undefined$/;

function javaText(source: string, text = "") {
  const P = new Map([["text", text]]);
  const parsed = parseExpression(source, "report.jrxml", {
    P: new Set(P.keys()),
    F: new Set(),
    V: new Set(),
  });
  const value = evaluate(parsed, { P, F: new Map(), V: new Map() });
  expect(["function", "undefined", "symbol"]).not.toContain(typeof value);
  return withJavaFaultsAt("report.jrxml", () => toText(value)) ?? "";
}

test("Java expressions", () => {
  const samples = [...expressions.rows, ...functions.rows].map(({ expression }) => expression);
  return fuzz(
    mutatedText(samples, ["null", '""', "Long.MAX_VALUE", "Double.NaN", "(", "?", "new"]),
    1500,
    (source) => {
      if (!JAVASCRIPT.test(source)) expect(javaText(source)).not.toMatch(JAVASCRIPT);
    },
  );
});

test("no name of JavaScript's is a member, a class or a key in an expression", async () => {
  const owners = [
    '"a"',
    "String",
    "Math",
    "new Date(0)",
    "Arrays.asList(1)",
    "new HashMap()",
    "Locale.US",
    "new int[1]",
  ];
  for (const name of JS_NAMES.filter((name) => !/^(toString|valueOf|length)$/.test(name))) {
    const members = owners.flatMap((owner) => [`${owner}.${name}`, `${owner}.${name}()`]);
    for (const source of [...members, name, `${name}()`, `new ${name}()`, `$P{${name}}`, `${name}.name`])
      expect(() => javaText(source), source).toThrow(/^report.jrxml: /);
    expect(javaText(`new HashMap().get("${name}")`)).toBe("null");
  }
});

test.each([
  [
    "String.format($P{text}, 1.5, 7, new Date(0))",
    ["%,10.2f %05d %tY", "%1$e %2$#x %3$tF%n%%", "%-8s|%+d", "%.3g %c"],
  ],
  ["new DecimalFormat($P{text}).format(-1234.5)", ["#,##0.00;(#)", "0.###E0", "'#'0 %", "¤ 00.0‰"]],
  ['new DecimalFormat("#,##0.#E0").parse($P{text})', ["1,234.5E3", "-7"]],
  ["new BigDecimal($P{text}).setScale(2, RoundingMode.UP)", ["1234.5E3", "-0.07"]],
  [
    "new SimpleDateFormat($P{text}).format(new Date(0))",
    ["yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "EEEE, d MMMM G w z"],
  ],
  ['new SimpleDateFormat("y-M-d H:m Z").parse($P{text})', ["2020-03-15 10:30 +0100"]],
  ["LocalDate.of(2020, 3, 15).format(DateTimeFormatter.ofPattern($P{text}))", ["uuuu[-MM[-dd]] QQQ 'a'"]],
  [
    "MessageFormat.format($P{text}, 2, new Date(0))",
    ["{0,number,#.0} '{' {1,date,long}", "{0,choice,0#a|1<{0} b}"],
  ],
  ['"aaaaaab 12".replaceAll($P{text}, "$0")', ["(a+)+c|\\d{1,2}", "(?i)[a-c&&[^b]]*?\\b(?<n>.)"]],
])("Java formats: %s", (source, samples) =>
  fuzz(mutatedText(samples, [..."%'{}[]E$"]), 150, (text) =>
    expect(javaText(source, text)).not.toMatch(JAVASCRIPT),
  ),
);

const WKT_SHAPES = [
  "POLYGON((0 0, 10 0, 10 10, 0 0), (1 1, 2 1, 2 2, 1 1))",
  "GEOMETRYCOLLECTION(POINT(1 2), MULTILINESTRING((0 0, 5 5)), MULTIPOINT(1 1, 2 2))",
];

test("ECQL", async () => {
  const context = { reading: requestReading(false), longitudeFirst: true, findCrs };
  const geometry = { points: [], lines: [], polygons: [[[0, 0, 10, 0, 10, 10, 0, 0]]] };
  const feature = {
    properties: { size: 3, name: "Bern", owner: { age: 40 } },
    geometryType: "Polygon",
    geometry,
    crs: LON_LAT,
  };
  const samples = [
    ...[
      "[size + 1 * 2 = 5 and not (size < 3)]",
      "size BETWEEN 1 AND 2 OR name IN ('a', 'b')",
      "owner.age",
      "name",
    ],
    ...["name ILIKE '%_n' AND name IS NOT NULL", "name DURING 2020-01-01T00:00:00Z/P1Y2M", "IN ('a.1')"],
    ...["strSubstring(name, 1, 3)", "numberFormat('#.0', size / 7)", "strReplace(name, 'e+', 'x', true)"],
    ...[
      "Recode(size, 3, 'a', 4, 'b')",
      "Interpolate(size, 0, 1, 9, 5)",
      "dateFormat('yyyy', 2020-01-01T00:00:00Z)",
    ],
    ...[
      "BBOX(geom, 0, 0, 5, 5, 'EPSG:4326')",
      "DWITHIN(geom, POINT(1 2), 5, meters)",
      "area(buffer(geom, 2))",
    ],
    ...WKT_SHAPES.map((shape) => `INTERSECTS(geom, ${shape})`),
  ];
  await fuzz(
    fc.tuple(mutatedText(samples, ["(", "NOT ", "-", "'"]), fc.boolean()),
    1000,
    async ([text, isLabel]) => {
      const expression = isLabel ? parseTemplate(`a [${text}]`, context) : parseEcql(text, context);
      await jtsReady();
      const value = expression(feature);
      expect(["function", "undefined"]).not.toContain(typeof value);
      if (typeof value === "string") expect(value).not.toMatch(JAVASCRIPT);
    },
  );
});

test("WKT shapes", () =>
  fuzz(mutatedText(WKT_SHAPES, ["EMPTY", " Z ", "GEOMETRYCOLLECTION("]), 500, (text) => {
    const geometry = parseWkt(text);
    expect(geometry ? partsOf(geometry).every((part) => Array.from(part).every(Number.isFinite)) : true).toBe(
      true,
    );
  }));

test.each([readStyled, readHtml])("markup: %o", (read) => {
  const style = {
    font: { family: "Arial", sizePt: 10 },
    color: [0, 0, 0, 1],
    isUnderlined: false,
    isStruckThrough: false,
  };
  const samples = [
    '<b>a<i>b</i></b><br/><font size="3" color="red" face="Arial">c&amp;&#65;</font><sup>2</sup>',
    '<style size="12" forecolor="#ff0000" isBold="true">a</style><a href="http://a.example" type="Reference">b</a>',
    '<ol start="3" type="I"><li>a<ul><li>b</li></ul></li></ol><ol start="2" type="a"><li>c</li></ol>',
    '<p style="font-size: 12pt; color: rgb(1, 2, 3); font-weight: 700">a</p><h1>b</h1><pre> c</pre><img src="a">',
  ];
  return fuzz(mutatedText(samples, ["<ul>", "</li>", "</ol>", "<![CDATA[", "<!--"]), 500, (markup) => {
    const rich = read(markup, style);
    if (!rich) return;
    expect(rich.spans.map(({ text }) => text).join("")).toBe(rich.text);
    expect(rich.spans.every(({ style: { font } }) => font.sizePt > 0 && font.sizePt < Infinity)).toBe(true);
    expect(rich.spans.some(({ style }) => typeof style.color === "function")).toBe(false);
    expect(JSON.stringify(rich.listItems ?? []).length).toBeLessThan(100 * markup.length + 100);
  });
});

test.each([
  ["PROJ strings", projStrings],
  ["WKT coordinate systems", wkts],
])("%s", (_, { rows }) =>
  fuzz(
    mutatedText(
      rows.map(({ text }) => text),
      ["90", "-90", "[", " +"],
    ),
    400,
    (text) => {
      const crs = findCrs(text, FROM);
      expect(reproject(reproject(Float64Array.of(8, 47, 180, -90), LON_LAT, crs), crs, LON_LAT)).toHaveLength(
        4,
      );
    },
  ),
);

test("GML", () => {
  const curves = [
    '<Curve srsName="EPSG:3857"><segments><Arc><posList srsDimension="2">0 0 1 1 2 0</posList></Arc></segments></Curve>',
    '<Curve><segments><ArcByCenterPoint><pos>0 0</pos><radius uom="m">5</radius><startAngle>0</startAngle><endAngle>90</endAngle></ArcByCenterPoint></segments></Curve>',
    '<LineString><coordinates cs="," ts=" " decimal=".">0,0 1,1</coordinates></LineString>',
  ];
  const samples = [...gmls.rows.map(({ gml }) => gml), ...curves, ...curves];
  return fuzz(mutatedText(samples), 300, (text) => {
    const context = dataContext();
    const parts = readGml(text, context.reading, context).flatMap(({ geometry }) => partsOf(geometry));
    expect(parts.every((part) => part.length < 1e6 && Array.from(part).every(Number.isFinite))).toBe(true);
  });
});
