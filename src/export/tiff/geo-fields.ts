// The fields that make a TIFF a GeoTIFF.
import type { GeoKey } from "../../drawing/georeference.js";
import { isAxisAligned, type Matrix } from "../../drawing/matrix.js";
import type { PictureGeoreference } from "../placed-maps.js";
import type { Field } from "./tiff-file.js";

const TAG = {
  pixelScale: 33550,
  tiepoint: 33922,
  transformation: 34264,
  keyDirectory: 34735,
  doubles: 34736,
  texts: 34737,
};
const KEYS_VERSION = [1, 1, 0];
const PIXEL_IS_AREA: GeoKey = [1025, 1];

export function geoFields({ system, toSystem }: PictureGeoreference): Field[] {
  return [...placementFields(toSystem), ...keyFields([...system.geoKeys, PIXEL_IS_AREA])];
}

/** Not every reader knows the matrix, so it is only for pictures that are not north up. */
function placementFields(toSystem: Matrix): Field[] {
  const [a, b, c, d, e, f] = toSystem;
  if (!(isAxisAligned(toSystem) && a > 0 && d < 0))
    return [[TAG.transformation, "double", [a, c, 0, e, b, d, 0, f, 0, 0, 0, 0, 0, 0, 0, 1]]];
  return [
    [TAG.pixelScale, "double", [a, -d, 0]],
    [TAG.tiepoint, "double", [0, 0, 0, e, f, 0]],
  ];
}

function keyFields(keys: GeoKey[]): Field[] {
  const doubles: number[] = [];
  let texts = "";
  const entries = keys
    .sort(([a], [b]) => a - b)
    .flatMap(([id, value]) => {
      if (typeof value === "number") return [id, 0, 1, value];
      if (typeof value !== "string")
        return [id, TAG.doubles, value.length, doubles.push(...value) - value.length];
      const start = texts.length;
      texts += `${value}|`;
      return [id, TAG.texts, texts.length - start, start];
    });
  const fields: Field[] = [[TAG.keyDirectory, "short", [...KEYS_VERSION, keys.length, ...entries]]];
  if (doubles.length > 0) fields.push([TAG.doubles, "double", doubles]);
  if (texts) fields.push([TAG.texts, "ascii", [...Buffer.from(`${texts}\0`, "latin1")]]);
  return fields;
}
