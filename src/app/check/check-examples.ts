// Reads an app's example requests, and lays each out as far as it can be without a server.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { recovering } from "../../faults.js";
import { isJsonObject, parseJson } from "../../json.js";
import { PrintError } from "../../print-error.js";
import { below, pathText } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import { readAttributes, type Attribute } from "../attributes/attribute.js";
import { plainValue } from "../job-value.js";
import { layOut } from "../lay-out.js";
import { findLayout, readRequest, requestReading, toFormat, type PrintRequest } from "../request.js";
import type { AppCheck } from "./app-check.js";
import { checkLayers } from "./check-defaults.js";
import { NOT_FETCHED } from "./offline-fetcher.js";

/** MapFish Print's name for them. Any other JSON file beside the config is one if it has a layout. */
const EXAMPLE_NAME = /^requestData[^.]*\.json$/i;

export async function checkExamples(check: AppCheck): Promise<void> {
  const { files, findings } = check;
  const configPlaces = [...findings.errorPlaces];
  let count = 0;
  for (const file of files.filter((name) => /^[^/]*\.json$/i.test(name))) {
    const request = await findings.gather(() => exampleIn(file, check), { requestFile: file });
    if (request === null) continue;
    count++;
    if (!request) continue;
    const layoutPath = `(${pathText(["templates", request.layout])}`;
    const hasFaultyLayout = configPlaces.some((place) => /^[.)[]/.test(place.split(layoutPath)[1] ?? ""));
    if ((await hasSoundAttributes(request, file, check)) && !hasFaultyLayout)
      await layOutExample(request, file, check);
    else findings.notes.add(`${file} is laid out once its errors and its layout's are corrected`);
  }
  if (count === 0)
    findings.notes.add(
      "With a requestData.json beside the config, its layers and expressions would be run too",
    );
}

/** Null if the file is something else. */
async function exampleIn(file: string, { app }: AppCheck): Promise<PrintRequest | null> {
  const from = { origin: "request", place: file } as const;
  let value: unknown;
  try {
    value = parseJson(decodeText(await readFile(join(app.directory, file)), from), from);
  } catch (thrown) {
    if (EXAMPLE_NAME.test(file)) throw thrown;
  }
  const isExample =
    EXAMPLE_NAME.test(file) || (isJsonObject(value) && "layout" in value && "attributes" in value);
  return isExample ? readRequest(value, file) : null;
}

async function hasSoundAttributes(request: PrintRequest, file: string, check: AppCheck): Promise<boolean> {
  const { app, fetcher, findings } = check;
  const isSound = await findings.gather(
    (warnings) => {
      recovering(() => toFormat(request.outputFormat ?? "pdf", "outputFormat"), undefined);
      const reading = below(requestReading(app.ignoresUnknownKeys), "attributes");
      const { attributes } = findLayout(app, request.layout);
      // Its attributes are made of its pages, as it is laid out.
      if (request.version2) return true;
      let hasFault = false;
      const goingOn = (attribute: Attribute): Attribute => ({
        ...attribute,
        read(value, at, context) {
          const result = recovering(() => attribute.read(value, at, context), undefined);
          if (result) return result;
          hasFault = true;
          // Laying out would have come to them.
          checkLayers(value, at);
          return plainValue(null);
        },
      });
      const context = { findCrs: app.findCrs, fetcher, warnings, builtIns: new Map() };
      readAttributes(
        new Map([...attributes].map(([name, each]) => [name, goingOn(each)])),
        request.attributes,
        reading,
        context,
      );
      return !hasFault;
    },
    { requestFile: file },
  );
  return isSound ?? false;
}

async function layOutExample(request: PrintRequest, file: string, check: AppCheck): Promise<void> {
  const { app, fetcher, findings, signal } = check;
  const { database } = findLayout(app, request.layout);
  if (database && database.address.kind !== "sqlite") {
    findings.notes.add(`${file} was not laid out, since that needs its database`);
    return;
  }
  await findings.gather(
    async (warnings) => {
      try {
        await layOut({
          app,
          request,
          format: "pdf",
          requestHeaders: {},
          fetcher,
          warnings,
          scales: [],
          signal,
        });
      } catch (thrown) {
        if (!(thrown instanceof PrintError && thrown.problem.includes(NOT_FETCHED))) throw thrown;
        findings.notes.add(`${file} was laid out only up to ${thrown.place}, which needs a server`);
      }
    },
    { requestFile: file },
  );
}
