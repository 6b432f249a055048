// The keys by which a GeoTIFF names a coordinate system, or spells it out (OGC GeoTIFF 1.1).
import type { GeoKey } from "../../drawing/georeference.js";
import type { Datum, Definition } from "../../geodesy/crs/definition.js";
import { wktMethodOf } from "../../geodesy/crs/wkt-methods.js";
import { asciiName, isWgs84, toWgs84Of, writeWkt } from "../../geodesy/crs/write-wkt.js";

const KEY = {
  modelType: 1024,
  citation: 1026,
  geographicType: 2048,
  datum: 2050,
  angularUnits: 2054,
  ellipsoid: 2056,
  semiMajorAxis: 2057,
  semiMinorAxis: 2058,
  toWgs84: 2062,
  projectedType: 3072,
  projectedCitation: 3073,
  projection: 3074,
  method: 3075,
  linearUnits: 3076,
  linearUnitSize: 3077,
};
const [PROJECTED, GEOGRAPHIC, USER_DEFINED] = [1, 2, 32767];
const [METRE, DEGREE, WGS84_CODE] = [9001, 9102, 4326];

/** The keys of parameters, by their names in WKT. */
const USUAL_KEYS: Readonly<Record<string, number>> = {
  standard_parallel_1: 3078,
  standard_parallel_2: 3079,
  central_meridian: 3080,
  latitude_of_origin: 3081,
  false_easting: 3082,
  false_northing: 3083,
  longitude_of_center: 3088,
  latitude_of_center: 3089,
  scale_factor: 3092,
  azimuth: 3094,
  rectified_grid_angle: 3096,
};
const AT_NATURAL_ORIGIN = { longitude_of_center: 3080, latitude_of_center: 3081 };
const AT_CENTRE = { central_meridian: 3088, latitude_of_origin: 3089 };
const AT_FALSE_ORIGIN = {
  central_meridian: 3084,
  latitude_of_origin: 3085,
  false_easting: 3086,
  false_northing: 3087,
};

/** By their names in WKT, each with the keys in which it departs from the usual. */
const METHODS: Readonly<Partial<Record<string, readonly [code: number, keys?: typeof USUAL_KEYS]>>> = {
  Transverse_Mercator: [1],
  Hotine_Oblique_Mercator: [3, { scale_factor: 3093 }],
  Mercator_1SP: [7],
  Mercator_2SP: [7],
  Lambert_Conformal_Conic_2SP: [8, AT_FALSE_ORIGIN],
  Lambert_Conformal_Conic_1SP: [9],
  Lambert_Azimuthal_Equal_Area: [10],
  Albers_Conic_Equal_Area: [11, AT_NATURAL_ORIGIN],
  Azimuthal_Equidistant: [12],
  Equidistant_Conic: [13, AT_NATURAL_ORIGIN],
  Stereographic: [14, AT_CENTRE],
  Polar_Stereographic: [15, { central_meridian: 3095 }],
  Oblique_Stereographic: [16],
  Equirectangular: [17, AT_CENTRE],
  Cassini_Soldner: [18],
  Polyconic: [22],
  Robinson: [23],
  Sinusoidal: [24],
  New_Zealand_Map_Grid: [26],
  Cylindrical_Equal_Area: [28],
  Hotine_Oblique_Mercator_Azimuth_Center: [9815, { scale_factor: 3093 }],
};

export function listedGeoKeys(epsgCode: number, isGeographic: boolean): GeoKey[] {
  return [
    [KEY.modelType, isGeographic ? GEOGRAPHIC : PROJECTED],
    [isGeographic ? KEY.geographicType : KEY.projectedType, epsgCode],
  ];
}

/** Of a definition whose angles are degrees from Greenwich. */
export function userDefinedGeoKeys(definition: Definition): GeoKey[] {
  const { projection, datum, unitSize, axes } = definition;
  if (!projection) return [[KEY.modelType, GEOGRAPHIC], ...datumKeys(datum)];
  const method = wktMethodOf(projection);
  const [code, ownKeys] = METHODS[method?.name ?? ""] ?? [];
  if (!method || !code || axes.includes("w")) {
    // As ArcGIS and GDAL write what the keys cannot hold.
    return [
      [KEY.modelType, USER_DEFINED],
      [KEY.projectedCitation, `ESRI PE String = ${writeWkt(definition)}`],
    ];
  }
  const { x_0: eastingM = 0, y_0: northingM = 0 } = projection.parameters;
  const origin = { false_easting: eastingM / unitSize, false_northing: northingM / unitSize };
  const keys = { ...USUAL_KEYS, ...ownKeys };
  return [
    [KEY.modelType, PROJECTED],
    [KEY.citation, asciiName(definition.name ?? method.name)],
    ...datumKeys(datum),
    [KEY.projectedType, USER_DEFINED],
    [KEY.projection, USER_DEFINED],
    [KEY.method, code],
    [KEY.linearUnits, unitSize === 1 ? METRE : USER_DEFINED],
    ...(unitSize === 1 ? [] : [[KEY.linearUnitSize, [unitSize]] as const]),
    ...Object.entries({ ...method.parameters, ...origin }).map(([name, value]): GeoKey => [
      keys[name]!,
      [value],
    ]),
  ];
}

function datumKeys(datum: Datum): GeoKey[] {
  if (isWgs84(datum)) return [[KEY.geographicType, WGS84_CODE]];
  const { equatorialRadiusM, flattening } = datum.ellipsoid;
  const toWgs84 = toWgs84Of(datum);
  return [
    [KEY.geographicType, USER_DEFINED],
    [KEY.datum, USER_DEFINED],
    [KEY.angularUnits, DEGREE],
    [KEY.ellipsoid, USER_DEFINED],
    [KEY.semiMajorAxis, [equatorialRadiusM]],
    [KEY.semiMinorAxis, [equatorialRadiusM * (1 - flattening)]],
    ...(toWgs84 ? [[KEY.toWgs84, toWgs84] as const] : []),
  ];
}
