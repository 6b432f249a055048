// The coordinate system that a GeoTIFF names, or spells out (OGC GeoTIFF 1.1).
import { WGS84, type Crs, type Ellipsoid } from "../../geodesy/crs.js";
import { RADIANS_PER_DEGREE } from "../../units.js";

export type GeoKeys = Readonly<Partial<Record<string, unknown>>>;

export interface FileCrs {
  readonly crs: Crs;
  /** Not 1 where a file gives an EPSG system another unit. */
  readonly crsUnitsPerFileUnit: number;
}

/** Why the keys give no system, as a clause. */
export class UnusableGeoKeys extends Error {}

type Find = (name: string) => Crs;

const USER_DEFINED = 32767;
const GEOGRAPHIC_MODEL = 2;
const METRES_BY_UNIT = new Map([
  [9001, 1],
  [9002, 0.3048],
  [9003, 1200 / 3937],
  [9030, 1852],
  [9036, 1000],
]);
const DEGREES_BY_UNIT = new Map([
  [9101, 1 / RADIANS_PER_DEGREE],
  [9102, 1],
  [9105, 0.9],
  [9122, 1],
]);

/** Each with the PROJ terms that it takes, besides the false easting and northing. */
const METHODS = new Map<number, readonly [proj: string, ...terms: Term[]]>([
  [1, ["tmerc", "lat_0", "lon_0", "k_0"]],
  [3, ["omerc +no_uoff", "lat_0", "lonc", "alpha", "gamma", "k_0"]],
  [7, ["merc", "lon_0", "lat_ts", "k_0"]],
  [8, ["lcc", "lat_0", "lon_0", "lat_1", "lat_2"]],
  [9, ["lcc", "lat_0", "lon_0", "lat_1", "k_0"]],
  [10, ["laea", "lat_0", "lon_0"]],
  [11, ["aea", "lat_0", "lon_0", "lat_1", "lat_2"]],
  [12, ["aeqd", "lat_0", "lon_0"]],
  [13, ["eqdc", "lat_0", "lon_0", "lat_1", "lat_2"]],
  [14, ["stere", "lat_0", "lon_0", "k_0"]],
  [15, ["stere", "lat_0", "lon_0", "lat_ts", "k_0"]],
  [16, ["sterea", "lat_0", "lon_0", "k_0"]],
  [17, ["eqc", "lat_0", "lon_0", "lat_ts"]],
  [18, ["cass", "lat_0", "lon_0"]],
  [19, ["gnom", "lat_0", "lon_0"]],
  [20, ["mill", "lon_0"]],
  [21, ["ortho", "lat_0", "lon_0"]],
  [22, ["poly", "lat_0", "lon_0"]],
  [23, ["robin", "lon_0"]],
  [24, ["sinu", "lon_0"]],
  [26, ["nzmg", "lat_0", "lon_0"]],
  [28, ["cea", "lon_0", "lat_ts"]],
  [9815, ["omerc", "lat_0", "lonc", "alpha", "gamma", "k_0"]],
]);
const POLAR_STEREOGRAPHIC = 15;

type Term = "lat_0" | "lon_0" | "lonc" | "lat_1" | "lat_2" | "lat_ts" | "alpha" | "gamma" | "k_0";

export function crsOfGeoKeys(keys: GeoKeys, find: Find): FileCrs {
  const isGeographic = keys.GTModelTypeGeoKey === GEOGRAPHIC_MODEL;
  const code = isGeographic ? undefined : codeOf(keys, "ProjectedCSType");
  if (code) {
    const crs = find(`EPSG:${code}`);
    return {
      crs,
      crsUnitsPerFileUnit: (metresPerUnitOf(keys) ?? crs.metresPerUnit) / crs.metresPerUnit,
    };
  }
  // ArcGIS and GDAL write what the keys cannot hold as WKT.
  const wkt = /ESRI PE String = ([^|]+)/.exec(
    `${String(keys.PCSCitationGeoKey)}|${String(keys.GTCitationGeoKey)}`,
  )?.[1];
  const hasMethod = Boolean(codeOf(keys, "ProjCoordTrans") ?? codeOf(keys, "Projection"));
  if (wkt && !hasMethod) return { crs: find(wkt), crsUnitsPerFileUnit: 1 };
  if (
    !isGeographic &&
    !hasMethod &&
    (keys.GTModelTypeGeoKey !== undefined || !codeOf(keys, "GeographicType"))
  )
    throw new UnusableGeoKeys("names no coordinate system");
  return onDatum(keys, hasMethod && !isGeographic ? projectionTerms(keys) : undefined, find);
}

function numberOf(keys: GeoKeys, ...names: string[]): number | undefined {
  return names.map((name) => keys[`${name}GeoKey`]).find((value) => typeof value === "number");
}

/** An EPSG code, or another of the standard's numbers. */
function codeOf(keys: GeoKeys, name: string): number | undefined {
  const code = numberOf(keys, name);
  return code === USER_DEFINED || code === 0 ? undefined : code;
}

function metresPerUnitOf(keys: GeoKeys): number | undefined {
  return METRES_BY_UNIT.get(codeOf(keys, "ProjLinearUnits") ?? NaN) ?? numberOf(keys, "ProjLinearUnitSize");
}

function projectionTerms(keys: GeoKeys): string {
  const unit = codeOf(keys, "ProjLinearUnits");
  const metres = metresPerUnitOf(keys) ?? (unit ? undefined : 1);
  if (!metres) throw new UnusableGeoKeys(`has a unit, number ${unit}, that is not supported`);
  const [, hemisphere, zone] = /^16([01])(0[1-9]|[1-5]\d|60)$/.exec(String(codeOf(keys, "Projection"))) ?? [];
  if (zone)
    return `+proj=utm +zone=${Number(zone)}${hemisphere === "1" ? " +south" : ""} +to_meter=${metres}`;

  const method = codeOf(keys, "ProjCoordTrans");
  const [proj, ...terms] = METHODS.get(method ?? NaN) ?? [];
  if (!proj)
    throw new UnusableGeoKeys(
      `has a projection, number ${method ?? codeOf(keys, "Projection")}, that is not supported`,
    );
  // Writers differ in which of the like keys they use. Their angles are degrees, whatever the unit is.
  const latitude = numberOf(keys, "ProjNatOriginLat", "ProjFalseOriginLat", "ProjCenterLat") ?? 0;
  const longitude =
    numberOf(
      keys,
      "ProjStraightVertPoleLong",
      "ProjNatOriginLong",
      "ProjFalseOriginLong",
      "ProjCenterLong",
    ) ?? 0;
  const parallel = numberOf(keys, "ProjStdParallel1");
  const isPolar = method === POLAR_STEREOGRAPHIC;
  const values: Record<Term, number | undefined> = {
    lat_0: isPolar ? Math.sign(latitude) * 90 : latitude,
    lon_0: longitude,
    lonc: longitude,
    lat_1: parallel ?? latitude,
    lat_2: numberOf(keys, "ProjStdParallel2"),
    lat_ts: isPolar && Math.abs(latitude) !== 90 ? latitude : parallel,
    alpha: numberOf(keys, "ProjAzimuthAngle"),
    gamma: numberOf(keys, "ProjRectifiedGridAngle"),
    k_0: numberOf(keys, "ProjScaleAtNatOrigin", "ProjScaleAtCenter"),
  };
  const [x, y] = ["Easting", "Northing"].map(
    (axis) =>
      metres * (numberOf(keys, `ProjFalse${axis}`, `ProjFalseOrigin${axis}`, `ProjCenter${axis}`) ?? 0),
  );
  const given = terms.filter((term) => values[term] !== undefined).map((term) => `+${term}=${values[term]}`);
  // PROJ, too, takes a Hotine that heads due east for the Swiss projection.
  const name =
    proj === "omerc" && values.alpha === 90 && values.gamma === 90 ? `somerc +lon_0=${longitude}` : proj;
  const kept = name === proj ? given : given.filter((term) => /^\+(lat_0|k_0)=/.test(term));
  return `+proj=${name} ${kept.join(" ")} +x_0=${x} +y_0=${y} +to_meter=${metres}`;
}

/** Without a projection, the system is geographic. */
function onDatum(keys: GeoKeys, projection: string | undefined, find: Find): FileCrs {
  const shift = keys.GeogTOWGS84GeoKey instanceof Float64Array ? keys.GeogTOWGS84GeoKey : undefined;
  const datum = codeOf(keys, "GeogGeodeticDatum") ?? 0;
  const meridianDeg = numberOf(keys, "GeogPrimeMeridianLong") ?? 0;
  // EPSG's older datums are numbered 2000 above their geographic systems.
  const code =
    codeOf(keys, "GeographicType") ??
    (datum > 6100 && datum < 6800 && !meridianDeg ? datum - 2000 : undefined);
  const ownEllipsoid = ellipsoidOf(keys);
  if (code && !(shift && ownEllipsoid)) {
    const base = find(`EPSG:${code}`);
    const crs = projection
      ? projectedOver(base, find(`${projection} ${ellipsoidTerms(base.ellipsoid)}`))
      : base;
    return { crs, crsUnitsPerFileUnit: 1 };
  }

  if (!ownEllipsoid) throw new UnusableGeoKeys("gives its coordinate system no ellipsoid");
  const degreesPerUnit = DEGREES_BY_UNIT.get(codeOf(keys, "GeogAngularUnits") ?? 9102);
  if (!degreesPerUnit) throw new UnusableGeoKeys("has a unit of angle that is not supported");
  const terms = [
    projection ?? "+proj=longlat",
    ellipsoidTerms(ownEllipsoid),
    ...(shift ? [`+towgs84=${shift.join(",")}`] : []),
    ...(meridianDeg ? [`+pm=${meridianDeg * degreesPerUnit}`] : []),
  ];
  return {
    crs: find(terms.join(" ")),
    crsUnitsPerFileUnit: projection ? 1 : degreesPerUnit,
  };
}

function ellipsoidOf(keys: GeoKeys): Ellipsoid | undefined {
  const equatorialRadiusM = numberOf(keys, "GeogSemiMajorAxis");
  // WGS 84, and GRS 80, which is a tenth of a millimetre from it.
  if (!equatorialRadiusM)
    return [7030, 7019].includes(codeOf(keys, "GeogEllipsoid") ?? 0) ? WGS84 : undefined;
  const inverseFlattening = numberOf(keys, "GeogInvFlattening");
  const polarRadiusM = numberOf(keys, "GeogSemiMinorAxis") ?? equatorialRadiusM;
  return {
    equatorialRadiusM,
    flattening: inverseFlattening ? 1 / inverseFlattening : 1 - polarRadiusM / equatorialRadiusM,
  };
}

function ellipsoidTerms({ equatorialRadiusM, flattening }: Ellipsoid): string {
  return `+a=${equatorialRadiusM} ${flattening === 0 ? `+b=${equatorialRadiusM}` : `+rf=${1 / flattening}`}`;
}

/** `plane` has no datum, so its longitudes and latitudes are those of `base`. */
function projectedOver(base: Crs, plane: Crs): Crs {
  const unitsPerDegree = (base.worldWidth ?? 360) / 360;
  const toBase = (points: Float64Array): Float64Array =>
    plane.toLonLat(points).map((degrees) => degrees * unitsPerDegree);
  const fromBase = (points: Float64Array): Float64Array =>
    plane.fromLonLat(points.map((angle) => angle / unitsPerDegree));
  const { datum } = base;
  return {
    ...plane,
    identity: `${plane.identity} on ${base.identity}`,
    datum: datum && {
      ...datum,
      toDegrees: (points) => datum.toDegrees(toBase(points)),
      fromDegrees: (points) => fromBase(datum.fromDegrees(points)),
    },
    geographic: () => base.geographic(),
    toLonLat: (points) => base.toLonLat(toBase(points)),
    fromLonLat: (points) => fromBase(base.fromLonLat(points)),
  };
}
