import { z } from "zod";
import { northArrowSchema } from "../../map/north-arrow.js";
import { scalebarSchema } from "../../map/scalebar/scalebar-options.js";
import { read } from "../../schema-reading.js";
import { clientParams, DEFAULTS, javaFields, overDefaults, type AttributeType } from "./attribute.js";

const sizePt = z.int().min(1);
/** Has no effect: the subreport costs nothing, so it is always there. */
const createSubReport = z.boolean().optional();

export const scalebarAttribute: AttributeType = (keys, configReading) => {
  const config = read(
    z.object({ width: sizePt, height: sizePt, createSubReport, default: DEFAULTS }),
    keys,
    configReading,
  );
  return {
    kind: "scalebar",
    request: { schema: scalebarSchema, defaults: config.default },
    capabilities: {
      type: "ScalebarAttributeValues",
      clientParams: clientParams(scalebarSchema, config.default),
    },
    read(value, reading) {
      const options = read(scalebarSchema, overDefaults(config.default, value), reading);
      const data = { widthPt: config.width, heightPt: config.height, options, place: reading.placeOf() };
      return { kind: "scalebar", data, java: javaFields("ScalebarAttributeValues", scalebarSchema, options) };
    },
  };
};

export const northArrowAttribute: AttributeType = (keys, configReading) => {
  const config = read(z.object({ size: sizePt, createSubReport, default: DEFAULTS }), keys, configReading);
  return {
    kind: "northArrow",
    request: { schema: northArrowSchema, defaults: config.default },
    capabilities: {
      type: "NorthArrowAttributeValues",
      clientParams: clientParams(northArrowSchema, config.default),
    },
    read(value, reading) {
      const options = read(northArrowSchema, overDefaults(config.default, value), reading);
      const java = javaFields("NorthArrowAttributeValues", northArrowSchema, options);
      return { kind: "northArrow", data: { sizePt: config.size, options, reading }, java };
    },
  };
};
