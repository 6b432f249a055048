// Remakes test/fixtures/json-export.json: what JasperReports' JSON metadata exporter writes for streams of properties.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fillWithJasper, inScratchFolder } from "./jasper.js";
import { saveFixture } from "./oracle.js";

const array = (members: string) => `{_type:'array',_children:{${members}}}`;
const ABC = array("a:'value',b:'value',c:'value'");
const NESTED = array(`a:'value',k:${array("x:'value',y:'value'")},o:{p:'value'},z:'value'`);
/** Each element prints its number. "a!" is the path a with the repeat flag. */
const paths = (list: string) =>
  list
    .split(" ")
    .map((path) => ({ path: path.replace("!", ""), ...(path.endsWith("!") && { "repeat.value": "true" }) }));

const CASES: { name: string; schema?: string; elements: Record<string, string>[] }[] = [
  { name: "a member that is not later begins an item", schema: ABC, elements: paths("a b c b a a c") },
  { name: "children close and open", schema: NESTED, elements: paths("a k.x k.y k.y o.p z a z a k.y") },
  { name: "a value before an opened child begins an item", schema: NESTED, elements: paths("k.x a k.x") },
  {
    name: "the root can be an object",
    schema: `{t:'value', /* rows */ r:${ABC}}`,
    elements: paths("t r.a r.a r.c"),
  },
  { name: "paths outside the schema give nothing", schema: NESTED, elements: paths("a q k k.q a.x z") },
  { name: "without a schema all are arrays", elements: paths("a k.x k.y k.x a k.y") },
  { name: "a skipped first member repeats", schema: ABC, elements: paths("a! b b a! b c b") },
  { name: "a skipped middle member repeats", schema: ABC, elements: paths("a b! c a c a c") },
  { name: "a skipped last member repeats", schema: ABC, elements: paths("a c! a a b a") },
  { name: "a value without the flag follows one with it", schema: ABC, elements: paths("a! b a b b") },
  {
    name: "a repeat meets the end of its array",
    schema: NESTED,
    elements: paths("a k.x! k.y k.y a k.y k.y"),
  },
  { name: "a repeat at the end of a closing array", schema: NESTED, elements: paths("a k.x k.y! k.x z a z") },
  { name: "a repeat before a child", schema: NESTED, elements: paths("a! z z a! k.x") },
  { name: "a repeat without a schema", elements: paths("a! b b b") },
  {
    name: "typed paths go in property order",
    schema: ABC,
    elements: [{ "number.b": "1", "boolean.a": "true", "string.c": 'q"\\' }],
  },
  { name: "a path before typed paths", schema: ABC, elements: [{ path: "b", "string.a": "s" }] },
  { name: "a path after typed paths", schema: ABC, elements: [{ "string.b": "s", path: "a" }] },
  {
    name: "a typed path repeats",
    schema: ABC,
    elements: [{ "number.a": "1e10", "repeat.a": "true" }, ...paths("b b")],
  },
  { name: "dates", schema: ABC, elements: [{ "date.b": "2020-02-03T04:05:06" }] },
  {
    name: "data replaces the text",
    schema: ABC,
    elements: [{ path: "a", data: "12" }, { path: "b", data: "" }, { "boolean.c": "yes" }],
  },
];

const property = (name: string, value: string) =>
  `<property name="net.sf.jasperreports.export.json.${name}" value="${value.replaceAll('"', "&quot;")}"/>`;

inScratchFolder((folder) => {
  const jobs = CASES.map(({ schema, elements }, index) => {
    const [template, json] = [join(folder, `${index}.jrxml`), join(folder, `${index}.json`)];
    if (schema) writeFileSync(join(folder, `${index}.schema`), schema);
    const texts = elements.map((properties, number) => {
      const tags = Object.entries(properties).map(([name, value]) => property(name, value));
      return `<element kind="staticText" x="0" y="${20 * number}" width="99" height="20">${tags.join("")}<text>${number}</text></element>`;
    });
    const head = schema ? property("schema", `${index}.schema`) : "";
    writeFileSync(
      template,
      `<jasperReport name="j" language="java">${head}<title height="400">${texts.join("")}</title></jasperReport>`,
    );
    return { template, json };
  });
  const rows = fillWithJasper(jobs).map(({ error }, index) => {
    if (error) throw new Error(`${CASES[index].name}: ${error}`);
    return { ...CASES[index], output: readFileSync(jobs[index].json, "utf8").replace(/\s/g, "") };
  });
  saveFixture("json-export", "JasperReports 7.0.7, by test/oracles/json-export.ts", rows);
});
