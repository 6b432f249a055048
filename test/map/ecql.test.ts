import fc from "fast-check";
import { expect, test } from "vitest";
import { requestReading } from "../../src/app/request.js";
import { LON_LAT } from "../../src/geodesy/crs.js";
import { parseEcql } from "../../src/map/styles/ecql.js";
import { ruleMatcher } from "../../src/map/styles/rule-matching.js";
import { jtsReady } from "../../src/map/styles/spatial/jts-loader.js";

const context = { reading: requestReading(false), longitudeFirst: true };
const FEATURE = {
  id: "lot.7",
  properties: { size: 3, code: "7", name: "O'Hare St", built: "2020-03-15", owner: { age: 40 }, none: null },
  geometryType: "Polygon",
  geometry: { points: [], lines: [], polygons: [[[0, 0, 10, 0, 10, 10, 0, 10, 0, 0]]] },
  crs: LON_LAT,
};

async function valueOf(text: string, feature = FEATURE) {
  const expression = parseEcql(text, context);
  await jtsReady();
  return expression(feature);
}

test.each([
  ["[size + 1 * 2 = 5 and not (size < 3)]", true],
  ["code = 7 AND code <> '07' AND code < '10'", true],
  ["size BETWEEN 1 AND 2 OR name IN ('a', 'O''Hare St')", true],
  ["name ILIKE '%_ st' AND name NOT LIKE '%st' AND name LIKE '%'", true],
  ["gone IS NULL AND constructor IS NULL AND size IS NOT NULL", true],
  ["gone = 0 OR gone < 1", false],
  ['-"size" / 2', -1.5],
  ["['[text]']", "[text]"],
  ["owner.age", 40],
  ["none EXISTS AND gone DOES-NOT-EXIST", true],
  ["IN ('lot.7') AND NOT IN ('lot.8')", true],
  ["built AFTER 2020-03-14T23:00:00Z AND built BEFORE 2020-03-15T00:30:00Z", true],
  ["built DURING 2020-03-01T00:00:00Z/P1M AND built = 2020-03-15", true],
  ["built DURING P1D/2020-03-15T00:00:00Z", false],
  ["built BEFORE OR DURING 2020-04-01/2020-05-01 AND NOT built DURING OR AFTER 2020-04-01/P1D", true],
  ["INTERSECTS(geometry, buffer(LINESTRING (12 -5, 12 5), 2.5))", true],
  ["INTERSECTS(geometry, buffer(LINESTRING (12 -5, 12 5), 1.5))", false],
  [
    "DWITHIN(shape, POINT (13 14), 5.1, kilometers) AND BEYOND(shape, POINT (13 14), 4.9, statute miles)",
    true,
  ],
  ["BBOX(geometry, 9, 9, 20, 20) AND NOT BBOX(geometry, 11, 0, 20, 20)", true],
  ["WITHIN(geometry, ENVELOPE(-1, 11, -2, 12)) AND CONTAINS(geometry, MULTIPOINT (1 1, (2 2)))", true],
  ["TOUCHES(geometry, POINT (10 5)) AND CROSSES(geometry, LINESTRING (5 5, 15 5))", true],
  ["RELATE(geometry, POINT (5 5), T*****FF*)", true],
  ["CONTAINS(geometry, GEOMETRYCOLLECTION (POINT (1 1), LINESTRING (2 2, 3 3)))", true],
  ["toWKT(centroid(geomAtt))", "POINT (5 5)"],
  ["area(geometry) + geomLength(geometry)", 140],
  ["geometryType(geometry)", "Polygon"],
  ["startAngle(LINESTRING (0 0, 0 1))", -90],
  ["if_then_else(in(size, 1, 3), 'yes', 'no')", "yes"],
  ["Recode(code, 6, 'six', 7, 'seven')", "seven"],
  ["Categorize(size, 'low', 3, 'high')", "high"],
  ["Categorize(size, 'low', 3, 'high', 'preceding')", "low"],
  ["Interpolate(size, 2, 10, 6, 30)", 15],
  ["Interpolate(size, 0, 0, 2, 2, 4, 4, 6, 6, 'cubic')", 3],
  ["Interpolate(size, 0, '#000000', 15, '#FF0000', 'color')", "#330000"],
  ["numberFormat('#,##0.00', multiplication(size, 1000.5))", "3,001.50"],
  ["dateFormat('d MMM yyyy', built)", "15 Mar 2020"],
  ["strReplace(name, '(\\w+) St', '$1 Street', true)", "O'Hare Street"],
  ["Concatenate(strToUpperCase(strSubstring(name, 2, 6)), gone, '!')", "HARE!"],
  ["env('PATH', 'unset')", "unset"],
  [`strMatches('${"a".repeat(60)}!', '(a+)+')`, false],
])("the ECQL %s gives %s", async (text, expected) => {
  expect(await valueOf(text)).toBe(expected);
});

test.each([
  ["nope(size)", /no function "nope"/],
  ["buffer(geometry)", /buffer cannot take 1 arguments/],
  ["strMatches(name, '(')", /strMatches failed/],
  ["INTERSECTS(geometry, POINT (1))", /is not WKT/],
  ["built AFTER 2020-13-45", /is not a date/],
])("the ECQL %s is refused as it is read", (text, message) => {
  expect(() => parseEcql(text, context)).toThrow(message);
});

test("looking rules up finds the same ones as trying each", () => {
  const values = fc.constantFrom(1, 2, "1", "01", "1.0", "a", "", true, "true");
  const written = values.map((value) => (typeof value === "string" ? `'${value}'` : String(value)));
  const filter = fc.tuple(fc.constantFrom("a =", "b =", "a <>", "b = 1 AND a =", "b = 1 OR a ="), written);
  fc.assert(
    fc.property(fc.array(filter), fc.record({ a: fc.option(values), b: values }), (filters, properties) => {
      const rules = filters
        .map((words) => parseEcql(words.join(" "), context))
        .map((matches) => ({ matches, equality: matches.equality }));
      const feature = { ...FEATURE, properties };
      expect(ruleMatcher(rules)(feature)).toEqual(rules.filter(({ matches }) => matches(feature)));
    }),
  );
});
