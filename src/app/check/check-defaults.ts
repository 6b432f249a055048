// A print reads an attribute's `default` only when a request leaves it something to give.
import { z } from "zod";
import { gatherFaults, raise, recovering } from "../../faults.js";
import { fieldOf, isJsonObject } from "../../json.js";
import { unknownLayerError } from "../../map/draw-map.js";
import { LAYER_SCHEMAS } from "../../map/layers/layer-schemas.js";
import { isHidden, listLayers, typeOf } from "../../map/map-layer.js";
import { below, read, type Reading } from "../../schema-reading.js";
import type { Attributes } from "../attributes/attribute.js";
import type { AppCheck } from "./app-check.js";

export async function checkDefaults({ app, config, findings }: AppCheck): Promise<void> {
  const checkAll = async (attributes: Attributes, reading: Reading): Promise<void> => {
    for (const [name, { request, rowTypes }] of attributes) {
      const at = below(reading, "attributes", name);
      if (rowTypes) await checkAll(rowTypes, at);
      if (!(request.schema instanceof z.ZodObject)) continue;
      const atDefault = below(at, "default");
      await findings.gather(async () => {
        await gatherFaults(
          ({ place, problem, fix }) => {
            // A request gives the rest.
            if (problem !== "this is missing") findings.add("error", place, problem, fix);
          },
          () => read(request.schema, request.defaults, atDefault),
        );
        checkLayers(request.defaults, atDefault);
      });
    }
  };
  const reading = { ...config.reading, ignoresUnknownKeys: app.ignoresUnknownKeys };
  for (const [name, { attributes }] of app.layouts)
    await checkAll(attributes, below(reading, "templates", name));
}

/** The fields of the layers of an attribute's value, if it has any, without the view that drawing them takes. */
export function checkLayers(attribute: unknown, reading: Reading): void {
  const value = isJsonObject(attribute) && fieldOf(attribute, "layers");
  if (!Array.isArray(value)) return;
  for (const layer of listLayers({ value, reading: below(reading, "layers") })) {
    if (isHidden(layer)) continue;
    const { value: spec, reading: at } = layer.given;
    const schema = LAYER_SCHEMAS.get(typeOf(spec));
    if (schema) recovering(() => read(schema, spec, at), undefined);
    else raise(unknownLayerError(spec, at));
  }
}
