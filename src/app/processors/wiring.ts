// Connects each processor's inputs and outputs to names in the job's table, and checks them at load.
import { z } from "zod";
import { quote, quoteAll } from "../../quoting.js";
import { below, errorAt, read, type Reading } from "../../schema-reading.js";
import { byTag } from "../config/yaml-document.js";
import type { JobValue, ValueKind } from "../job-value.js";
import { createMap, createNorthArrow, createScalebar } from "./map-processors.js";
import type { Job, Processor } from "./processor.js";
import { forwardHeaders, reportBuilder } from "./setup-processors.js";

const PROCESSOR_TYPES = new Map(
  Object.entries({
    "!reportBuilder": reportBuilder,
    "!createMap": createMap,
    "!createScalebar": createScalebar,
    "!createNorthArrow": createNorthArrow,
    "!forwardHeaders": forwardHeaders,
  }),
);

const mapper = z.record(z.string(), z.string()).default({});
const wiringSchema = z.object({
  inputMapper: mapper,
  outputMapper: mapper,
  prefix: z.string().default(""),
  inputPrefix: z.string().optional(),
  outputPrefix: z.string().optional(),
});

/** Every map makes one, and few templates read it, so a second map need not rename it. */
const OPTIONAL_OUTPUT = "layerGraphics";

export interface WiredProcessor {
  readonly processor: Processor;
  /** From the processor's own names to the table's. */
  readonly inputNames: ReadonlyMap<string, string>;
  readonly outputNames: ReadonlyMap<string, string>;
}

/** `kinds` holds the names defined so far, and gains the processor's outputs. */
export function wireProcessor(
  value: unknown,
  kinds: Map<string, ValueKind>,
  reading: Reading,
): WiredProcessor {
  const [type, keys] = byTag(PROCESSOR_TYPES, value, reading);
  const wiring = read(wiringSchema, keys, { ...reading, ignoresUnknownKeys: true });
  const processor = type(
    Object.fromEntries(Object.entries(keys).filter(([key]) => !Object.hasOwn(wiringSchema.shape, key))),
    reading,
  );

  const inputPairs = Object.entries(wiring.inputMapper).map(([name, own]) => [own, name] as const);
  const inputNames = namesOf(
    processor.inputs,
    new Map(inputPairs),
    wiring.inputPrefix ?? wiring.prefix,
    below(reading, "inputMapper"),
  );
  for (const [own, name] of inputNames) {
    const wanted = processor.inputs[own];
    if (kinds.get(name) === wanted) continue;
    const problem = kinds.has(name)
      ? `its input ${quote(name)} is not a ${wanted}`
      : `nothing before it defines its input ${quote(name)}`;
    throw errorAt(
      reading,
      problem,
      `Define a ${wanted} of that name first, or name another with inputMapper`,
    );
  }

  const outputMapper = new Map(Object.entries(wiring.outputMapper));
  const outputNames = namesOf(
    processor.outputs,
    outputMapper,
    wiring.outputPrefix ?? wiring.prefix,
    below(reading, "outputMapper"),
  );
  for (const [own, name] of outputNames) {
    if (!kinds.has(name)) kinds.set(name, processor.outputs[own]!);
    else if (own === OPTIONAL_OUTPUT) outputNames.delete(own);
    else
      throw errorAt(
        reading,
        `its output ${quote(name)} is already defined`,
        "Rename it with outputMapper or prefix",
      );
  }
  return { processor, inputNames, outputNames };
}

function namesOf(
  declared: Processor["inputs"],
  mapped: ReadonlyMap<string, string>,
  prefix: string,
  reading: Reading,
): Map<string, string> {
  const ownNames = Object.keys(declared);
  const stray = [...mapped.keys()].find((own) => !ownNames.includes(own));
  if (stray !== undefined) {
    throw errorAt(
      reading,
      `the processor has no ${quote(stray)}`,
      ownNames.length > 0 ? `Use one of ${quoteAll(ownNames)}` : "Remove the mapper",
    );
  }
  const prefixed = (own: string): string =>
    prefix ? prefix + own.charAt(0).toUpperCase() + own.slice(1) : own;
  return new Map(ownNames.map((own) => [own, mapped.get(own) ?? prefixed(own)]));
}

export async function runProcessor(
  { processor, inputNames, outputNames }: WiredProcessor,
  values: Map<string, JobValue>,
  job: Job,
): Promise<void> {
  const inputs = Object.fromEntries([...inputNames].map(([own, name]) => [own, values.get(name)!.data]));
  const outputs = await processor.run(inputs, job);
  for (const [own, name] of outputNames) values.set(name, outputs[own]!);
}
