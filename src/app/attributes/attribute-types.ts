import { z } from "zod";
import { recovering } from "../../faults.js";
import type { JsonObject } from "../../json.js";
import { below, type Reading } from "../../schema-reading.js";
import { byTag } from "../config/yaml-document.js";
import { plainValue } from "../job-value.js";
import type { Attribute, Attributes, AttributeType } from "./attribute.js";
import { dataSourceAttribute } from "./data-source.js";
import { jsonDataSourceAttribute } from "./json-data-source.js";
import { featuresAttribute, staticLayersAttribute, styleAttribute } from "./layer-inputs.js";
import { legendAttribute } from "./legend.js";
import { northArrowAttribute, scalebarAttribute } from "./map-elements.js";
import { mapAttribute } from "./map.js";
import { overviewMapAttribute } from "./overview-map.js";
import { pagingAttribute } from "./paging.js";
import {
  booleanAttribute,
  floatAttribute,
  integerAttribute,
  stringArrayAttribute,
  stringAttribute,
} from "./scalars.js";
import { tableAttribute } from "./table.js";

export const ATTRIBUTE_TYPES = new Map<string, AttributeType>(
  Object.entries({
    "!string": stringAttribute,
    "!integer": integerAttribute,
    "!float": floatAttribute,
    "!boolean": booleanAttribute,
    "!stringArray": stringArrayAttribute,
    "!map": mapAttribute,
    "!overviewMap": overviewMapAttribute,
    "!style": styleAttribute,
    "!features": featuresAttribute,
    "!staticLayers": staticLayersAttribute,
    "!paging": pagingAttribute,
    "!scalebar": scalebarAttribute,
    "!northArrow": northArrowAttribute,
    "!table": tableAttribute,
    "!legend": legendAttribute,
    "!jsonDatasource": jsonDataSourceAttribute,
    "!datasource": dataSourceAttribute(declareAttributes),
  }),
);

const FAULTY_ATTRIBUTE: Attribute = {
  kind: "plain",
  isFaulty: true,
  capabilities: {},
  request: { schema: z.unknown() },
  read: () => plainValue(null),
};

/** `reading` stands at the config's `attributes`. */
export function declareAttributes(config: JsonObject, reading: Reading): Attributes {
  return new Map(
    Object.entries(config).map(([name, value]) => {
      const at = below(reading, name);
      const declare = (): Attribute => {
        const [type, keys] = byTag(ATTRIBUTE_TYPES, value, at);
        return type(keys, at);
      };
      return [name, recovering(declare, FAULTY_ATTRIBUTE)];
    }),
  );
}
