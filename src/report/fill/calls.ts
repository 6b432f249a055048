// What a subreport, a part, a list or a table is given by the report that calls it.
import type { Drawing } from "../../drawing/marks.js";
import { limitOn, orRaise } from "../../limits.js";
import { appError } from "../../print-error.js";
import { evaluate, withJavaFaultsAt, type Scope } from "../expression/interpreter.js";
import type { Expression } from "../expression/syntax.js";
import { entriesOf } from "../java/collections.js";
import { REPORT } from "../java/report-object.js";
import { asString, isObjectOf, toText, type JavaValue } from "../java/values.js";
import type { ReportCall, Template } from "../jrxml/template.js";
import { asDataSource } from "../records.js";
import type { ReportRun } from "./report-run.js";

export interface Call {
  readonly content: Drawing | Template | Promise<Template>;
  readonly parameters: Map<string, JavaValue>;
}

/** These belong to one run, so a parameter map does not hand them on. */
const OWN_PARAMETERS = new Set([
  ...["REPORT_CONNECTION", "REPORT_DATA_SOURCE", "REPORT_MAX_COUNT", "REPORT_PARAMETERS_MAP"],
  ...["JASPER_REPORT", "IS_IGNORE_PAGINATION", "whenResourceMissingType"],
]);
const INHERITED = ["REPORT_LOCALE", "REPORT_TIME_ZONE", "REPORT_FORMAT_FACTORY", "REPORT_CONTEXT"];
const INHERITED_BY_DATASETS = [
  ...INHERITED,
  "JASPER_REPORT",
  "REPORT_CONNECTION",
  "REPORT_RESOURCE_BUNDLE",
  "whenResourceMissingType",
];

/** Undefined if the expression names no report. */
export function evaluateCall(call: ReportCall, scope: Scope, caller: ReportRun): Call | undefined {
  const { source } = call;
  if ("templateIn" in source)
    return { content: source.templateIn(scope), parameters: parametersOf(call, scope) };
  const reference = evaluateAs(source.expression, scope, reportNamedBy);
  if (!reference) return undefined;
  const { graphics } = caller.job.surroundings;
  const graphic = typeof reference === "string" && graphics.get(reference);
  if (graphic) return { content: graphic, parameters: new Map() };
  if (caller.depth >= limitOn("subreportDepth"))
    throw appError(
      call.place,
      `subreports are nested over ${caller.depth} deep`,
      orRaise("subreportDepth", "Check that none includes itself"),
    );

  const parameters = parametersOf(call, scope);
  if (typeof reference !== "string") return { content: reference, parameters };
  return {
    content: caller.job.template(reference, source.expression.place, caller.template.file),
    parameters,
  };
}

function reportNamedBy(value: JavaValue): Template | string {
  if (REPORT.has(value)) return REPORT.stateOf(value);
  return isObjectOf(value, "File") || isObjectOf(value, "URL") ? toText(value) : asString(value);
}

function parametersOf(call: ReportCall, scope: Scope): Map<string, JavaValue> {
  const parameters = new Map<string, JavaValue>();
  for (const [key, value] of evaluateAs(call.parameterMap, scope, entriesOf) ?? [])
    if (!OWN_PARAMETERS.has(key)) parameters.set(key, value);
  for (const [name, expression] of call.parameters) {
    const value = evaluate(expression, scope);
    // Null takes the entry out, so that the subreport's default applies.
    if (value === null) parameters.delete(name);
    else parameters.set(name, value);
  }
  for (const name of "templateIn" in call.source ? INHERITED_BY_DATASETS : INHERITED)
    if (!parameters.has(name) && scope.P.has(name)) parameters.set(name, scope.P.get(name)!);

  const connection = call.connection ? evaluate(call.connection, scope) : null;
  if (connection !== null) parameters.set("REPORT_CONNECTION", connection);
  const dataSource = evaluateAs(call.dataSource, scope, asDataSource);
  if (dataSource) parameters.set("REPORT_DATA_SOURCE", dataSource);
  return parameters;
}

function evaluateAs<Result>(
  expression: Expression | undefined,
  scope: Scope,
  convert: (value: JavaValue) => Result,
): Result | null {
  const value = expression ? evaluate(expression, scope) : null;
  return value === null ? null : withJavaFaultsAt(expression!.place, () => convert(value));
}
