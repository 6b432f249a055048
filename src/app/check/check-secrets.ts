// A request names its own servers, so a caller can collect whatever an app sends to all of them.
import type { Given } from "../../map/map-layer.js";
import { TAG_KEY } from "../config/yaml-document.js";
import type { AppCheck } from "./app-check.js";
import { itemsOf, processorsOf, valueAt } from "./written-config.js";

const HEADER_TAGS: readonly unknown[] = ["!addHeaders", "!forwardHeaders"];

export function checkSecrets({ app, config, findings }: AppCheck): void {
  const warnIfOpen = ({ value, reading }: Given, sent: string): void => {
    if (valueAt(value, "matchers") !== undefined) return;
    findings.add(
      "warning",
      reading.placeOf(),
      `it has no matchers, so ${sent} to whichever server a request names`,
      "Add matchers: [!hostnameMatch { host: … }], or [!acceptAll {}] if that is meant",
    );
  };
  for (const credential of itemsOf(config, "credentials")) warnIfOpen(credential, "its password goes");
  for (const name of app.layouts.keys())
    for (const processor of processorsOf(config, name))
      if (HEADER_TAGS.includes(valueAt(processor.value, TAG_KEY))) warnIfOpen(processor, "its headers go");
}
