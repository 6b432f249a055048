import { printedPage } from "../drawing/printed-marks.js";
import type { PrintedPage } from "../drawing/printed.js";
import { recovering } from "../faults.js";
import { appError } from "../print-error.js";
import { quote } from "../quoting.js";
import { fillDocument } from "./fill/document.js";
import { FillJob } from "./fill/fill-job.js";
import type { Surroundings } from "./fill/filling.js";
import { checkNamedSubreports } from "./fill/named-subreports.js";
import { warnOfContentOffPage } from "./fill/off-page.js";
import { ReportRun } from "./fill/report-run.js";
import { checkClass } from "./fill/report-values.js";
import type { JavaValue } from "./java/values.js";
import { BUILT_IN_PARAMETERS, type Parameter, type Template } from "./jrxml/template.js";
import { emptyDataSource, type DataSource } from "./records.js";
import type { TemplateLibrary } from "./template-library.js";

/** A report without pages gets a blank one, since no format can do with none. */
export async function fillReport(...job: Parameters<typeof fillPages>): Promise<PrintedPage[]> {
  const pages = await fillPages(...job);
  if (pages.length > 0) return pages;
  const [{ file, pageWidthPt, pageHeightPt }, , , { warnings }] = job;
  const fix = "Check its data, or say with whenNoDataType what it prints without records";
  warnings.add(file, `the report has no pages, so the print is one blank page. ${fix}`);
  return [printedPage(pageWidthPt, pageHeightPt, [])];
}

/** Without a data source or a query to run there is one empty record, as in MapFish Print, so that the detail prints once. */
export async function fillPages(
  template: Template,
  parameters: ReadonlyMap<string, JavaValue>,
  library: TemplateLibrary,
  surroundings: Surroundings,
  dataSource?: DataSource,
): Promise<PrintedPage[]> {
  checkParameters(template, parameters);
  const job = new FillJob(surroundings, library);
  await checkNamedSubreports(template, job);
  const supplied = dataSource ? new Map(parameters).set("REPORT_DATA_SOURCE", dataSource) : parameters;
  const pages = await fillDocument(await ReportRun.open(template, supplied, job, {}, emptyDataSource(1)));
  await job.documentEnd.finish(pages);
  for (const page of pages) warnOfContentOffPage(page, surroundings.warnings);
  return pages;
}

function checkParameters(template: Template, values: ReadonlyMap<string, JavaValue>): void {
  for (const parameter of template.parameters) {
    const value = values.get(parameter.name) ?? null;
    recovering(() => checkParameter(parameter, value), undefined);
  }
}

/** Of the main template. Null is what it gets if nothing supplies it. */
export function checkParameter(parameter: Parameter, value: JavaValue): void {
  const { name, place, defaultValue } = parameter;
  if (value === null && !defaultValue && !BUILT_IN_PARAMETERS.includes(name)) {
    const fix =
      "Declare an attribute of that name in config.yaml, or give the parameter a defaultValueExpression";
    throw appError(place, `nothing supplies the parameter ${quote(name)}`, fix);
  }
  checkClass("parameter", parameter, value);
}
