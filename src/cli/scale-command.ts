import { answerScaleQuery, type ScaleAnswer } from "../app/scale-query.js";
import { findCrs as findBuiltInCrs } from "../geodesy/crs.js";
import type { Reading } from "../schema-reading.js";
import { answerCsv } from "./scale-csv.js";

export interface ScaleArguments {
  readonly center?: readonly number[];
  readonly lonlat?: readonly number[];
  readonly bbox?: readonly number[];
  readonly csv?: string;
  readonly config?: string;
  readonly json?: boolean;
}

export async function runScale({
  center = [],
  lonlat = [],
  bbox = [],
  csv,
  config,
  json,
  ...flags
}: ScaleArguments): Promise<void> {
  const findCrs = config
    ? (await (await import("../app/config/load-app.js")).loadApp(config)).findCrs
    : findBuiltInCrs;
  const [[x, y], [lon, lat], [minX, minY, maxX, maxY]] = [center, lonlat, bbox];
  const fields = { ...flags, x, y, lon, lat, minX, minY, maxX, maxY };
  if (csv !== undefined) return answerCsv(csv, fields, findCrs, json);

  const flagOf = (key: PropertyKey): string => `--${String(key).replace(/[A-Z]/g, "-$&").toLowerCase()}`;
  const placeOf: Reading["placeOf"] = ([key] = []) =>
    key === undefined ? "the view" : flagOf(key === "lat" ? "lonlat" : key);
  const answer = answerScaleQuery(fields, { origin: "request", ignoresUnknownKeys: false, placeOf }, findCrs);
  console.log(json ? JSON.stringify(answer, null, 2) : asTable(answer));
}

function asTable(answer: ScaleAnswer): string {
  const ratio = (denominator: number): string =>
    `1:${denominator.toLocaleString("en-US", { maximumFractionDigits: denominator < 100 ? 3 : 0 })}`;
  return [
    `nominal scale       ${ratio(answer.nominalDenominator)}`,
    `true at the centre  ${ratio(answer.trueDenominator)}`,
    `true on the sheet   ${ratio(answer.leastTrueDenominator)} to ${ratio(answer.greatestTrueDenominator)}`,
    `drift               ${answer.driftPercent.toFixed(2)}%`,
    `bbox                ${answer.bbox.join(", ")}`,
  ].join("\n");
}
