import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COLUMNS } from "../../scripts/reference-tables/cells.js";
import { cellsOf, MARKED_TABLE, pagePaths, renewedTable } from "../../scripts/reference-tables/markdown.js";
import { TABLES } from "../../scripts/reference-tables/tables.js";

const marked = (await pagePaths()).flatMap((path) =>
  [...readFileSync(path, "utf8").matchAll(MARKED_TABLE)].map(([, name, markdown]) => ({
    path,
    name,
    markdown,
  })),
);

test("each table of the schemas stands once in the manual", () => {
  expect(marked.map(({ name }) => name).sort()).toEqual(Object.keys(TABLES).sort());
});

test.for(marked)("$name in $path is what the schemas say, and explains each field", ({ name, markdown }) => {
  const [headings, , ...rows] = cellsOf(markdown);
  const renewed = cellsOf(renewedTable(markdown, TABLES[name])).slice(2);
  expect(rows, "npx tsx scripts/make-reference-tables.ts renews it").toEqual(renewed);
  const isExplained = (row) => row.some((cell, at) => at > 0 && cell && !(headings[at] in COLUMNS));
  expect(rows.filter((row) => !isExplained(row)).map(([field]) => field)).toEqual([]);
});

test("renewing drops and adds fields, corrects types and defaults, and keeps the page's own words", () => {
  const stale = `
    | Field | Type | Default | Meaning |
    | - | - | - | - |
    | \`size\`, \`gone\` | text | \`1\` | How large |
    | \`old\` | text | | Removed |
    | \`name\` | text | required | Its name |
    | \`unit\` | text | the map's | Its unit |`;
  const properties = {
    unit: { type: "string" },
    name: { type: ["string", "null"] },
    size: { type: "integer", default: 2 },
    box: { type: "array", items: { type: "number" }, minItems: 4, maxItems: 4 },
  };
  expect(cellsOf(renewedTable(stale, { properties, required: ["box"] })).slice(2)).toEqual([
    ["`size`", "integer", "`2`", "How large"],
    ["`name`", "text", "", "Its name"],
    ["`unit`", "text", "the map's", "Its unit"],
    ["`box`", "4 numbers", "required", ""],
  ]);
});
