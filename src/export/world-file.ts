// The two files that place a picture whose own format cannot.
import { transformPoint } from "../drawing/matrix.js";
import type { Format } from "./formats.js";
import { escaped } from "./markup-text.js";
import { pictureGeoreferenceOf } from "./placed-maps.js";
import type { Printout } from "./printout.js";

export interface WorldFile {
  /** The six lines of the world file. */
  readonly text: string;
  /** The coordinate system, as GDAL and ArcGIS read it from a picture's `.aux.xml`. */
  readonly auxXml: string;
}

/** A TIFF holds its own place, and needs none. */
export const WORLD_FILE_FORMATS: readonly Format[] = ["png", "jpg", "jpeg", "gif", "bmp"];

/** Undefined unless it is one page with a map. */
export function worldFileOf(printout: Printout): WorldFile | undefined {
  const georeference = pictureGeoreferenceOf(printout);
  if (!georeference) return undefined;
  const { system, toSystem } = georeference;
  const firstPixelCentre = transformPoint(toSystem, 0.5, 0.5);
  return {
    text: [...toSystem.slice(0, 4), ...firstPixelCentre].map((value) => `${value}\n`).join(""),
    auxXml: `<PAMDataset>\n  <SRS>${escaped(system.wkt)}</SRS>\n</PAMDataset>\n`,
  };
}

/** Under the names that readers look for beside a picture of this name or path. */
export function filesBeside(picture: string, { text, auxXml }: WorldFile): [name: string, text: string][] {
  const [, stem = picture, extension = ""] = /^(.*)\.([^./\\]*)$/s.exec(picture) ?? [];
  const ending = extension.length >= 3 ? `${extension.at(0)}${extension.at(-1)}w`.toLowerCase() : "wld";
  return [
    [`${stem}.${ending}`, text],
    [`${picture}.aux.xml`, auxXml],
  ];
}
