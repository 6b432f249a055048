import {
  argument,
  BORDER,
  detail,
  element,
  FIELDS,
  filled,
  FLOAT,
  GROWS,
  java,
  label,
  lines,
  nestedRows,
  PAGE_BANDS,
  parameter,
  rectangle,
  rows,
  rowsFrom,
  section,
  tag,
  text,
  variable,
  when,
  witness,
  type Attributes,
  type Case,
  type Row,
} from "../markup.js";

const cell = (name: string, code: string, attributes: Attributes = {}, ...children: string[]) =>
  tag(
    name,
    { height: 15, ...attributes },
    ...children,
    text([0, 0, 40, 12], code, { ...GROWS, fontSize: 9 }),
  );
const boxed = (name: string, code: string, attributes: Attributes = {}) =>
  cell(name, code, attributes, BORDER);
const column = (...children: string[]) => tag("column", { kind: "single", width: 45 }, ...children);
const columns = (width: number, ...children: string[]) =>
  tag("column", { kind: "group", width }, ...children);
const headed = (code: string, ...children: string[]) =>
  column(boxed("columnHeader", '"head"'), boxed("detailCell", code), ...children);
const ofGroup = (name: string, code: string) => tag(name, { groupName: "g" }, boxed("cell", code));
const full = (code: string) =>
  headed(code, boxed("tableHeader", '"top"'), boxed("tableFooter", "$V{s}"), boxed("columnFooter", "$F{n}"));
/** A cell that is exactly one element, with no style or box. */
const bare = (code: string, attributes: Attributes = {}) =>
  column(tag("detailCell", { height: 15 }, text([0, 0, 45, 15], code, { ...GROWS, ...attributes }, BORDER)));
/** Dialect 6 wants a detail cell in every column. */
const NO_DETAIL = tag("detailCell", { height: 15 });
const TALL_ITEMS = [
  { items: [2, 1, 5, 6, 20, 1].map((count, index) => ({ n: index + 1, t: lines(count) })) },
];

interface Options {
  data?: Row[];
  attributes?: Attributes;
  run?: string[];
  dataset?: string[];
  outside?: string[];
}

function table(
  { data = nestedRows(2, 12), attributes, run = [], dataset = [], outside = [] }: Options,
  ...children: string[]
) {
  const component = tag(
    "component",
    { kind: "table", ...attributes },
    tag("datasetRun", { subDataset: "items" }, rowsFrom("$F{items}"), ...run),
    ...children,
  );
  return filled(
    data,
    {},
    ...outside,
    tag(
      "dataset",
      { name: "items" },
      FIELDS,
      variable("s", "Integer", { calculation: "Sum" }, "$F{n}"),
      ...dataset,
    ),
    ...PAGE_BANDS,
    detail(
      50,
      witness("d"),
      element("component", [0, 14, 180, 20], {}, component),
      label([0, 36, 80, 12], "below", FLOAT),
    ),
  );
}
const groupedBy = (attributes: Attributes = {}) => [
  tag("group", { name: "g", ...attributes }, java("expression", "$F{g}")),
];
const empty = (whenNoDataType?: string) =>
  table(
    { data: nestedRows(0, 1), attributes: { whenNoDataType } },
    full("$F{n}"),
    full("$F{g}"),
    boxed("noData", '"none"', { height: 25 }),
  );

export const TABLE_CASES: Record<string, Case> = {
  "table-every-row": table({}, full("$F{n}"), full("$F{g}")),
  "table-rows-grow": table({ data: TALL_ITEMS }, headed("$F{n}"), headed("$F{t}")),
  "table-rows-split": table(
    { data: TALL_ITEMS },
    headed("$F{n}"),
    headed("$F{t}"),
    tag("detail", { splitType: "Stretch" }),
  ),
  "table-bare-cells": table(
    { data: TALL_ITEMS },
    bare("$F{n}"),
    bare("$F{t}"),
    bare("$F{n}", { stretchType: "ContainerHeight" }),
    bare("$F{n}", { stretchType: "ElementGroupHeight" }),
  ),
  "table-stretch-inside-cells": table(
    { data: TALL_ITEMS },
    headed("$F{t}"),
    column(
      tag(
        "detailCell",
        { height: 15 },
        rectangle([2, 2, 10, 10], { stretchType: "ContainerHeight" }),
        rectangle([20, 2, 10, 10], { stretchType: "ElementGroupHeight" }),
      ),
    ),
  ),
  "table-missing-cells": table(
    {},
    column(boxed("detailCell", "$F{n}")),
    headed("$F{g}"),
    column(boxed("columnHeader", '"only"'), boxed("tableFooter", '"end"'), NO_DETAIL),
  ),
  "table-column-groups": table(
    {},
    column(
      boxed("columnHeader", '"both"', { rowSpan: 2, height: 30 }),
      boxed("columnFooter", '"both"', { rowSpan: 2, height: 30 }),
      boxed("detailCell", "$F{n}"),
    ),
    columns(
      90,
      boxed("columnHeader", '"pair"'),
      boxed("columnFooter", '"sum"'),
      headed("$F{g}", boxed("columnFooter", '"f1"')),
      headed("$F{h}", boxed("columnFooter", '"f2"')),
    ),
  ),
  "table-spanning-cell-grows": table(
    { data: nestedRows(1) },
    column(boxed("columnHeader", '"a\\nb\\nc\\nd"', { rowSpan: 2, height: 30 }), NO_DETAIL),
    columns(90, boxed("columnHeader", '"pair"'), headed("$F{g}"), headed("$F{h}")),
  ),
  "table-spanning-cell-grows-more": table(
    { data: nestedRows(1) },
    column(boxed("columnHeader", '"a\\nb\\nc\\nd\\ne\\nf"', { rowSpan: 2, height: 35 }), NO_DETAIL),
    columns(90, boxed("columnHeader", '"pair"', { height: 20 }), headed("$F{g}"), headed("$F{h}")),
  ),
  "table-group-footer-cells": table(
    { data: nestedRows(1), dataset: groupedBy() },
    column(
      tag("groupFooter", { groupName: "g" }, boxed("cell", '"both"', { rowSpan: 2, height: 30 })),
      NO_DETAIL,
    ),
    columns(
      90,
      ofGroup("groupFooter", '"all\\nof it"'),
      headed("$F{g}", ofGroup("groupFooter", '"a\\nb"')),
      headed("$F{h}", ofGroup("groupFooter", '"c"')),
    ),
  ),
  "table-column-footer-grows": table({}, headed("$F{n}", boxed("columnFooter", '"a\\nb\\nc"'))),
  "table-footers-at-page-end": table(
    { data: nestedRows(7) },
    headed("$F{n}", boxed("columnFooter", '"f" + $F{n}'), boxed("tableFooter", '"end"')),
  ),
  "table-footers-grow": table(
    { data: nestedRows(1) },
    headed("$F{n}", boxed("columnFooter", '"a\\nb"'), boxed("tableFooter", '"c\\nd"')),
  ),
  "table-footers-without-data": table(
    { data: nestedRows(0), attributes: { whenNoDataType: "AllSectionsNoDetail" } },
    headed("$F{n}", boxed("columnFooter", '"f"'), boxed("tableFooter", '"end"')),
  ),
  "table-column-footer-without-data": table(
    { data: nestedRows(0), attributes: { whenNoDataType: "AllSectionsNoDetail" } },
    headed("$F{n}", boxed("columnFooter", '"f"')),
  ),
  "table-footers-after-group": table(
    { data: nestedRows(5), dataset: groupedBy() },
    headed(
      "$F{n}",
      ofGroup("groupFooter", '"g"'),
      boxed("columnFooter", '"f"'),
      boxed("tableFooter", '"end"'),
    ),
  ),
  "table-long-footer": table(
    { data: nestedRows(6) },
    headed("$F{n}", boxed("columnFooter", '"f"'), boxed("tableFooter", '"end"', { height: 40 })),
  ),
  "table-group-cell-grows": table(
    { data: nestedRows(1) },
    column(boxed("columnHeader", '"both"', { rowSpan: 2, height: 30 }), NO_DETAIL),
    columns(
      90,
      boxed("columnHeader", '"a\\nb\\nc"'),
      headed("$F{g}"),
      column(boxed("columnHeader", '"x\\ny"'), NO_DETAIL),
    ),
  ),
  "table-nested-column-groups": table(
    { data: nestedRows(2) },
    columns(
      135,
      boxed("columnHeader", '"all"'),
      column(boxed("columnHeader", '"two"', { rowSpan: 2, height: 30 }), boxed("detailCell", "$F{n}")),
      columns(90, boxed("columnHeader", '"pair"'), headed("$F{g}"), headed("$F{h}")),
    ),
  ),
  "table-column-group-without-cell": table(
    { data: nestedRows(2) },
    headed("$F{n}"),
    columns(90, headed("$F{g}"), headed("$F{h}")),
  ),
  "table-groups": table(
    { dataset: groupedBy({ reprintHeaderOnEachPage: true }) },
    headed("$F{n}", ofGroup("groupHeader", "$F{g}"), ofGroup("groupFooter", "$V{g_COUNT}")),
    headed("$F{h}", ofGroup("groupFooter", "$V{s}")),
  ),
  "table-group-rows-conditional": table(
    { dataset: groupedBy() },
    headed("$F{n}", ofGroup("groupHeader", "$F{g}")),
    tag("groupHeader", { groupName: "g" }, tag("row", {}, when("$F{n} > 1"))),
  ),
  "table-conditional-rows": table(
    {},
    full("$F{n}"),
    tag("detail", {}, when("$F{n} % 3 != 0")),
    tag("tableHeader", {}, when("false")),
  ),
  "table-conditional-columns": table(
    { data: nestedRows(1, 1, 1) },
    headed("$F{n}", when("$F{n} != 2")),
    columns(
      90,
      boxed("columnHeader", '"pair"'),
      when("$F{n} != 3"),
      headed("$F{g}", when("$F{n} != 1")),
      headed("$F{h}"),
    ),
    column(boxed("detailCell", "$F{v}")),
  ),
  "table-cell-styles": table(
    {
      outside: [
        tag(
          "style",
          { name: "cell", mode: "Opaque", backcolor: "#DDEEFF", forecolor: "#FF0000" },
          tag("box", { padding: 1, leftPadding: 4 }, tag("bottomPen", { lineWidth: 2 })),
          tag("conditionalStyle", { backcolor: "#999999" }, java("conditionExpression", "$F{n} % 2 == 0")),
        ),
      ],
    },
    column(cell("detailCell", "$F{n}", { style: "cell" })),
    column(cell("detailCell", "$F{g}", { style: "cell" }, BORDER)),
  ),
  "table-no-data-Blank": empty(),
  "table-no-data-AllSectionsNoDetail": empty("AllSectionsNoDetail"),
  "table-no-data-NoDataCell": empty("NoDataCell"),
  "table-parameters-and-returns": table(
    {
      data: rows(2, () => ({ items: rows(5) })),
      run: [argument("least", "$F{n}"), tag("returnValue", { fromVariable: "s", toVariable: "got" })],
      dataset: [
        parameter("least", "java.lang.Integer"),
        tag("sortField", { name: "v" }),
        java("filterExpression", "$F{n} > $P{least}"),
      ],
      outside: [
        variable("got", "Integer", { calculation: "System" }),
        section("summary", 12, witness("got", "$V{got}")),
      ],
    },
    headed("$F{n}"),
    headed("$P{least}"),
  ),
};
