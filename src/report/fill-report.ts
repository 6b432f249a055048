import type { PrintedPage } from "../drawing/printed.js";
import { appError } from "../print-error.js";
import { quote } from "../quoting.js";
import type { Surroundings } from "./fill/filling.js";
import { ReportRun, type Master } from "./fill/report-run.js";
import { checkClass } from "./fill/report-values.js";
import type { JavaValue } from "./java/values.js";
import { BUILT_IN_PARAMETERS, type Template } from "./jrxml/template.js";
import { emptyDataSource, type DataSource } from "./records.js";
import type { TemplateLibrary } from "./template-library.js";

/** Without a data source there is one empty record, as in MapFish Print, so that the detail prints once. */
export async function fillReport(
  template: Template,
  parameters: ReadonlyMap<string, JavaValue>,
  library: TemplateLibrary,
  surroundings: Surroundings,
  dataSource: DataSource = emptyDataSource(1),
): Promise<PrintedPage[]> {
  checkParameters(template, parameters);
  const master: Master = { ...surroundings, library, pageNumber: 0, atEnd: [], readings: [] };
  const pages = await new ReportRun(template, parameters, dataSource, master).fill();
  for (const resolve of master.atEnd) resolve(pages.length);
  return pages;
}

function checkParameters(template: Template, values: ReadonlyMap<string, JavaValue>): void {
  for (const parameter of template.parameters) {
    const { name, place, defaultValue } = parameter;
    const value = values.get(name) ?? null;
    if (value === null && !defaultValue && !BUILT_IN_PARAMETERS.includes(name)) {
      const fix =
        "Declare an attribute of that name in config.yaml, or give the parameter a defaultValueExpression";
      throw appError(place, `nothing supplies the parameter ${quote(name)}`, fix);
    }
    checkClass("parameter", parameter, value);
  }
}
