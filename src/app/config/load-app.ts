import { readFile, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { z } from "zod";
import type { Metadata } from "../../export/printout.js";
import { raise, recovering, recoveringAsync } from "../../faults.js";
import { PLAIN_NETWORK, type Network } from "../../fetch/network.js";
import type { CrsFinder } from "../../geodesy/crs.js";
import { colorSchema } from "../../map/color.js";
import type { LayerSettings } from "../../map/layers/layer.js";
import { defaultStylesSchema } from "../../map/styles/default-styles.js";
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { below, errorAt, read, type Reading } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import { declareAttributes } from "../attributes/attribute-types.js";
import type { Attributes } from "../attributes/attribute.js";
import { BUILT_IN_TYPES } from "../built-ins.js";
import type { ValueType, ValueTypes } from "../job-value.js";
import type { WiredProcessor } from "../processors/processor.js";
import { UNKNOWN_OUTPUTS, wireProcessor } from "../processors/wiring.js";
import { DATABASE_KEYS, DRIVERS_KEY, readDatabase, type LayoutDatabase } from "./database.js";
import { checkMatcherHosts } from "./matchers.js";
import { NETWORK_KEYS, readNetwork } from "./network.js";
import { projectionsSchema, readProjections } from "./projections.js";
import { ACCESS_KEY, readServiceKeys, SERVICE_KEYS, type ServiceKeys } from "./service-keys.js";
import { parseYaml } from "./yaml-document.js";

export const CONFIG_FILE = "config.yaml";

/** One entry of a config's `templates`, with what it inherits from the root. */
export interface Layout {
  /** Undefined under mapExport. */
  readonly report?: { readonly file: string; readonly place: string };
  /** Names the value whose records the report is filled with. */
  readonly tableData?: string;
  /** What the report's own query runs on. */
  readonly database?: LayoutDatabase;
  /** Needed besides the app's. */
  readonly access?: ServiceKeys["access"];
  readonly attributes: Attributes;
  readonly processors: readonly WiredProcessor[];
  /** Of all that its report is given. */
  readonly valueTypes: ValueTypes;
  readonly layerSettings: LayerSettings;
  readonly metadata: Metadata;
  readonly outputFilename?: string;
}

export interface App extends ServiceKeys {
  readonly directory: string;
  readonly ignoresUnknownKeys: boolean;
  readonly findCrs: CrsFinder;
  readonly network: Network;
  readonly resourceBundle?: { readonly baseName: string; readonly place: string };
  /** Whether it holds more than its config says, and so may be out of date while that is unchanged. */
  readonly mayReadOtherFiles: boolean;
  readonly layouts: ReadonlyMap<string, Layout>;
}

const text = z.string().optional();
/** A template's entries win over the root's, one by one. */
const INHERITED_KEYS = {
  outputFilename: text,
  styles: z.record(z.string(), z.string()).default({}),
  pdfConfig: z
    .object({
      title: text,
      author: text,
      subject: text,
      creator: text,
      keywords: z.array(z.string().trim()).optional(),
      compressed: z.boolean().optional(),
    })
    .default({}),
};

const templateSchema = z.object({
  ...INHERITED_KEYS,
  ...DATABASE_KEYS,
  ...ACCESS_KEY,
  reportTemplate: text,
  tableData: text,
  mapExport: z.boolean().default(false),
  attributes: z.record(z.string(), z.unknown()).default({}),
  processors: z.array(z.unknown()).default([]),
  /** In MapFish Print this only flattens transparency, which does not change what a page shows. */
  pdfA: z.boolean().optional(),
  /** The opposite of pdfA, before MapFish Print 3.25. */
  allowTransparency: z.boolean().optional(),
});

export const rootSchema = z.object({
  ...NETWORK_KEYS,
  ...SERVICE_KEYS,
  ...DRIVERS_KEY,
  ...INHERITED_KEYS,
  templates: z
    .record(z.string(), templateSchema, "Give each layout by its name, with its keys below that")
    .refine((templates) => Object.keys(templates).length > 0, "Give at least one template"),
  resourceBundle: text,
  projections: projectionsSchema,
  throwErrorOnExtraParameters: z.boolean().default(true),
  forceFailOnError: z.boolean().default(false),
  transparentTileErrorColor: colorSchema.prefault("rgba(255, 78, 78, 125)"),
  opaqueTileErrorColor: colorSchema.prefault("rgba(255, 155, 155, 0)"),
  /** Has no effect, since vectors always stay vectors. */
  defaultToSvg: z.boolean().optional(),
  defaultStyle: defaultStylesSchema,
});

/** An app is named by its config or by its folder. */
export async function configFileAt(path: string): Promise<string> {
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  return resolve(isFolder ? join(path, CONFIG_FILE) : path);
}

/** Reads and checks a config.yaml, given its path or its folder. `isOffline` leaves its hosts' names unresolved. */
export async function loadApp(configPath: string, { isOffline = false } = {}): Promise<App> {
  const path = await configFileAt(configPath);
  const bytes = await readFile(path).catch(({ code }: NodeJS.ErrnoException) => {
    throw appError(
      configPath,
      code === "ENOENT" ? "there is no such config" : `the config cannot be read (${code})`,
      `Give the path of a ${CONFIG_FILE}`,
    );
  });
  const file = basename(path);
  const { value, reading } = parseYaml(decodeText(bytes, { origin: "app", place: file }), file);
  const root = read(rootSchema, value ?? {}, reading);
  const layouts = Object.entries(root.templates).map(
    ([name, template]) => [name, readLayout(template, root, below(reading, "templates", name))] as const,
  );
  if (!isOffline) await checkMatcherHosts(value, reading);
  return {
    directory: dirname(path),
    network: await recoveringAsync(() => readNetwork(root, dirname(path), reading), PLAIN_NETWORK),
    resourceBundle: root.resourceBundle
      ? { baseName: root.resourceBundle, place: reading.placeOf(["resourceBundle"]) }
      : undefined,
    ...readServiceKeys(root, reading),
    mayReadOtherFiles: root.certificateStore !== undefined || Object.keys(root.projections).length > 0,
    ignoresUnknownKeys: !root.throwErrorOnExtraParameters,
    findCrs: await readProjections(root.projections, dirname(path), below(reading, "projections")),
    layouts: new Map(layouts),
  };
}

function readLayout(
  template: z.output<typeof templateSchema>,
  root: z.output<typeof rootSchema>,
  reading: Reading,
): Layout {
  const attributes = declareAttributes(template.attributes, below(reading, "attributes"));
  const types = new Map<string, ValueType>([...BUILT_IN_TYPES, ...attributes]);
  const processors = template.processors.map((value, index) =>
    wireProcessor(value, types, below(reading, "processors", index)),
  );

  const { mapExport, reportTemplate, tableData } = template;
  const knowsOutputs = !types.has(UNKNOWN_OUTPUTS);
  if (knowsOutputs && tableData !== undefined && types.get(tableData)?.kind !== "records")
    raise(
      errorAt(
        below(reading, "tableData"),
        types.has(tableData) ? `${quote(tableData)} holds no records` : `nothing defines ${quote(tableData)}`,
        "Name the output of a !createDataSource, which is jrDataSource unless it is renamed, or another data source",
      ),
    );
  const mapCount = [...types.values()].filter(({ kind }) => kind === "mapContext").length;
  if (knowsOutputs && mapExport && mapCount !== 1)
    raise(
      errorAt(
        below(reading, "mapExport"),
        `the template makes ${mapCount} maps`,
        "Give it exactly one !createMap",
      ),
    );
  if (!mapExport && !reportTemplate)
    raise(
      errorAt(reading, "the template has no reportTemplate", "Name a .jrxml file, or set mapExport: true"),
    );

  const {
    title = "",
    author = "",
    subject = "",
    creator = "truescale",
    keywords = [],
  } = { ...root.pdfConfig, ...template.pdfConfig };
  return {
    report:
      mapExport || !reportTemplate
        ? undefined
        : { file: reportTemplate, place: reading.placeOf(["reportTemplate"]) },
    tableData,
    database: recovering(() => readDatabase(template, reading), undefined),
    access: template.access,
    attributes,
    processors,
    valueTypes: types,
    layerSettings: {
      failOnError: root.forceFailOnError,
      tileErrorColor: root.opaqueTileErrorColor,
      imageErrorColor: root.transparentTileErrorColor,
      namedStyles: new Map(Object.entries({ ...root.styles, ...template.styles })),
      defaultStyles: root.defaultStyle,
    },
    metadata: { title, author, subject, creator, keywords: keywords.join(",") },
    outputFilename: template.outputFilename ?? root.outputFilename,
  };
}
