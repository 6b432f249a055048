import { PrintError } from "../../print-error.js";
import type { Element, ReportCall, Template } from "../jrxml/template.js";
import type { FillJob } from "./fill-job.js";

/**
 * Reads every subreport that is called by a literal name, before any record needs it. A fault in one is only a
 * warning here, since this print may never reach it; if it does, the fault is then its error.
 */
export async function checkNamedSubreports(main: Template, job: FillJob): Promise<void> {
  const { graphics, warnings } = job.surroundings;
  const templates = new Set([main]);
  for (const template of templates) {
    for (const { source } of callsIn(template)) {
      if (!("expression" in source) || !source.literalName || graphics.has(source.literalName)) continue;
      try {
        templates.add(await job.template(source.literalName, source.expression.place, template.file));
      } catch (thrown) {
        if (!(thrown instanceof PrintError)) throw thrown;
        warnings.add(
          thrown.place,
          `${thrown.problem}, so a print that reaches this subreport fails. ${thrown.fix}`,
        );
      }
    }
  }
}

function callsIn({ sections, detail, groups }: Template): ReportCall[] {
  const sequences = [detail, ...groups.flatMap(({ header, footer }) => [header, footer])];
  const bands = [...Object.values(sections), ...sequences.flatMap((sequence) => sequence.bands)];
  const callsOf = (element: Element): ReportCall[] =>
    element.kind === "frame"
      ? element.elements.flatMap(callsOf)
      : element.kind === "subreport"
        ? [element.call]
        : [];
  return [
    ...bands.flatMap((band) => band?.elements.flatMap(callsOf) ?? []),
    ...sequences.flatMap(({ parts }) => parts.map(({ call }) => call)),
  ];
}
