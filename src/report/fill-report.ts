import type { Drawing } from "../drawing/marks.js";
import { appError } from "../print-error.js";
import { quote } from "../quoting.js";
import type { Surroundings } from "./fill/filling.js";
import { ReportRun, type Master } from "./fill/report-run.js";
import { classNamesOf, isInstance, type JavaValue } from "./java/values.js";
import { BUILT_IN_PARAMETERS, type Template } from "./jrxml/template.js";
import type { TemplateLibrary } from "./template-library.js";

/** Fills a template with one empty record, as MapFish Print does, so that its detail prints once. */
export async function fillReport(
  template: Template,
  parameters: ReadonlyMap<string, JavaValue>,
  library: TemplateLibrary,
  surroundings: Surroundings,
): Promise<Drawing[]> {
  checkParameters(template, parameters);
  const master: Master = { ...surroundings, library, pageNumber: 0, atEnd: [] };
  const pages = await new ReportRun(template, parameters, master).fill(1);
  for (const resolve of master.atEnd) resolve(pages.length);
  return pages;
}

function checkParameters(template: Template, values: ReadonlyMap<string, JavaValue>): void {
  for (const { name, className, place, defaultValue } of template.parameters) {
    const value = values.get(name) ?? null;
    if (value === null && !defaultValue && !BUILT_IN_PARAMETERS.includes(name)) {
      const fix =
        "Declare an attribute of that name in config.yaml, or give the parameter a defaultValueExpression";
      throw appError(place, `nothing supplies the parameter ${quote(name)}`, fix);
    }
    if (value !== null && !isInstance(value, className)) {
      const [actual] = classNamesOf(value);
      throw appError(
        place,
        `the parameter ${quote(name)} is declared as ${className} but is given a value of type ${actual}`,
        `Declare it as ${actual}`,
      );
    }
  }
}
