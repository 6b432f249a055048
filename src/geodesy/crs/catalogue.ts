// The shipped definitions. Each line is a key, a tab and JSON, in order of the keys. Only those asked for are parsed.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { packageFile } from "../../package-root.js";
import type { Ellipsoid } from "../crs.js";
import { helmertOf } from "./datums.js";
import {
  DefinitionFault,
  plainName,
  type AreaOfUse,
  type Axes,
  type Datum,
  type Definition,
  type Parameters,
  type Shift,
} from "./definition.js";
import { checkedProjection } from "./methods.js";

export const CATALOGUE_FILE = packageFile("data", "coordinate-systems.tsv.gz");

/** Under a code such as `EPSG:2056`. */
export type SystemRecord =
  | readonly [
      name: string,
      areaOfUse: AreaOfUse,
      axes: Axes,
      unitSize: number,
      base: string,
      /** Null where no shift to WGS 84 is known. */
      shift: string | null,
      method?: string,
      parameters?: Parameters,
    ]
  | { readonly horizontal: string }
  | { readonly name: string; readonly refused: string };

/** Under `base:` and the code of a geographic system. */
export interface BaseRecord extends Omit<Datum, "shift"> {
  readonly primeMeridianDeg: number;
}

/** Under `shift:` and a number. Without parameters, longitude and latitude carry over. */
export interface ShiftRecord {
  readonly name: string;
  readonly accuracyM?: number;
  readonly parameters?: readonly number[];
}

const NEWLINE = 0x0a;
const TAB = 0x09;

let file: Buffer | undefined;

/** A binary search of the lines. */
function record<Value>(key: string): Value | undefined {
  file ??= gunzipSync(readFileSync(CATALOGUE_FILE));
  for (let low = 0, high = file.length; low < high;) {
    const end = file.indexOf(NEWLINE, (low + high) >> 1);
    const start = file.lastIndexOf(NEWLINE, end - 1) + 1;
    const tab = file.indexOf(TAB, start);
    const found = file.toString("utf8", start, tab);
    if (found === key) return JSON.parse(file.toString("utf8", tab + 1, end)) as Value;
    if (found < key) low = end + 1;
    else high = start;
  }
  return undefined;
}

/** Throws for a system that is listed but refused. */
export function listedSystem(code: string): Definition | undefined {
  const system = record<SystemRecord>(code);
  if (!system) return undefined;
  if ("horizontal" in system) return listedSystem(system.horizontal);
  if ("refused" in system) {
    throw new DefinitionFault(
      `it is ${system.name}, and ${system.refused}`,
      "Use another system, or give a PROJ string or WKT of your own under projections in config.yaml",
    );
  }
  const [name, areaOfUse, axes, unitSize, base, shift, method, parameters = {}] = system;
  const { primeMeridianDeg, ...datum } = record<BaseRecord>(`base:${base}`)!;
  return {
    code,
    codeAxes: axes,
    name,
    areaOfUse,
    axes,
    unitSize,
    primeMeridianDeg,
    datum: { ...datum, shift: listedShift(shift, datum.ellipsoid) },
    projection: method === undefined ? undefined : checkedProjection(method, parameters),
  };
}

function listedShift(key: string | null, ellipsoid: Ellipsoid): Shift {
  if (key === null) return { kind: "unknown" };
  const { accuracyM, parameters } = record<ShiftRecord>(`shift:${key}`)!;
  return { ...(parameters ? helmertOf(parameters, ellipsoid) : { kind: "none" }), accuracyM };
}

/** The geographic system on a datum, by the datum's name in EPSG, at Esri or in GDAL. */
export function systemOnDatum(name: string): Definition | undefined {
  const code = record<string>(`datum:${plainName(name)}`);
  return code === undefined ? undefined : listedSystem(code);
}

/** By PROJ's name for it. */
export function listedEllipsoid(name: string): Ellipsoid | undefined {
  return record<Ellipsoid>(`ellipsoid:${name.toLowerCase()}`);
}
