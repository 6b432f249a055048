// An app's own systems. They live in its finder alone, so no other app can see them.
import type { Provenance } from "../../print-error.js";
import { crsOf, definitionOf, explainingFaults, findCrs, type Crs, type CrsFinder } from "../crs.js";
import { isNorthFirst, withAxisOrder } from "./definition.js";
import { parseCodeName, shippedOrNone } from "./names.js";
import type { Grid } from "./ntv2.js";
import { isProjString, readProjString } from "./proj-string.js";

export interface OwnSystem {
  readonly name: string;
  /** A PROJ string, WKT or a code. */
  readonly text: string;
  readonly northFirst?: boolean;
  readonly grids: ReadonlyMap<string, Grid>;
}

/** The same for all spellings of a name. */
export function ownKeyOf(name: string): string {
  const code = parseCodeName(name.trim());
  if (!code) return name.trim().toUpperCase();
  return `${code.authority === "CRS" ? "CRS" : "EPSG"}:${code.number}`;
}

export function ownCrs({ name, text, northFirst, grids }: OwnSystem, from: Provenance): Crs {
  return explainingFaults(name, from, () => {
    const stated = isProjString(text) ? readProjString(text, grids) : definitionOf(text, from);
    // A code keeps its official order under a new definition, since clients and map servers go by that.
    const codeName = parseCodeName(name.trim());
    const replaced = codeName && shippedOrNone(codeName);
    const isOrderStated = isProjString(text) ? /\baxis\s*=/i.test(text) : /\bAXIS\s*[[(]/i.test(text);
    const order = northFirst ?? isNorthFirst(replaced && !isOrderStated ? replaced.axes : stated.axes);
    const crs = crsOf(withAxisOrder(stated, order), text);
    return {
      ...crs,
      code: codeName ? `${codeName.authority ?? "EPSG"}:${codeName.number}` : name,
      isCodeNorthFirst: replaced ? isNorthFirst(replaced.axes) : order,
    };
  });
}

/** The map's keys are those of `ownKeyOf`. */
export function finderWith(own: ReadonlyMap<string, Crs>): CrsFinder {
  return (name, from) => {
    const crs = own.get(ownKeyOf(name));
    if (!crs) return findCrs(name, from);
    const codeName = parseCodeName(name.trim());
    return codeName?.isEastFirst && codeName.authority !== "CRS" ? { ...crs, isNorthFirst: false } : crs;
  };
}
