import { raise, recovering } from "../../faults.js";
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";
import { parametersNamedIn } from "../data/query-references.js";
import { parseExpression } from "../expression/parser.js";
import type { Declarations } from "../expression/syntax.js";
import { Attributes } from "./attributes.js";
import { expressionIn, placeOf, propertiesOf, type Source } from "./source.js";
import type { Dataset, Period, SortKey, Variable } from "./template.js";
import { BUILT_IN_PARAMETERS, CALCULATIONS, type Query } from "./template.js";

const POSITIONS = {
  PAGE_NUMBER: "Report",
  COLUMN_NUMBER: "Page",
  MASTER_CURRENT_PAGE: "Master",
  MASTER_TOTAL_PAGES: "Master",
} as const;

const DECLARING_TAGS = { P: "parameter", F: "field", V: "variable" } as const;

function namesOf(root: XmlElement, tagName: string): string[] {
  return childrenNamed(root, tagName).map(({ attributes }) => attributes.name ?? "");
}

function countersOf(root: XmlElement): [name: string, resetsAfter: Period][] {
  return [
    ["REPORT_COUNT", "Report"],
    ["PAGE_COUNT", "Page"],
    ["COLUMN_COUNT", "Column"],
    ...namesOf(root, "group").map((name): [string, Period] => [`${name}_COUNT`, `Group ${name}`]),
  ];
}

export function declarationsOf(root: XmlElement): Declarations {
  const counters = countersOf(root).map(([name]) => name);
  const classes = new Map(
    root.children.map(({ name, attributes }) => [
      `${name} ${attributes.name}`,
      attributes.class ?? "java.lang.String",
    ]),
  );
  return {
    imports: childrenNamed(root, "import").map(({ attributes, text }) => attributes.value ?? text.trim()),
    classOf: (kind, name) => classes.get(`${DECLARING_TAGS[kind]} ${name}`),
    P: new Set([...BUILT_IN_PARAMETERS, ...namesOf(root, "parameter")]),
    F: new Set(namesOf(root, "field")),
    V: new Set([...Object.keys(POSITIONS), ...counters, ...namesOf(root, "variable")]),
  };
}

export function readDataset(source: Source): Dataset {
  const { root } = source;
  warnOfComputedProperties(source);
  const declared = (tag: XmlElement): Pick<Variable, "name" | "className" | "place"> => ({
    name: tag.attributes.name ?? "",
    className: tag.attributes.class ?? "java.lang.String",
    place: placeOf(source, tag),
  });
  return {
    properties: propertiesOf(root),
    parameters: earlyFirst(childrenNamed(root, "parameter"), source).map((tag) => ({
      ...declared(tag),
      defaultValue: expressionIn(tag, "defaultValueExpression", source),
    })),
    fields: childrenNamed(root, "field").map((tag) => ({
      ...declared(tag),
      description: childNamed(tag, "description")?.text.trim(),
      properties: propertiesOf(tag),
    })),
    variables: [
      ...builtInVariables(source),
      ...childrenNamed(root, "variable").flatMap((tag) =>
        recovering(() => [{ ...declared(tag), ...readRule(tag, source) }], []),
      ),
    ],
    query: readQuery(source),
    filter: expressionIn(root, "filterExpression", source),
    sortKeys: childrenNamed(root, "sortField").flatMap((tag) =>
      recovering(() => [readSortKey(tag, source)], []),
    ),
    resourceBundle: root.attributes.resourceBundle || undefined,
    whenResourceMissing:
      root.attributes.whenResourceMissingType &&
      new Attributes(source.file, [root]).choice("whenResourceMissingType", [
        "Null",
        "Empty",
        "Key",
        "Error",
      ]),
  };
}

function earlyFirst(parameters: readonly XmlElement[], { file }: Source): XmlElement[] {
  const isEarly = (tag: XmlElement): boolean =>
    new Attributes(file, [tag]).choice("evaluationTime", ["Late", "Early"]) === "Early";
  return [...parameters.filter(isEarly), ...parameters.filter((tag) => !isEarly(tag))];
}

/** Settings of JasperReports are read before there are values. Any other property is a designer's note. */
function warnOfComputedProperties(source: Source): void {
  for (const owner of [source.root, ...childrenNamed(source.root, "field")]) {
    for (const tag of childrenNamed(owner, "propertyExpression")) {
      const { name = "" } = tag.attributes;
      if (!name.startsWith("net.sf.jasperreports.")) continue;
      const problem = `only an element can have a propertyExpression, so ${quote(name)} is not set`;
      source.warnings.add(placeOf(source, tag), `${problem}. Give it as a property`);
    }
  }
}

function readQuery(source: Source): Query | undefined {
  const tag = childNamed(source.root, "query");
  const language = tag?.attributes.language ?? "sql";
  // An empty JSON query selects the document's root.
  if (!tag || (!tag.text.trim() && language.toLowerCase() !== "json")) return undefined;
  const place = placeOf(source, tag);
  for (const name of parametersNamedIn(tag.text).filter((named) => !source.declarations.P.has(named))) {
    const fix = "Check its spelling, or declare it with <parameter name=…>";
    raise(appError(place, `the template has no parameter ${quote(name)} for its query`, fix));
  }
  return { language, text: tag.text, place };
}

function builtInVariables(source: Source): Variable[] {
  const place = placeOf(source, source.root);
  const common = { place, className: "java.lang.Integer" };
  const [initialValue, value] = ["0", "1"].map((text) => parseExpression(text, place, source.declarations));
  return [
    ...Object.entries(POSITIONS).map(([name, resetsAfter]): Variable => ({
      ...common,
      name,
      resetsAfter,
      calculation: "System",
      initialValue: resetsAfter === "Master" ? undefined : value,
    })),
    ...countersOf(source.root).map(([name, resetsAfter]): Variable => ({
      ...common,
      name,
      resetsAfter,
      calculation: "Count",
      value,
      initialValue,
    })),
  ];
}

function readRule(tag: XmlElement, source: Source): Omit<Variable, "name" | "className" | "place"> {
  const own = new Attributes(source.file, [tag]);
  const reset = own.choice("resetType", ["Report", "Page", "Column", "Group", "None", "Master"]);
  const increment = own.choice("incrementType", ["None", "Report", "Page", "Column", "Group"]);
  if (own.text("incrementerFactoryClass"))
    throw appError(
      placeOf(source, tag),
      "a custom incrementer is not supported",
      "Use a calculation instead",
    );
  return {
    calculation: own.choice("calculation", CALCULATIONS),
    value: expressionIn(tag, "expression", source),
    initialValue: expressionIn(tag, "initialValueExpression", source),
    resetsAfter: reset === "Group" ? groupPeriod(tag, "resetGroup", source) : reset,
    incrementsAfter:
      increment === "Group"
        ? groupPeriod(tag, "incrementGroup", source)
        : increment === "None"
          ? undefined
          : increment,
  };
}

/** The group that an attribute names. */
export function groupPeriod(tag: XmlElement, attribute: string, source: Source): Period {
  const name = tag.attributes[attribute] ?? "";
  if (namesOf(source.root, "group").includes(name)) return `Group ${name}`;
  throw appError(
    placeOf(source, tag),
    `${attribute}=${quote(name)} names no group`,
    "Declare the group, or correct the name",
  );
}

function readSortKey(tag: XmlElement, source: Source): SortKey {
  const own = new Attributes(source.file, [tag]);
  const [name, place] = [own.text("name") ?? "", placeOf(source, tag)];
  const type = own.choice("type", ["Field", "Variable"]);
  const of = type === "Field" ? "F" : "V";
  if (!source.declarations[of].has(name))
    throw appError(
      place,
      `there is no ${type.toLowerCase()} ${quote(name)} to sort by`,
      "Declare it, or correct the name",
    );
  return { of, name, place, descends: own.choice("order", ["Ascending", "Descending"]) === "Descending" };
}
