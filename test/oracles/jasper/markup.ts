// Short ways to write the templates of the cases, in dialect 7.
export type Attributes = Record<string, string | number | boolean | undefined>;
/** x, y, width, height. */
export type Area = [number, number, number, number];
export type Row = Record<string, unknown>;

export interface Case {
  main: string;
  /** By name, without ".jrxml". */
  subreports?: Record<string, string>;
  rows: Row[];
}

export function tag(name: string, attributes: Attributes, ...children: string[]) {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const head = [name, ...given.map(([key, value]) => `${key}="${value}"`)].join(" ");
  const content = children.filter(Boolean).join("\n");
  return content ? `<${head}>\n${content.replace(/^/gm, "  ")}\n</${name}>` : `<${head}/>`;
}

export const java = (name: string, code: string) => `<${name}><![CDATA[${code}]]></${name}>`;
export const when = (code: string) => java("printWhenExpression", code);
export const property = (name: string, value: string) => tag("property", { name, value });

export function element(kind: string, area: Area, attributes: Attributes = {}, ...children: string[]) {
  const [x, y, width, height] = area;
  return tag("element", { kind, x, y, width, height, ...attributes }, ...children);
}

export const FLOAT = { positionType: "Float" };
export const BOTTOM = { positionType: "FixRelativeToBottom" };
export const GROWS = { textAdjust: "StretchHeight" };
export const REMOVED = { removeLineWhenBlank: true };
export const BORDER = tag("box", {}, tag("pen", { lineWidth: 1 }));

export const text = (area: Area, code: string, attributes: Attributes = {}, ...children: string[]) =>
  element("textField", area, attributes, ...children, java("expression", code));
export const label = (area: Area, words: string, attributes: Attributes = {}, ...children: string[]) =>
  element("staticText", area, attributes, ...children, java("text", words));
export const rectangle = (area: Area, attributes: Attributes = {}, ...children: string[]) =>
  element("rectangle", area, attributes, ...children);
export const frame = (area: Area, attributes: Attributes, ...children: string[]) =>
  element("frame", area, attributes, ...children);
export const elementGroup = (...children: string[]) => tag("element", { kind: "elementGroup" }, ...children);
export const pageBreak = (y: number, attributes: Attributes = {}, ...children: string[]) =>
  element("break", [0, y, 80, 1], attributes, ...children);

export const argument = (name: string, code: string) => tag("parameter", { name }, java("expression", code));
export const rowsFrom = (code: string) => java("dataSourceExpression", code);
export const subreport = (area: Area, name: string, attributes: Attributes = {}, ...children: string[]) =>
  element("subreport", area, attributes, ...children, java("expression", `"${name}.jasper"`));

export const band = (height: number, attributes: Attributes, ...children: string[]) =>
  tag("band", { height, ...attributes }, ...children);
export const section = (name: string, height: number, ...children: string[]) =>
  tag(name, { height }, ...children);
export const detail = (height: number, ...children: string[]) =>
  tag("detail", {}, band(height, {}, ...children));

/** What a band sees when it prints. */
export const STATE = '$F{n} + " r" + $V{REPORT_COUNT} + " p" + $V{PAGE_NUMBER}';
export const witness = (name: string, code = STATE) => text([0, 0, 85, 12], `"${name} " + ${code}`);
export const witnessed = (name: string, height = 15) =>
  section(name, height, witness(name.replace(/^(.)[a-z]*([A-Z])[a-z]*/, "$1$2").slice(0, 4)));
export const PAGE_BANDS = [witnessed("pageHeader"), witnessed("pageFooter")];
export const COLUMN_BANDS = [witnessed("columnHeader"), witnessed("columnFooter")];

export function group(
  name: string,
  code: string,
  attributes: Attributes = {},
  header?: string,
  footer?: string,
) {
  return tag(
    "group",
    { name, ...attributes },
    java("expression", code),
    tag("groupHeader", {}, header ?? band(15, {}, witness(`${name}H`))),
    tag("groupFooter", {}, footer ?? band(15, {}, witness(`${name}F`, `$F{n} + " c" + $V{${name}_COUNT}`))),
  );
}

export function variable(
  name: string,
  type: string,
  attributes: Attributes,
  code?: string,
  initial?: string,
) {
  return tag(
    "variable",
    { name, class: `java.lang.${type}`, ...attributes },
    code ? java("expression", code) : "",
    initial ? java("initialValueExpression", initial) : "",
  );
}

export const parameter = (name: string, type: string, fallback?: string) =>
  tag("parameter", { name, class: type }, fallback ? java("defaultValueExpression", fallback) : "");

export const DATA_SOURCE = "net.sf.jasperreports.engine.JRDataSource";
export const FIELDS = Object.entries({
  n: "java.lang.Integer",
  g: "java.lang.String",
  h: "java.lang.String",
  t: "java.lang.String",
  u: "java.lang.String",
  v: "java.lang.Double",
  items: DATA_SOURCE,
  more: DATA_SOURCE,
})
  .map(([name, type]) => tag("field", { name, class: type }))
  .join("\n");

const margins = (size: number) => ({
  leftMargin: size,
  rightMargin: size,
  topMargin: size,
  bottomMargin: size,
});

/** 200 × 200 pt with 10 pt margins. The font comes with both engines; a line of it is 11.64 pt high. */
export function report(attributes: Attributes, ...children: string[]) {
  const page = { pageWidth: 200, pageHeight: 200, columnWidth: 180, ...margins(10) };
  return tag(
    "jasperReport",
    { name: "case", language: "java", ...page, ...attributes },
    tag("style", { name: "base", default: true, fontName: "DejaVu Sans", fontSize: 10 }),
    FIELDS,
    ...children,
  );
}

export const innerReport = (attributes: Attributes, ...children: string[]) =>
  report({ name: "inner", pageWidth: 180, ...margins(0), ...attributes }, ...children);

const WORDS = "parcel road by the river north-east boundary of zone mill forest 1042 path lake survey".split(
  " ",
);
export const words = (count: number, first = 0) =>
  Array.from({ length: count }, (_, index) => WORDS[(first + index) % WORDS.length]).join(" ");
export const lines = (count: number) =>
  Array.from({ length: count }, (_, index) => `L${index + 1}`).join("\n");

/** `n` counts from 1, `g` changes every 4 rows and `h` every 2. */
export function rows(count: number, more: (n: number) => Row = () => ({})): Row[] {
  return Array.from({ length: count }, (_, index) => ({
    n: index + 1,
    g: `G${index >> 2}`,
    h: `H${index >> 1}`,
    v: ((index * 7) % 10) + 0.5,
    ...more(index + 1),
  }));
}

/** A row for each count, with that many lines in `t`. */
export const tallRows = (...lineCounts: number[]) =>
  rows(lineCounts.length, (n) => ({ t: lines(lineCounts[n - 1]) }));
/** A row for each count, with that many rows in `items`. */
export const nestedRows = (...counts: number[]) =>
  rows(counts.length, (n) => ({ items: rows(counts[n - 1]) }));

export const filled = (data: Row[], attributes: Attributes, ...children: string[]): Case => ({
  main: report(attributes, ...children),
  rows: data,
});
