// The ways to write a code.
import { listedSystem } from "./catalogue.js";
import { DefinitionFault, withAxisOrder, type Definition } from "./definition.js";

export interface CodeName {
  /** Undefined for a bare number. */
  readonly authority?: "EPSG" | "ESRI" | "CRS";
  readonly number: number;
  /** The spelling means east first, whatever the authority says. */
  readonly isEastFirst: boolean;
}

export const WEB_MERCATOR_NUMBERS: ReadonlySet<number> = new Set([3857, 900913, 102100, 102113, 3785]);
/** OGC's codes, and the EPSG systems of which they are the longitude-first twins. */
const OGC_TWINS: Readonly<Partial<Record<number, string>>> = {
  84: "EPSG:4326",
  83: "EPSG:4269",
  27: "EPSG:4267",
};

const URN = String.raw`urn:(?:x-)?(?:ogc|opengis):def:crs:`;
const SITE = String.raw`https?://(?:www\.)?opengis\.net/`;
const OGC_NAME = new RegExp(
  String.raw`^(?:${URN}OGC:(?:[\d.]*:)?|${SITE}def/crs/OGC/[\d.]+/|OGC::?)?CRS:?(84|83|27)h?$`,
  "i",
);
/** What follows a plus is the vertical half of a compound system. */
const NUMBERED_NAME = new RegExp(
  String.raw`^(?:(?:${URN})?(EPSG|ESRI|OSGEO):(?:[\d.]*:)?\s?|${SITE}def/crs/(EPSG|ESRI)/[\d.]+/)?(\d{1,9})(?:\+\d+)?$`,
  "i",
);
const GML_NAME = new RegExp(String.raw`^${SITE}gml/srs/epsg\.xml#(\d{1,9})$`, "i");

export function parseCodeName(text: string): CodeName | undefined {
  const ogc = OGC_NAME.exec(text);
  if (ogc) return { authority: "CRS", number: Number(ogc[1]), isEastFirst: true };
  const gml = GML_NAME.exec(text);
  if (gml) return { authority: "EPSG", number: Number(gml[1]), isEastFirst: true };
  const numbered = NUMBERED_NAME.exec(text);
  if (!numbered) return undefined;
  const authority = (numbered[1] ?? numbered[2])?.toUpperCase();
  return {
    authority: authority === "ESRI" ? "ESRI" : authority === undefined ? undefined : "EPSG",
    number: Number(numbered[3]),
    isEastFirst: false,
  };
}

/** Clients mix up EPSG and ESRI, so a number is looked for in both. */
export function systemNamed({ authority, number, isEastFirst }: CodeName): Definition | undefined {
  if (authority === "CRS")
    return { ...listedSystem(OGC_TWINS[number]!)!, code: `CRS:${number}`, axes: "en", codeAxes: "en" };
  const [epsg, esri] = [`EPSG:${number}`, `ESRI:${number}`];
  const found =
    authority === "ESRI"
      ? (listedSystem(esri) ?? listedSystem(epsg))
      : (listedSystem(epsg) ?? listedSystem(esri));
  // Map servers know Esri's numbers as EPSG's, so a client that says so is repeated.
  const system = found?.code === esri && authority === "EPSG" ? { ...found, code: epsg } : found;
  return system && isEastFirst ? withAxisOrder(system, false) : system;
}

/** For a caller that has a definition of its own, to which it does not matter that ours is refused. */
export function shippedOrNone(name: CodeName): Definition | undefined {
  try {
    return systemNamed(name);
  } catch (thrown) {
    if (thrown instanceof DefinitionFault) return undefined;
    throw thrown;
  }
}
