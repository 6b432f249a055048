// A definition as WKT 1, the version that PDF viewers and older GIS programs read.
import { RADIANS_PER_DEGREE } from "../../units.js";
import { WGS84_DATUM, type Datum, type Definition, type Projection } from "./definition.js";
import { wktMethodOf } from "./wkt-methods.js";

const LONGEST_NAME = 120;
/** Higher numbers are Esri's, even where a client calls them EPSG's. */
const HIGHEST_EPSG_CODE = 32766;
const DEGREE_UNIT = `UNIT["degree",${RADIANS_PER_DEGREE}]`;

/** In Esri's words, since OGC's WKT 1 has none for an ellipsoid's latitudes on a sphere. */
export const WEB_MERCATOR_WKT =
  'PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",' +
  'SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],' +
  'PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],' +
  'PARAMETER["Central_Meridian",0.0],PARAMETER["Standard_Parallel_1",0.0],' +
  'PARAMETER["Auxiliary_Sphere_Type",0.0],UNIT["Meter",1.0]]';

export function epsgNumberOf(code: string | undefined): number | undefined {
  const number = Number(/^EPSG:(\d+)$/.exec(code ?? "")?.[1]);
  return number <= HIGHEST_EPSG_CODE ? number : undefined;
}

/** The same places, with angles in degrees from Greenwich. A projected system keeps its coordinates. */
export function fromGreenwich(definition: Definition): Definition {
  const { projection, primeMeridianDeg, unitSize, datum } = definition;
  if (primeMeridianDeg === 0 && (projection || unitSize === 1)) return definition;
  // A reader that knew the datum by name would bring its meridian back.
  const moved = { ...definition, code: undefined, primeMeridianDeg: 0, datum: unnamed(datum) };
  if (!projection) return { ...moved, unitSize: 1 };
  const { method, parameters } = projection;
  const longitudes = method !== "omerc" ? ["lon_0"] : "lonc" in parameters ? ["lonc"] : ["lon_1", "lon_2"];
  const shifted = longitudes.map((name) => [name, (parameters[name] ?? 0) + primeMeridianDeg] as const);
  return { ...moved, projection: { method, parameters: { ...parameters, ...Object.fromEntries(shifted) } } };
}

function unnamed(datum: Datum): Datum {
  return { ...datum, name: "unknown", identity: "unknown", geographic: undefined };
}

export function isWgs84({ identity, shift }: Datum): boolean {
  return identity === WGS84_DATUM.identity && shift.kind === "none";
}

/** Undefined where none is needed, none is known, or it is a grid. */
export function toWgs84Of(datum: Datum): readonly number[] | undefined {
  const { shift } = datum;
  if (shift.kind === "helmert") return shift.parameters;
  return shift.kind === "none" && !isWgs84(datum) ? [0, 0, 0, 0, 0, 0, 0] : undefined;
}

/** Of a definition that is `fromGreenwich`. */
export function writeWkt(definition: Definition): string {
  const { projection, unitSize, axes, datum } = definition;
  const epsgCode = epsgNumberOf(definition.code);
  const authority = epsgCode ? [`AUTHORITY["EPSG","${epsgCode}"]`] : [];
  // For a listed system, the reader's own tables give the best shift.
  const base = baseOf(datum, epsgCode ? undefined : toWgs84Of(datum));
  const baseName = isWgs84(datum) ? "WGS 84" : datum.name;
  if (!projection) return node("GEOGCS", definition.name ?? baseName, ...base, ...authority);

  const method = wktMethodOf(projection);
  const { x_0: eastingM = 0, y_0: northingM = 0 } = projection.parameters;
  const origin = { false_easting: eastingM / unitSize, false_northing: northingM / unitSize };
  const parameters = method ? Object.entries({ ...method.parameters, ...origin }) : [];
  return node(
    "PROJCS",
    definition.name ?? method?.name ?? projection.method,
    node("GEOGCS", baseName, ...base),
    node("PROJECTION", method?.name ?? "custom_proj4"),
    ...parameters.map(([name, value]) => node("PARAMETER", name, value)),
    node("UNIT", unitSize === 1 ? "metre" : "unit", unitSize),
    ...AXES_BY_ORDER[axes],
    ...(method ? [] : [`EXTENSION["PROJ4","${projStringOf(projection, definition)}"]`]),
    ...authority,
  );
}

const [EAST, NORTH] = ['AXIS["Easting",EAST]', 'AXIS["Northing",NORTH]'];
const [WEST, SOUTH] = ['AXIS["Westing",WEST]', 'AXIS["Southing",SOUTH]'];
/** GIS programs put east first whatever the authority says, but leave south and west as they come. */
const AXES_BY_ORDER = { en: [EAST, NORTH], ne: [EAST, NORTH], ws: [WEST, SOUTH], sw: [SOUTH, WEST] };

function baseOf(datum: Datum, toWgs84: readonly number[] | undefined): string[] {
  const { equatorialRadiusM, flattening } = datum.ellipsoid;
  const inverseFlattening = flattening && Number((1 / flattening).toPrecision(14));
  return [
    node(
      "DATUM",
      isWgs84(datum) ? "WGS_1984" : datum.name,
      node("SPHEROID", isWgs84(datum) ? "WGS 84" : "unknown", equatorialRadiusM, inverseFlattening),
      ...(toWgs84 ? [`TOWGS84[${toWgs84.join(",")}]`] : []),
    ),
    node("PRIMEM", "Greenwich", 0),
    DEGREE_UNIT,
  ];
}

/** GDAL's way to say what WKT 1 cannot. */
function projStringOf({ method, parameters }: Projection, { datum, unitSize, axes }: Definition): string {
  const { equatorialRadiusM, flattening } = datum.ellipsoid;
  const { sphere, ...others } = parameters;
  const toWgs84 = toWgs84Of(datum);
  return [
    `+proj=${method}`,
    ...Object.entries(others).map(([name, value]) => FLAG_WORDS[name] ?? `+${name}=${value}`),
    isWgs84(datum) ? "+datum=WGS84" : `+a=${equatorialRadiusM} +f=${flattening}`,
    ...(sphere ? ["+f=0"] : []),
    ...(toWgs84 ? [`+towgs84=${toWgs84.join(",")}`] : []),
    ...(axes.includes("w") ? [`+axis=${axes}u`] : []),
    `+to_meter=${unitSize} +wktext +no_defs`,
  ].join(" ");
}

const FLAG_WORDS: Readonly<Partial<Record<string, string>>> = {
  r_a: "+R_A",
  sweep: "+sweep=x",
  hyperbolic: "+hyperbolic",
  no_uoff: "+no_uoff",
  no_rot: "+no_rot",
};

function node(keyword: string, name: string, ...items: (string | number)[]): string {
  return `${keyword}[${[`"${asciiName(name)}"`, ...items].join(",")}]`;
}

/** A name may be a user's. A quote would end it in WKT, and a bar in GeoTIFF. */
export function asciiName(name: string): string {
  const unaccented = name.slice(0, LONGEST_NAME).normalize("NFD").replace(/\p{M}/gu, "");
  return unaccented.replace(/[^ -~]|["|\\]/g, "_");
}
