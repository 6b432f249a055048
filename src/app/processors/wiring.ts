// Connects each processor's inputs and outputs to names in the job's table, and checks them at load.
import { z } from "zod";
import { recovering } from "../../faults.js";
import { quote, quoteAll } from "../../quoting.js";
import { below, errorAt, read, type Reading } from "../../schema-reading.js";
import { byTag } from "../config/yaml-document.js";
import { plainValue, type JobValue, type ValueType } from "../job-value.js";
import { createLegend } from "./create-legend.js";
import { createDataSource } from "./data-source.js";
import { HTTP_PROCESSORS } from "./http-processors.js";
import {
  addBackgroundLayers,
  addOverlayLayers,
  setFeatures,
  setStyle,
  setWmsCustomParam,
} from "./layer-processors.js";
import { createMapPages } from "./map-pages.js";
import { createMap, createNorthArrow, createOverviewMap, createScalebar } from "./map-processors.js";
import { mergeDataSources } from "./merge-data-sources.js";
import { prepareLegend } from "./prepare-legend.js";
import { prepareTable } from "./prepare-table.js";
import type { Table, WiredProcessor, Wiring } from "./processor.js";
import { dateFormat, reportBuilder } from "./setup-processors.js";
import { setTiledWms } from "./tiled-wms.js";
import { updatePdfConfig } from "./update-pdf-config.js";

export const PROCESSOR_TYPES = new Map(
  Object.entries({
    "!reportBuilder": reportBuilder,
    "!createMap": createMap,
    "!createOverviewMap": createOverviewMap,
    "!addOverlayLayers": addOverlayLayers,
    "!addBackgroundLayers": addBackgroundLayers,
    "!setStyle": setStyle,
    "!setFeatures": setFeatures,
    "!setWmsCustomParam": setWmsCustomParam,
    "!setTiledWms": setTiledWms,
    "!createMapPages": createMapPages,
    "!createDataSource": createDataSource,
    "!mergeDataSources": mergeDataSources,
    "!prepareLegend": prepareLegend,
    "!createLegend": createLegend,
    "!prepareTable": prepareTable,
    "!dateFormat": dateFormat,
    "!updatePdfConfig": updatePdfConfig,
    "!createScalebar": createScalebar,
    "!createNorthArrow": createNorthArrow,
    ...HTTP_PROCESSORS,
  }),
);

const mapper = z
  .record(z.string(), z.string())
  .refine(
    (names) => new Set(Object.values(names)).size === Object.keys(names).length,
    "Map to each name once",
  )
  .default({});
export const wiringSchema = z.object({
  inputMapper: mapper,
  outputMapper: mapper,
  prefix: z.string().default(""),
  inputPrefix: z.string().optional(),
  outputPrefix: z.string().optional(),
});

/** Every map makes one, and few templates read it, so a second map need not rename it. */
const OPTIONAL_OUTPUT = "layerGraphics";

/** In a check, the name under which `types` notes that a faulty processor's outputs are not known. */
export const UNKNOWN_OUTPUTS = "!unknown";
const FAULTY: ValueType = { kind: "plain", isFaulty: true };

/** `types` holds the names defined so far, and gains the processor's outputs. */
export function wireProcessor(
  value: unknown,
  types: Map<string, ValueType>,
  reading: Reading,
): WiredProcessor {
  const wired = recovering(() => wire(value, types, reading), undefined);
  if (!wired) types.set(UNKNOWN_OUTPUTS, FAULTY);
  return wired ?? (() => Promise.resolve());
}

function wire(value: unknown, types: Map<string, ValueType>, reading: Reading): WiredProcessor {
  const [processorType, keys] = byTag(PROCESSOR_TYPES, value, reading);
  const wiring = read(wiringSchema, keys, { ...reading, ignoresUnknownKeys: true });
  const inputMapper = new Map(Object.entries(wiring.inputMapper).map(([name, own]) => [own, name]));
  const outputMapper = new Map(Object.entries(wiring.outputMapper));
  const inputName = namer(inputMapper, wiring.inputPrefix ?? wiring.prefix);
  const outputName = namer(outputMapper, wiring.outputPrefix ?? wiring.prefix);

  const typeOfInput: Wiring["typeOfInput"] = (own, kinds) => {
    const name = inputName(own);
    const type = types.get(name) ?? types.get(UNKNOWN_OUTPUTS);
    if (type && (type.isFaulty || kinds === "any" || [kinds].flat().includes(type.kind))) return type;
    const wanted = kinds === "any" ? "value" : [kinds].flat().join(" or ");
    throw errorAt(
      reading,
      type
        ? `its input ${quote(name)} is not a ${wanted}`
        : `nothing before it defines its input ${quote(name)}`,
      `Define a ${wanted} of that name first, or name another with inputMapper`,
    );
  };
  const processor = processorType(
    Object.fromEntries(Object.entries(keys).filter(([key]) => !Object.hasOwn(wiringSchema.shape, key))),
    reading,
    { types, typeOfInput, wire: wireProcessor },
  );

  const inputs = Object.keys(processor.inputs);
  checkMapper(inputMapper, inputs, below(reading, "inputMapper"));
  for (const [own, kind] of Object.entries(processor.inputs)) {
    const isLeftOut =
      processor.optionalInputs?.includes(own) && !inputMapper.has(own) && !types.has(inputName(own));
    if (!isLeftOut) recovering(() => typeOfInput(own, kind), FAULTY);
  }

  checkMapper(outputMapper, Object.keys(processor.outputs), below(reading, "outputMapper"));
  const outputs: string[] = [];
  for (const [own, type] of Object.entries(processor.outputs)) {
    const name = outputName(own);
    if (types.has(name)) {
      if (own === OPTIONAL_OUTPUT) continue;
      throw errorAt(
        reading,
        `its output ${quote(name)} is already defined`,
        "Rename it with outputMapper or prefix",
      );
    }
    types.set(name, typeof type === "string" ? { kind: type } : type);
    outputs.push(own);
  }

  return async (values, job) => {
    const input = (own: string): JobValue => values.get(inputName(own)) ?? plainValue(null);
    const table: Table = {
      values,
      input,
      replaceInput: (own, data) => values.set(inputName(own), { ...input(own), data } as JobValue),
    };
    const results = await processor.run(
      Object.fromEntries(inputs.map((own) => [own, input(own).data])),
      job,
      table,
    );
    for (const own of outputs) values.set(outputName(own), results[own]!);
  };
}

/** From the processor's own names to the table's. */
function namer(mapper: ReadonlyMap<string, string>, prefix: string): (own: string) => string {
  return (own) => mapper.get(own) ?? (prefix ? prefix + own.charAt(0).toUpperCase() + own.slice(1) : own);
}

function checkMapper(
  mapper: ReadonlyMap<string, string>,
  ownNames: readonly string[],
  reading: Reading,
): void {
  const stray = [...mapper.keys()].find((own) => !ownNames.includes(own));
  if (stray === undefined) return;
  throw errorAt(
    reading,
    `the processor has no ${quote(stray)}`,
    ownNames.length > 0 ? `Use one of ${quoteAll(ownNames)}` : "Remove the mapper",
  );
}
