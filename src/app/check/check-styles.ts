// The styles that the config names, and the SLD files that a request might.
import type { Given } from "../../map/map-layer.js";
import { readJsonStyle } from "../../map/styles/json-style.js";
import { readSld } from "../../map/styles/sld/read-sld.js";
import { findStyle, giveUp } from "../../map/styles/style-source.js";
import { fieldOf, isJsonObject } from "../../json.js";
import { quote } from "../../quoting.js";
import { below, type KeyPath } from "../../schema-reading.js";
import type { AppCheck } from "./app-check.js";
import type { Severity } from "./findings.js";

export async function checkStyles(check: AppCheck): Promise<void> {
  const { app, config, files } = check;
  const owners: KeyPath[] = [["styles"], ["defaultStyle"]];
  for (const name of app.layouts.keys()) owners.push(["templates", name, "styles"]);
  for (const path of owners) {
    const styles = path.reduce(
      (owner, key) => isJsonObject(owner) && fieldOf(owner, String(key)),
      config.value,
    );
    for (const [name, value] of Object.entries(isJsonObject(styles) ? styles : {}))
      if (value !== null)
        await checkStyle({ value, reading: below(config.reading, ...path, name) }, "error", check);
  }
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
