// The values that every job has besides its attributes.
import { posix } from "node:path";
import type { Metadata } from "../export/printout.js";
import { loadBundle } from "../report/bundles.js";
import { javaList, javaMap } from "../report/java/collections.js";
import { DEFAULT_LOCALE, javaLocale } from "../report/java/locale.js";
import { JavaObject, type JavaValue } from "../report/java/values.js";
import type { Layout } from "./config/load-app.js";
import { plainValue, type JobValue, type ValueTypes } from "./job-value.js";
import type { LayoutJob } from "./lay-out.js";

/** MapFish Print's own workings, by their classes. A template may declare them, but can do nothing with them. */
const INTERNAL_OBJECTS = {
  template: "Template",
  values: "Values",
  tempTaskDirectory: "File",
  clientHttpRequestFactoryProvider: "MfClientHttpRequestFactoryProvider",
  mdcContext: "Map",
  taskCanceled: "AtomicBoolean",
};
const NAMES = [
  "REPORT_LOCALE",
  "REPORT_RESOURCE_BUNDLE",
  "SUBREPORT_DIR",
  "requestHeaders",
  "outputFormat",
  "pdfConfig",
] as const;

/** An attribute of the same name takes the place of one. */
export const BUILT_IN_TYPES: ValueTypes = new Map(
  [...NAMES, ...Object.keys(INTERNAL_OBJECTS)].map((name) => [name, { kind: "plain" }]),
);

export function builtInValues(builtIns: ReadonlyMap<string, JavaValue>): [string, JobValue][] {
  return [...builtIns].map(([name, value]) => [name, plainValue(value)]);
}

export async function builtInsOf(
  { app, request, format, requestHeaders, fetcher }: LayoutJob,
  { report }: Layout,
  metadata: Metadata,
): Promise<Map<string, JavaValue>> {
  const locale = javaLocale(request.lang ?? DEFAULT_LOCALE);
  const bundle = report && app.resourceBundle;
  const headers = javaMap(Object.entries(requestHeaders).map(([name, values]) => [name, javaList(values)]));
  const named: Record<(typeof NAMES)[number], JavaValue> = {
    REPORT_LOCALE: locale,
    REPORT_RESOURCE_BUNDLE: bundle ? await loadBundle(bundle.baseName, locale, fetcher, bundle.place) : null,
    SUBREPORT_DIR: report ? posix.dirname(report.file.replaceAll("\\", "/")) : null,
    requestHeaders: new JavaObject(["Value"], { requestHeaders: headers, getHeaders: () => headers }),
    outputFormat: report ? null : format,
    pdfConfig: new JavaObject(["PDFConfig"], {
      getTitle: () => metadata.title,
      getAuthor: () => metadata.author,
      getSubject: () => metadata.subject,
      getCreator: () => metadata.creator,
      getKeywordsAsString: () => metadata.keywords,
    }),
  };
  const internal = Object.entries(INTERNAL_OBJECTS).map(
    ([name, className]) => [name, new JavaObject([className], {})] as const,
  );
  return new Map([...internal, ...Object.entries(named)]);
}
