import { z } from "zod";
import type { JsonObject } from "../../json.js";
import { limitOn, orRaise } from "../../limits.js";
import type { Provenance } from "../../print-error.js";
import { double, JavaObject } from "../../report/java/values.js";
import { below, errorAt, provenanceOf, read, type Reading } from "../../schema-reading.js";
import { clientParams, DEFAULTS, overDefaults, type AttributeType } from "./attribute.js";

export interface LegendNode {
  readonly name?: string;
  /** Of its own icons. Its classes do not inherit it. */
  readonly dpi?: number;
  readonly icons?: readonly { readonly url: string; readonly from: Provenance }[];
  readonly classes?: readonly LegendNode[];
  readonly place: string;
}

const CLASS_NAME = "LegendAttributeValue";

const nodeSchema = z.object({
  name: z.string().optional(),
  dpi: z.number().positive().optional(),
  icons: z.array(z.string()).optional().meta({ clientType: "URL" }),
  classes: z.array(z.unknown()).optional(),
});

export const legendAttribute: AttributeType = (keys, configReading) => {
  const defaults = read(z.object({ default: DEFAULTS }), keys, configReading).default;
  const embeddedType = paramsOf({}, { type: "recursiveDefinition" });
  return {
    kind: "legend",
    request: { schema: nodeSchema, defaults },
    capabilities: {
      type: CLASS_NAME,
      clientParams: paramsOf(defaults, { type: `${CLASS_NAME}[]`, embeddedType }),
    },
    read(value, reading) {
      const legend = readNode(overDefaults(defaults, value), reading, 0);
      return { kind: "legend", data: legend, java: javaLegend(legend) };
    },
  };
};

function paramsOf(defaults: JsonObject, classesType: JsonObject): JsonObject {
  const classes = { ...classesType, default: defaults.classes ?? null, isArray: true };
  return { ...clientParams(nodeSchema, defaults), classes };
}

function readNode(value: unknown, reading: Reading, level: number): LegendNode {
  if (level > limitOn("nesting"))
    throw errorAt(reading, "the legend is nested too deeply", orRaise("nesting", "Flatten it"));
  const { name, dpi, icons, classes } = read(nodeSchema, value, reading);
  return {
    name,
    dpi,
    icons: icons?.map((url, index) => ({ url, from: provenanceOf(below(reading, "icons", index)) })),
    classes: classes?.map((item, index) => readNode(item, below(reading, "classes", index), level + 1)),
    place: reading.placeOf(),
  };
}

function javaLegend({ name, dpi, icons, classes }: LegendNode): JavaObject {
  return new JavaObject([CLASS_NAME], {
    name: name ?? null,
    dpi: dpi === undefined ? null : double(dpi),
    icons: icons?.map(({ url }) => url) ?? null,
    classes: classes?.map(javaLegend) ?? null,
  });
}
