// The styles that the config names, and the SLD files that a request might.
import type { Given } from "../../map/map-layer.js";
import { readJsonStyle } from "../../map/styles/json-style.js";
import { readSld } from "../../map/styles/sld/read-sld.js";
import { findStyle, giveUp } from "../../map/styles/style-source.js";
import { isJsonObject } from "../../json.js";
import { quote } from "../../quoting.js";
import { below } from "../../schema-reading.js";
import type { AppCheck } from "./app-check.js";
import type { Severity } from "./findings.js";
import { partOf } from "./written-config.js";

export async function checkStyles(check: AppCheck): Promise<void> {
  const { app, config, files } = check;
  const layouts = [...app.layouts.keys()].map((name) => partOf(partOf(config, "templates"), name));
  const lists = [
    partOf(config, "defaultStyle"),
    ...[config, ...layouts].map((owner) => partOf(owner, "styles")),
  ];
  for (const { value: styles, reading } of lists)
    for (const [name, value] of Object.entries(isJsonObject(styles) ? styles : {}))
      if (value !== null) await checkStyle({ value, reading: below(reading, name) }, "error", check);
  for (const file of files.filter((name) => /\.sld$/i.test(name)))
    await checkStyle({ value: `${file}##1`, reading: config.reading }, "warning", check);
}

async function checkStyle({ value, reading }: Given, severity: Severity, check: AppCheck): Promise<void> {
  const { app, fetcher, fonts, findings } = check;
  const [layout] = app.layouts.values();
  if (!layout) return;
  await findings.gather(
    async (warnings) => {
      const shared = { fonts, warnings, findCrs: app.findCrs, longitudeFirst: false };
      const settings = { ...layout.layerSettings, namedStyles: new Map<string, string>() };
      const source = await findStyle(value, { ...shared, reading, fetcher, settings });
      if (!source) return;
      const context = { ...shared, ...source };
      if ("passes" in context) readSld(context.passes, { ...context, styleUnitsPerMetre: 1 });
      else if (!readJsonStyle(context.json, context))
        giveUp(`JSON styles have no version ${quote(context.json.version)}`, context);
    },
    { severity },
  );
}
