import type { Template } from "../jrxml/template.js";
import { Kind } from "./kinds.js";
import { asString } from "./values.js";

/** A template as expressions hold it, in `$P{JASPER_REPORT}` or in a parameter that names a subreport. */
export const REPORT = new Kind<Template>(["JasperReport", "JRReport"], {
  methods: {
    getName: ({ name }) => name,
    getProperty: ({ properties }, name) => properties.get(asString(name)),
    getPageWidth: ({ pageWidthPt }) => pageWidthPt,
    getPageHeight: ({ pageHeightPt }) => pageHeightPt,
    getColumnWidth: ({ columns }) => columns.widthPt,
  },
});
