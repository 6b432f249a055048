import { element, expression, jrxml } from "./reports.js";

const deeper = `<parameter name="depth">${expression("$P{depth} + 1")}</parameter>${expression("new JREmptyDataSource()", "dataSourceExpression")}`;
const include = element(
  "subreport",
  [0, 0, 9, 0],
  "",
  deeper + expression('$P{depth} < 20 ? "r.jrxml" : null'),
);

/** Its layout `main` never ends: the template includes itself four times over, twenty deep. */
export const RUNAWAY_APP = {
  "config.yaml": "templates: { main: { reportTemplate: r.jrxml } }",
  "r.jrxml": jrxml(
    `<parameter name="depth" class="java.lang.Integer">${expression("0", "defaultValueExpression")}</parameter><title>${include.repeat(4)}</title>`,
  ),
};
