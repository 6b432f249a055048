import fc from "fast-check";
import { expect, test } from "vitest";
import type { PrintedText } from "../../src/drawing/printed.js";
import fixture from "../fixtures/json-export.json" with { type: "json" };
import { failureOf } from "../support/apps.js";
import { exportPages, exportProperties, frameAt, pageOf, textAt } from "../support/printouts.js";

const ofJson = (properties: object) =>
  exportProperties(
    Object.fromEntries(Object.entries(properties).map(([name, value]) => [`json.${name}`, value])),
  );
const field = (text: string, properties: object, value?: PrintedText["value"]) =>
  textAt(0, 0, text, { properties: ofJson(properties), value });
/** Each prints its number. */
const numbered = (elements: object[]) =>
  elements.map((properties, index) => field(String(index), properties));
const along = (paths: string[]) => numbered(paths.map((path) => ({ path })));

async function jsonOf(elements: Parameters<typeof pageOf>, schema?: string) {
  const options = schema ? { properties: { "json.schema": "s.json" }, files: { "s.json": schema } } : {};
  const { data, warnings } = await exportPages("json", [pageOf(...elements)], options);
  return { text: data.toString().replace(/\s/g, ""), warnings };
}

test.each(fixture.rows)("as in JasperReports, $name", async ({ schema, elements, output }) => {
  expect((await jsonOf(numbered(elements), schema)).text).toBe(output);
});

test("a field gives its value and not its pattern, and a frame comes before what it holds", async () => {
  const number = { kind: "number", value: 57.6, javaText: "57.600002" } as const;
  const inside = [
    field("57.60", { path: "n" }, number),
    field("57.60", { path: "data", data: "7" }, number),
    field("", { path: "d" }, { kind: "date", epochMs: new Date(2020, 1, 3, 4, 5, 6, 7).getTime() }),
    field("yes", { path: "b" }, { kind: "boolean", value: true }),
    field("NaN", { path: "nan" }, { kind: "number", value: NaN, javaText: "NaN" }),
  ];
  const { text, warnings } = await jsonOf([
    { ...frameAt(0, 0, ...inside), properties: ofJson({ path: "f" }) },
  ]);
  expect(text).toBe('[{"f":null,"n":57.600002,"data":7.0,"d":"2020-02-03T04:05:06","b":true,"nan":null}]');
  expect(warnings).toEqual([expect.stringContaining("NaN")]);
});

const MIXED = `{_type:'array',_children:{k:{_type:'array',_children:{x:'value',y:'value'}},a:'value',
  o:{p:'value',q:'value',r:{_type:'array',_children:{s:'value'}}}}}`;

test("in any order of values the JSON is valid, and holds each value once", async () => {
  const paths = fc.array(fc.constantFrom("a", "k.x", "k.y", "o.p", "o.q", "o.r.s"), {
    minLength: 1,
    maxLength: 10,
  });
  await fc.assert(
    fc.asyncProperty(paths, async (list) => {
      const { text, warnings } = await jsonOf(along(list), MIXED);
      const found = JSON.stringify(JSON.parse(text)).match(/\d/g)!;
      expect([found.sort(), warnings]).toEqual([Object.keys(list), []]);
    }),
    { seed: 1, numRuns: 150 },
  );
});

test("what has no place is told of", async () => {
  expect(await jsonOf(along(["a", "a", "b"]), "{a:'value'}")).toEqual({
    text: '{"a":"0"}',
    warnings: [expect.stringContaining("has one already"), expect.stringContaining('"b" is left out')],
  });
  expect(await jsonOf([])).toEqual({ text: "[]", warnings: [expect.stringContaining("the JSON is empty")] });
});

test.each([
  ["[]", "s.json: the root is []"],
  ["{a:{b:3}}", '"a.b" is 3'],
  ["{a:{_type:'array'}}", "_children"],
  ["{_type:'list'}", 'the _type "list"'],
  ["{a:", "s.json:1:4"],
])("the schema %s is refused", async (schema, message) => {
  expect(await failureOf(jsonOf([], schema))).toContain(message);
});

test("a number that is none names its element", async () => {
  expect(await failureOf(jsonOf([field("", { "number.a": "1,5" })]))).toContain(
    't.jrxml:1: the JSON export cannot read "1,5"',
  );
});
