// Reads PROJ strings. proj4 would pass over a word that it does not know, and print the wrong place.
import { quote } from "../../quoting.js";
import { RADIANS_PER_DEGREE } from "../../units.js";
import type { Ellipsoid } from "../crs.js";
import { listedEllipsoid, listedSystem, systemOnDatum } from "./catalogue.js";
import { checkedEllipsoid, helmertOf, isSameEllipsoid, unlistedDatum } from "./datums.js";
import {
  checkedAxes,
  DefinitionFault,
  WGS84,
  WGS84_DATUM,
  withAxisOrder,
  type Datum,
  type Definition,
  type Projection,
  type Shift,
} from "./definition.js";
import { checkedProjection, methodNamed, SPHERE_FLAGS } from "./methods.js";
import { parseCodeName, systemNamed } from "./names.js";
import type { Grid } from "./ntv2.js";

/** A flag's value is empty. Each reader takes out the words that it understands. */
type Words = Map<string, string>;

const US_FOOT_M = 1200 / 3937;
const METRES_PER_UNIT = new Map(
  Object.entries({
    ...{ m: 1, km: 1000, dm: 0.1, cm: 0.01, mm: 0.001, kmi: 1852 },
    ...{ in: 0.0254, ft: 0.3048, yd: 0.9144, fath: 1.8288, link: 0.201168, ch: 20.1168, mi: 1609.344 },
    ...{ "us-in": US_FOOT_M / 12, "us-ft": US_FOOT_M, "us-yd": 3 * US_FOOT_M },
    ...{ "us-ch": 66 * US_FOOT_M, "us-mi": 5280 * US_FOOT_M },
    ...{ "ind-ft": 0.30479841, "ind-yd": 0.91439523, "ind-ch": 20.11669506 },
  }),
);
const PRIME_MERIDIANS = new Map(
  Object.entries({
    greenwich: "0",
    athens: `23d42'58.815"E`,
    bern: `7d26'22.5"E`,
    bogota: `74d04'51.3"W`,
    brussels: `4d22'4.71"E`,
    copenhagen: `12d34'40.35"E`,
    ferro: `17d40'W`,
    jakarta: `106d48'27.79"E`,
    lisbon: `9d07'54.862"W`,
    madrid: `3d41'16.58"W`,
    oslo: `10d43'22.5"E`,
    paris: `2d20'14.025"E`,
    rome: `12d27'8.4"E`,
    stockholm: `18d3'29.8"E`,
  }),
);
/** PROJ's short names for datums, and the geographic systems on them. */
const DATUM_CODES = new Map(
  Object.entries({
    ...{ nad83: 4269, nad27: 4267, ggrs87: 4121, potsdam: 4314, carthage: 4223 },
    ...{ hermannskogel: 4312, ire65: 4299, nzgd49: 4272, osgb36: 4277 },
  }),
);
const SYNONYMS = new Map(Object.entries({ k: "k_0", no_off: "no_uoff" }));
/** These are about heights, or about the string itself. */
const WITHOUT_EFFECT = [
  "no_defs",
  "wktext",
  "type",
  "title",
  "vunits",
  "vto_meter",
  "geoidgrids",
  "geoid_crs",
  "over",
];
const FLAGS = new Set(["south", "no_uoff", "no_rot", "hyperbolic", ...SPHERE_FLAGS]);
const ANGLE = /^(lat_|lon_|lonc$|alpha$|gamma$|azi$)/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DEGREES_MINUTES_SECONDS = /^([+-]?)([\d.]+)(?:[d°](?:([\d.]+)(?:'(?:([\d.]+)"?)?)?)?)?([nsew]?)$/i;

export function isProjString(text: string): boolean {
  return /^\+|^(proj|init)=/i.test(text);
}

/** The grid files that a string names, for its reader to fetch. */
export function gridNamesIn(text: string): string[] {
  return gridList(wordsOf(text).get("nadgrids")).filter((name) => name !== "null");
}

export function readProjString(text: string, grids: ReadonlyMap<string, Grid> = new Map()): Definition {
  const words = wordsOf(text);
  for (const name of WITHOUT_EFFECT) words.delete(name);
  const init = take(words, "init");
  if (init !== undefined) return amendedSystem(init, words, grids);

  const method = take(words, "proj");
  if (!method) throw new DefinitionFault("it names no projection", "Add one, such as +proj=tmerc");
  const isGeographic = /^(longlat|latlong|lonlat|latlon)$/.test(method);
  const datum = datumOf(words, grids);
  const meridian = take(words, "pm") ?? "0";
  const axes = take(words, "axis") ?? "enu";
  const common = {
    datum,
    primeMeridianDeg: angleDeg("pm", PRIME_MERIDIANS.get(meridian.toLowerCase()) ?? meridian),
    axes: checkedAxes(axes.replace(/[ud]$/, "")),
  };
  if (!isGeographic) return { ...common, unitSize: unitOf(words), projection: projectionOf(method, words) };
  if (/^(degrees?|m)$/.test(words.get("units") ?? "")) words.delete("units");
  refuseRest(words, "longitude and latitude");
  return { ...common, unitSize: 1 };
}

function wordsOf(text: string): Words {
  const words: Words = new Map();
  // proj4js's own definitions have a title with spaces in it.
  const tokens = text
    .replace(/\+title=[^+]*/, "")
    .split(/\s+/)
    .join(" ")
    .replace(/ ?([=,]) ?/g, "$1")
    .split(" ");
  for (const token of tokens.filter((candidate) => candidate !== "" && candidate !== "+")) {
    const [written = "", ...rest] = token.replace(/^\+/, "").split("=");
    const name = SYNONYMS.get(written.toLowerCase()) ?? written.toLowerCase();
    const value = rest.join("=");
    if ((words.get(name) ?? value) !== value)
      throw new DefinitionFault(`${quote(`+${name}`)} is given twice`, "Remove one");
    words.set(name, value);
  }
  return words;
}

function take(words: Words, name: string): string | undefined {
  const value = words.get(name);
  words.delete(name);
  return value;
}

function takeNumber(words: Words, name: string): number | undefined {
  const text = take(words, name);
  return text === undefined ? undefined : numberOf(name, text);
}

function refuseRest(words: Words, what: string): void {
  const [name] = words.keys();
  if (name !== undefined)
    throw new DefinitionFault(`${quote(`+${name}`)} does not go with ${what}`, "Remove it");
}

function numberOf(name: string, text: string): number {
  if (NUMBER.test(text) && Math.abs(Number(text)) < 1e15) return Number(text);
  throw new DefinitionFault(`${quote(`+${name}=${text}`)} is not a number`, "Write one such as 0.9996");
}

function angleDeg(name: string, text: string): number {
  if (NUMBER.test(text)) return numberOf(name, text);
  if (/r$/i.test(text) && NUMBER.test(text.slice(0, -1)))
    return numberOf(name, text.slice(0, -1)) / RADIANS_PER_DEGREE;
  const [, sign, degrees, minutes = 0, seconds = 0, side = ""] = DEGREES_MINUTES_SECONDS.exec(text) ?? [];
  const size = Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600;
  if (size <= 360) return sign === "-" || /[sw]/i.test(side) ? -size : size;
  throw new DefinitionFault(
    `${quote(`+${name}=${text}`)} is not an angle`,
    `Write one such as -7.5 or 7d30'W`,
  );
}

/** As in PROJ, +init gives a listed system east first. */
function amendedSystem(code: string, words: Words, grids: ReadonlyMap<string, Grid>): Definition {
  const name = parseCodeName(code);
  const system = name && systemNamed(name);
  if (!system)
    throw new DefinitionFault(`${quote(code)} is not a known code`, "Write one such as +init=epsg:2056");
  const shift = shiftOf(words, system.datum.ellipsoid, grids) ?? system.datum.shift;
  const unitSize = system.projection && words.has("units") ? unitOf(words) : system.unitSize;
  refuseRest(words, "+init");
  const listed = withAxisOrder({ ...system, datum: { ...system.datum, shift } }, false);
  const isListedUnit = Math.abs(unitSize / system.unitSize - 1) < 1e-12;
  return isListedUnit ? listed : { ...listed, unitSize, code: undefined, codeAxes: undefined };
}

function projectionOf(written: string, words: Words): Projection {
  const method = written === "etmerc" ? "tmerc" : written;
  methodNamed(method);
  const valueOf = (name: string, text: string): number => {
    if (FLAGS.has(name) && text === "") return 1;
    if (name === "sweep" && /^[xy]$/.test(text)) return Number(text === "x");
    if (FLAGS.has(name) || name === "sweep")
      throw new DefinitionFault(
        `+${name} cannot be ${quote(text)}`,
        `Write +${name}${name === "sweep" ? "=x" : " alone"}`,
      );
    // A word with no value is left for the method to refuse by name.
    if (text === "" && !methodNamed(method).takes.includes(name) && !/^(lon|x|y)_0$/.test(name)) return NaN;
    return ANGLE.test(name) ? angleDeg(name, text) : numberOf(name, text);
  };
  return checkedProjection(
    method,
    Object.fromEntries([...words].map(([name, text]) => [name, valueOf(name, text)])),
  );
}

function unitOf(words: Words): number {
  const name = take(words, "units");
  const named = METRES_PER_UNIT.get(name ?? "m");
  if (named === undefined)
    throw new DefinitionFault(
      `the unit ${quote(name)} is not known`,
      `Use +to_meter, or one of ${[...METRES_PER_UNIT.keys()].join(", ")}`,
    );
  const fraction = take(words, "to_meter");
  if (fraction === undefined) return named;
  const [above = "", ...below] = fraction.split("/");
  const metres = below.reduce(
    (size, divisor) => size / numberOf("to_meter", divisor),
    numberOf("to_meter", above),
  );
  if (!(metres > 0 && metres < Infinity))
    throw new DefinitionFault(`a unit cannot be ${metres} m`, "Give a +to_meter above 0");
  if (name !== undefined && Math.abs(metres / named - 1) > 1e-7)
    throw new DefinitionFault("+units and +to_meter disagree", "Remove one");
  return metres;
}

function datumOf(words: Words, grids: ReadonlyMap<string, Grid>): Datum {
  const name = take(words, "datum");
  const named = name === undefined || name === "none" ? undefined : datumNamed(name);
  const ellipsoid = ellipsoidOf(words, named?.ellipsoid);
  const shift = shiftOf(words, ellipsoid, grids);
  if (named && isSameEllipsoid(named.ellipsoid, ellipsoid)) {
    if (!shift) return named;
    if (named !== WGS84_DATUM) return { ...named, shift };
  }
  // Definitions of spherical world maps often say +datum=WGS84, and mean that latitudes carry over.
  if (named && !shift) {
    if (named.shift.kind === "none" && ellipsoid.flattening === 0)
      return unlistedDatum(ellipsoid, named.shift);
    throw new DefinitionFault(
      `the ellipsoid is not that of the datum ${quote(name)}`,
      "Remove one of the two",
    );
  }
  return unlistedDatum(ellipsoid, shift);
}

function datumNamed(name: string): Datum {
  if (name.toLowerCase() === "wgs84") return WGS84_DATUM;
  const number = DATUM_CODES.get(name.toLowerCase());
  const system = number ? listedSystem(`EPSG:${number}`) : systemOnDatum(name);
  if (system) return system.datum;
  throw new DefinitionFault(`the datum ${quote(name)} is not known`, "Give +ellps and +towgs84 in its place");
}

function ellipsoidOf(words: Words, ofDatum = WGS84): Ellipsoid {
  const name = take(words, "ellps");
  const named = name === undefined ? ofDatum : name === "WGS84" ? WGS84 : listedEllipsoid(name);
  if (!named)
    throw new DefinitionFault(
      `the ellipsoid ${quote(name)} is not known`,
      "Use a name of PROJ's, such as GRS80, or give +a and +rf",
    );
  const [r, a, b, rf, f, es, e] = ["r", "a", "b", "rf", "f", "es", "e"].map((key) => takeNumber(words, key));
  const radiusM = r ?? a ?? named.equatorialRadiusM;
  const eccentricitySquared = es ?? (e === undefined ? undefined : e * e);
  const isShapeGiven = [r, b, rf, f, eccentricitySquared].some((value) => value !== undefined);
  if (name !== undefined && !isShapeGiven && radiusM !== named.equatorialRadiusM)
    throw new DefinitionFault("+ellps and +a disagree", "Remove one, or give +rf too");
  let flattening = a !== undefined && name === undefined ? 0 : named.flattening;
  if (r !== undefined) flattening = 0;
  else if (rf !== undefined) flattening = 1 / rf;
  else if (f !== undefined) flattening = f;
  else if (eccentricitySquared !== undefined) flattening = 1 - Math.sqrt(1 - eccentricitySquared);
  else if (b !== undefined) flattening = 1 - b / radiusM;
  return checkedEllipsoid(radiusM, flattening);
}

function gridList(text: string | undefined): string[] {
  return text?.split(",").map((name) => name.replace(/^@/, "")) ?? [];
}

/** As in PROJ, grids win over +towgs84. */
function shiftOf(words: Words, ellipsoid: Ellipsoid, grids: ReadonlyMap<string, Grid>): Shift | undefined {
  const values = take(words, "towgs84")
    ?.split(",")
    .map((text) => (NUMBER.test(text) ? Number(text) : NaN));
  const helmert = values && helmertOf(values, ellipsoid);
  const names = gridList(take(words, "nadgrids"));
  if (names.length === 0) return helmert;
  const isNoneOutside = names.includes("null");
  const found = names.slice(0, isNoneOutside ? names.indexOf("null") : undefined).map((name) => {
    const grid = grids.get(name);
    if (grid) return grid;
    throw new DefinitionFault(
      `the grid ${quote(name)} is not at hand`,
      "Put it in the app's folder, and define the system by a PROJ string under projections in config.yaml",
    );
  });
  return found.length > 0 ? { kind: "grids", grids: found, isNoneOutside } : { kind: "none" };
}
