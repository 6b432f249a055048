import { z } from "zod";
import type { FontLibrary } from "../../drawing/fonts/font-library.js";
import type { Drawing } from "../../drawing/marks.js";
import type { Metadata } from "../../export/printout.js";
import type { Fetcher } from "../../fetch/fetcher.js";
import type { HttpHeaders } from "../../fetch/http-exchange.js";
import type { CrsFinder } from "../../geodesy/crs.js";
import type { JsonObject } from "../../json.js";
import type { LayerSettings } from "../../map/layers/layer.js";
import type { MapScale } from "../../map/sheet-scale.js";
import type { JavaValue } from "../../report/java/values.js";
import type { TemplateLibrary } from "../../report/template-library.js";
import { read, type Reading } from "../../schema-reading.js";
import type { Warnings } from "../../warnings.js";
import type { JobValue, ValueData, ValueKind, ValueType, ValueTypes } from "../job-value.js";

/** What a processor can reach besides its inputs. */
export interface Job {
  readonly fetcher: Fetcher;
  readonly warnings: Warnings;
  readonly fonts: FontLibrary;
  readonly library: TemplateLibrary;
  /** Starts as the config's, and may be changed. */
  readonly metadata: { -readonly [Key in keyof Metadata]: string };
  /** Each map adds its own. */
  readonly scales: MapScale[];
  readonly findCrs: CrsFinder;
  readonly layerSettings: LayerSettings;
  /** What templates are given besides the values of the job. */
  readonly builtIns: ReadonlyMap<string, JavaValue>;
  /** By lower-case name. */
  readonly requestHeaders: HttpHeaders;
  /** The output is the map's own pixels, with no page around them. */
  readonly isBareImage: boolean;
  /** Gives the name by which templates can place the drawing. */
  addGraphic(drawing: Drawing): string;
}

/** An input takes one kind of value, one of several, or any. */
export type InputKind = ValueKind | readonly ValueKind[] | "any";
type Kinds = Readonly<Record<string, InputKind>>;

type OutputTypes = Readonly<Record<string, ValueKind | ValueType>>;
type DataOfKind<Kind> = Kind extends ValueKind
  ? ValueData[Kind]
  : Kind extends readonly (infer Each extends ValueKind)[]
    ? ValueData[Each]
    : never;
type DataOf<Inputs extends Kinds> = { [Name in keyof Inputs]: DataOfKind<Inputs[Name]> };

/** The table of values that a processor runs on: the job's, or that of a row. */
export interface Table<Inputs extends Kinds = Kinds> {
  readonly values: ReadonlyMap<string, JobValue>;
  input(name: keyof Inputs & string): JobValue;
  /** Later processors get this in its place. */
  replaceInput<Name extends keyof Inputs & string>(name: Name, data: DataOf<Inputs>[Name]): void;
}

export interface Processor {
  readonly inputs: Kinds;
  /** Those of the inputs that the job need not define. Such a one is then null. */
  readonly optionalInputs?: readonly string[];
  readonly outputs: OutputTypes;
  run(
    inputs: Readonly<Record<string, JobValue["data"]>>,
    job: Job,
    table: Table,
  ): Promise<Record<string, JobValue>>;
}

/** Takes its inputs from the values, and adds its outputs to them. */
export type WiredProcessor = (values: Map<string, JobValue>, job: Job) => Promise<void>;

/** What a processor with processors of its own needs when the app loads. */
export interface Wiring {
  /** Of the values that are defined before it. */
  readonly types: ValueTypes;
  /** An error unless the input is there, and of that kind. */
  typeOfInput(name: string, kind: InputKind): ValueType;
  wire(value: unknown, types: Map<string, ValueType>, reading: Reading): WiredProcessor;
}

export type ProcessorType = (config: JsonObject, reading: Reading, wiring: Wiring) => Processor;

/** Ties a processor's code to the inputs that it declares, whose kinds are checked when the app loads. */
export function defineProcessor<
  Shape extends z.ZodRawShape,
  const Inputs extends Kinds,
  const Outputs extends OutputTypes,
>(definition: {
  keys: Shape;
  inputs: Inputs;
  optionalInputs?: readonly (keyof Inputs & string)[];
  outputs: Outputs;
  run(
    inputs: DataOf<Inputs>,
    job: Job,
    config: z.output<z.ZodObject<Shape>>,
    table: Table<Inputs>,
  ): Record<keyof Outputs, JobValue> | Promise<Record<keyof Outputs, JobValue>>;
}): ProcessorType {
  return (keys, reading) => {
    const config = read(z.object(definition.keys), keys, reading);
    const run: Processor["run"] = async (inputs, job, table) =>
      definition.run(inputs as DataOf<Inputs>, job, config, table);
    const { inputs, optionalInputs, outputs } = definition;
    return { inputs, optionalInputs, outputs, run };
  };
}
