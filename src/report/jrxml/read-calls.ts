// The things that run another template: subreports, parts, lists and tables.
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { remembered } from "../../remembered.js";
import { childNamed, childrenNamed, type XmlElement } from "../../xml.js";
import { holds, type Scope } from "../expression/interpreter.js";
import { parseExpression } from "../expression/parser.js";
import { Attributes, unsupported } from "./attributes.js";
import { datasetOf, NO_MARGINS, sharedTags } from "./dataset-run.js";
import { groupPeriod } from "./read-dataset.js";
import { readReport } from "./read-template.js";
import { expressionIn, placeOf, propertiesOf, type Source } from "./source.js";
import { conditionalColumns, tableAsReport } from "./table-component.js";
import { CALCULATIONS, type Part, type ReportCall, type ReturnValue, type Template } from "./template.js";

/** A list that ignores its width never starts a second row. */
const ENDLESS_COLUMNS = 1_000_000;

export function readSubreportCall(tag: XmlElement, source: Source): ReportCall {
  const expression =
    expressionIn(tag, "expression", source) ??
    parseExpression("null", placeOf(source, tag), source.declarations);
  const literalName = /^\s*"([^"\\]+)"\s*$/.exec(childNamed(tag, "expression")?.text ?? "")?.[1];
  return readCall(tag, { expression, literalName }, source);
}

function readCall(tag: XmlElement, called: ReportCall["source"], source: Source): ReportCall {
  const parameters = childrenNamed(tag, "parameter").flatMap((parameter) => {
    const value = expressionIn(parameter, "expression", source);
    return value ? [[parameter.attributes.name ?? "", value] as const] : [];
  });
  return {
    place: placeOf(source, tag),
    source: called,
    parameters: new Map(parameters),
    parameterMap: expressionIn(tag, "parametersMapExpression", source),
    dataSource: expressionIn(tag, "dataSourceExpression", source),
    connection: expressionIn(tag, "connectionExpression", source),
    returnValues: childrenNamed(tag, "returnValue").map((returned) => ({
      ...readReturnTarget(returned, source),
      fromVariable: returned.attributes.subreportVariable ?? returned.attributes.fromVariable ?? "",
    })),
  };
}

export function readReturnTarget(tag: XmlElement, source: Source): Omit<ReturnValue, "fromVariable"> {
  const own = new Attributes(source.file, [tag]);
  const [place, toVariable] = [placeOf(source, tag), own.text("toVariable") ?? ""];
  if (!source.declarations.V.has(toVariable))
    throw appError(
      place,
      `there is no variable ${quote(toVariable)} to return to`,
      "Declare it, with the calculation System",
    );
  return { place, toVariable, calculation: own.choice("calculation", CALCULATIONS) };
}

export function readPart(tag: XmlElement, source: Source): Part {
  const component = childNamed(tag, "component");
  if (component?.attributes.kind !== "subreportPart")
    throw unsupported(placeOf(source, tag), "a part that is not a subreportPart");
  const time = new Attributes(source.file, [tag]).choice("evaluationTime", ["Now", "Report", "Group"]);
  return {
    call: readSubreportCall(component, source),
    printWhen: expressionIn(tag, "printWhenExpression", source),
    evaluationTime: time === "Group" ? groupPeriod(tag, "evaluationGroup", source) : time,
    bookmarksParameter: propertiesOf(tag).get("net.sf.jasperreports.bookmarks.data.source.parameter"),
  };
}

/** Of an element that holds a list or a table. Undefined for any other. */
export function readComponentCall(tag: XmlElement, widthPt: number, source: Source): ReportCall | undefined {
  const component = childNamed(tag, "component");
  const kind = component?.attributes.kind;
  if (!component || (kind !== "list" && kind !== "table")) return undefined;
  const list = kind === "list" && readList(component, widthPt, source);
  const templateIn = list ? () => list : readTable(tag, source);
  return readCall(requiredChild(component, "datasetRun", source), { templateIn }, source);
}

/** A table is another report for each choice of the columns that print. */
function readTable(tag: XmlElement, source: Source): (scope: Scope) => Template {
  const columns = conditionalColumns(tag);
  const conditions = columns.map((column) => expressionIn(column, "printWhenExpression", source));
  const variants = new Map([["", readReport(tableAsReport(tag, source), source)]]);
  return (scope) => {
    const hidden = columns.filter((_, index) => !holds(conditions[index], scope));
    const key = hidden.map((column) => columns.indexOf(column)).join();
    return remembered(variants, key, () => readReport(tableAsReport(tag, source, hidden), source));
  };
}

/** A list is a report over its dataset, with no margins and its contents as the detail. */
function readList(component: XmlElement, widthPt: number, source: Source): Template {
  const dataset = datasetOf(component, source);
  const contents = requiredChild(component, "contents", source);
  const detail = { ...contents, name: "detail", children: [{ ...contents, name: "band" }] };
  const template = readReport(
    {
      ...dataset,
      attributes: { ...dataset.attributes, ...NO_MARGINS },
      children: [...sharedTags(source), ...dataset.children, detail],
    },
    source,
  );

  const list = new Attributes(source.file, [component]);
  if (list.choice("printOrder", ["Vertical", "Horizontal"]) === "Vertical") return template;
  const cellPt = new Attributes(source.file, [contents]).size("width") || widthPt;
  const count = list.flag("ignoreWidth") ? ENDLESS_COLUMNS : Math.floor(widthPt / cellPt) || 1;
  return {
    ...template,
    columns: { ...template.columns, count, widthPt: cellPt, order: "across, stretching" },
  };
}

function requiredChild(tag: XmlElement, name: string, source: Source): XmlElement {
  const child = childNamed(tag, name);
  if (child) return child;
  throw appError(placeOf(source, tag), `the ${tag.attributes.kind} has no <${name}>`, "Add one");
}
