// What a template's properties ask of an export.
import { printedPage } from "../drawing/printed-marks.js";
import type { PrintedElement, Properties } from "../drawing/printed.js";
import type { Printout } from "./printout.js";

export const EXPORT_PREFIX = "net.sf.jasperreports.export.";

/** Undefined if it is blank. */
export function exportProperty(properties: Properties, name: string): string | undefined {
  return properties.get(EXPORT_PREFIX + name)?.trim() || undefined;
}

export const isTrue = (text: string | undefined): boolean => text?.trim().toLowerCase() === "true";

/** Leaves out the elements whose keys the template lists for this one of JasperReports' exporters. */
export function withoutExcluded(printout: Printout, exporter: string): Printout {
  const keys = new Set<string | undefined>();
  const keyPrefix = `${EXPORT_PREFIX}${exporter}.exclude.key.`;
  for (const [name, value] of printout.properties) {
    if (name.startsWith(keyPrefix)) keys.add(value.trim() || name.slice(keyPrefix.length));
    else if (name.startsWith(`${EXPORT_PREFIX}${exporter}.exclude.origin.`))
      printout.warnings.add(
        name,
        "bands cannot be left out by origin, so they stay; use exclude.key instead",
      );
  }
  if (keys.size === 0) return printout;
  const kept = (elements: readonly PrintedElement[]): PrintedElement[] =>
    elements
      .filter(({ key }) => !keys.has(key))
      .map((element) =>
        element.kind === "frame" ? { ...element, elements: kept(element.elements) } : element,
      );
  const pages = printout.pages.map((page) => printedPage(page.widthPt, page.heightPt, kept(page.elements)));
  return { ...printout, pages };
}
