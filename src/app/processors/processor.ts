import { z } from "zod";
import type { Drawing } from "../../drawing/marks.js";
import type { Fetcher } from "../../fetch/fetcher.js";
import type { HttpHeaders } from "../../fetch/http-exchange.js";
import type { CrsFinder } from "../../geodesy/crs.js";
import type { JsonObject } from "../../json.js";
import type { LayerSettings } from "../../map/layers/layer.js";
import type { MapScale } from "../../map/sheet-scale.js";
import { read, type Reading } from "../../schema-reading.js";
import type { Warnings } from "../../warnings.js";
import type { JobValue, ValueData, ValueKind } from "../job-value.js";

/** What a processor can reach besides its inputs. */
export interface Job {
  readonly fetcher: Fetcher;
  readonly warnings: Warnings;
  /** Each map adds its own. */
  readonly scales: MapScale[];
  readonly findCrs: CrsFinder;
  readonly layerSettings: LayerSettings;
  /** By lower-case name. */
  readonly requestHeaders: HttpHeaders;
  /** The output is the map's own pixels, with no page around them. */
  readonly isBareImage: boolean;
  /** Gives the name by which templates can place the drawing. */
  addGraphic(drawing: Drawing): string;
}

type Kinds = Readonly<Record<string, ValueKind>>;

export interface Processor {
  readonly inputs: Kinds;
  readonly outputs: Kinds;
  run(inputs: Readonly<Record<string, JobValue["data"]>>, job: Job): Promise<Record<string, JobValue>>;
}

export type ProcessorType = (config: JsonObject, reading: Reading) => Processor;

/** Ties a processor's code to the inputs that it declares, whose kinds are checked when the app loads. */
export function defineProcessor<
  Shape extends z.ZodRawShape,
  const Inputs extends Kinds,
  const Outputs extends Kinds,
>(definition: {
  keys: Shape;
  inputs: Inputs;
  outputs: Outputs;
  run(
    inputs: { [Name in keyof Inputs]: ValueData[Inputs[Name]] },
    job: Job,
    config: z.output<z.ZodObject<Shape>>,
  ): Record<keyof Outputs, JobValue> | Promise<Record<keyof Outputs, JobValue>>;
}): ProcessorType {
  return (keys, reading) => {
    const config = read(z.object(definition.keys), keys, reading);
    const run: Processor["run"] = async (inputs, job) =>
      definition.run(inputs as Parameters<typeof definition.run>[0], job, config);
    return { inputs: definition.inputs, outputs: definition.outputs, run };
  };
}
