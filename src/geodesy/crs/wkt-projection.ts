// From the names that EPSG, GDAL and Esri give to methods and parameters, to PROJ's.
import { quote } from "../../quoting.js";
import { DefinitionFault, type Projection } from "./definition.js";
import { checkedProjection } from "./methods.js";

type Parameters = Partial<Record<string, number>>;

/** Names are in small letters and digits alone. */
const METHOD_NAMES = byName({
  aea: "albers albersequalarea albersconicequalarea",
  aeqd: "azimuthalequidistant modifiedazimuthalequidistant",
  bonne: "bonne",
  cass: "cassini cassinisoldner hyperboliccassinisoldner",
  cea: "behrmann cylindricalequalarea lambertcylindricalequalarea lambertcylindricalequalareaspherical",
  col_urban: "colombiaurban igacplanocartesiano",
  eck6: "eckertvi",
  eqc: "equidistantcylindrical equidistantcylindricalspherical equirectangular platecarree",
  eqdc: "equidistantconic",
  eqearth: "equalearth",
  geos: "geostationarysatellite geostationarysatellitesweepx geostationarysatellitesweepy",
  gnom: "gnomonic",
  krovak: "krovak krovaknorthorientated",
  labrd: "labordeobliquemercator",
  laea: "lambertazimuthalequalarea lambertazimuthalequalareaspherical",
  lcc: `lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp lambertconicconformal1sp
    lambertconicconformal2sp lambertconicconformal2spmichigan`,
  merc: "mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb mercator1spspherical mercatorspherical",
  mill: "millercylindrical",
  moll: "mollweide",
  nzmg: "newzealandmapgrid",
  omerc: `hotineobliquemercator hotineobliquemercatorvarianta hotineobliquemercatorvariantb obliquemercator
    hotineobliquemercatorazimuthcenter hotineobliquemercatorazimuthnaturalorigin
    rectifiedskeworthomorphiccenter rectifiedskeworthomorphicnaturalorigin`,
  ortho: "orthographic orthographicspherical",
  poly: "polyconic americanpolyconic",
  robin: "robinson",
  sinu: "sinusoidal",
  somerc: "swissobliquecylindrical",
  stere: `stereographic polarstereographic polarstereographicvarianta polarstereographicvariantb
    stereographicnorthpole stereographicsouthpole`,
  sterea: "obliquestereographic doublestereographic",
  tmerc: "transversemercator transversemercatorsouthorientated transversemercatorcomplex gausskruger",
  vandg: "vandergrinten vandergrinteni",
  webmerc: "popularvisualisationpseudomercator mercatorauxiliarysphere",
});

const PARAMETER_NAMES = byName({
  lat_0:
    "latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeoffalseorigin latitudeofprojectioncentre",
  lon_0: `centralmeridian longitudeoforigin longitudeofcenter longitudeofnaturalorigin longitudeoffalseorigin
    longitudeofprojectioncentre`,
  lat_1: "standardparallel1 latitudeof1ststandardparallel latitudeofstandardparallel",
  lat_2: "standardparallel2 latitudeof2ndstandardparallel",
  lat_pseudo: "pseudostandardparallel1 latitudeofpseudostandardparallel",
  alpha: "azimuth azimuthofinitialline azimuthatprojectioncentre colatitudeofconeaxis",
  gamma: "rectifiedgridangle anglefromrectifiedtoskewgrid xyplanerotation",
  k_0: `scalefactor scalefactoratnaturalorigin scalefactoroninitialline scalefactoratprojectioncentre
    scalefactoronpseudostandardparallel ellipsoidscalingfactor`,
  x_0: "falseeasting eastingatfalseorigin eastingatprojectioncentre",
  y_0: "falsenorthing northingatfalseorigin northingatprojectioncentre",
  h: "height satelliteheight projectionplaneoriginheight",
  x_scale: "xscale",
  y_scale: "yscale",
  sphere_type: "auxiliaryspheretype",
  semi_major: "semimajor",
  semi_minor: "semiminor",
});

const FROM_NATURAL_ORIGIN = /^hotineobliquemercator(varianta)?$|naturalorigin$/;

export interface WktParameter {
  readonly name: string;
  /** Its value in degrees, metres or ones, once it is known which. */
  valueAs(quantity: "angle" | "length" | "ratio"): number;
}

export interface WktProjection {
  readonly projection: Projection;
  /** The method's own axes, for WKT that states none. */
  readonly axes: "en" | "ws" | "sw";
  /** GeoTools may give the projection a sphere of its own. */
  readonly semiAxesM: readonly [major?: number, minor?: number];
  readonly needsSphere: boolean;
}

export function wktProjection(written: string, given: readonly WktParameter[]): WktProjection {
  const name = squeezed(written);
  const method = METHOD_NAMES.get(name);
  if (!method)
    throw new DefinitionFault(
      `the method ${quote(written)} is not supported`,
      "See docs/coordinate-systems.md for those that are",
    );
  const all: Parameters = {};
  for (const parameter of given) {
    const key = PARAMETER_NAMES.get(squeezed(parameter.name));
    if (!key)
      throw new DefinitionFault(`the parameter ${quote(parameter.name)} is not supported`, "Remove it");
    const isLength = /^(x_0|y_0|h|semi_.*)$/.test(key);
    all[key] = parameter.valueAs(
      isLength ? "length" : /^(lat|lon|alpha|gamma)/.test(key) ? "angle" : "ratio",
    );
  }
  const { semi_major, semi_minor, ...parameters } = all;
  // Esri's Orthographic is on a sphere. Only its name for the centre tells it from GDAL's.
  const hasEsriCentre = given.some((parameter) => squeezed(parameter.name) === "longitudeofcenter");
  if (method === "ortho" && (hasEsriCentre || name.endsWith("spherical"))) parameters.sphere = 1;
  const isSouthWest = name === "krovak" && parameters.x_scale !== -1;
  return {
    projection: checkedProjection(...inProjTerms(method, name, parameters)),
    axes: name.endsWith("southorientated") ? "ws" : isSouthWest ? "sw" : "en",
    semiAxesM: [semi_major, semi_minor],
    needsSphere: name.endsWith("spherical") && method !== "eqc" && method !== "ortho",
  };
}

function inProjTerms(method: string, name: string, given: Parameters): [method: string, Parameters] {
  const without = (...keys: string[]): Parameters =>
    Object.fromEntries(Object.entries(given).filter(([key]) => !keys.includes(key)));
  const renamed = (from: string, to: string): Parameters =>
    given[from] === undefined ? given : { ...without(from), [to]: given[from] };
  const refuseUnless = (isUsual: boolean): void => {
    if (!isUsual)
      throw new DefinitionFault(`this variant of ${method} is not supported`, "Use its usual parameters");
  };
  const { lat_0 = 0, lat_1, alpha = NaN, gamma = alpha, x_0 = 0, y_0 = 0 } = given;

  switch (method) {
    case "merc":
    case "cea":
    case "eqc":
      return [method, { ...(name === "behrmann" && { lat_ts: 30 }), ...renamed("lat_1", "lat_ts") }];
    case "webmerc":
      refuseUnless(!given.sphere_type && !lat_1);
      return [method, without("sphere_type", "lat_1")];
    case "lcc":
      return [method, { lat_1: lat_0, lat_2: lat_1 ?? lat_0, ...given }];
    case "bonne":
      return [method, renamed("lat_0", "lat_1")];
    case "cass":
      return [method, name.startsWith("hyperbolic") ? { ...given, hyperbolic: 1 } : given];
    case "col_urban":
      return [method, renamed("h", "h_0")];
    case "labrd":
      return [method, renamed("alpha", "azi")];
    case "geos":
      return [method, name.endsWith("sweepx") ? { ...given, sweep: 1 } : given];
    case "tmerc":
      // A false westing and southing.
      return [method, name.endsWith("southorientated") ? { ...given, x_0: -x_0, y_0: -y_0 } : given];
    case "stere": {
      if (!name.includes("pol")) return [method, given];
      const trueLatitudeDeg = lat_1 ?? lat_0;
      return [
        method,
        { ...without("lat_1"), lat_0: trueLatitudeDeg < 0 ? -90 : 90, lat_ts: trueLatitudeDeg },
      ];
    }
    case "omerc": {
      if (FROM_NATURAL_ORIGIN.test(name)) return [method, { ...renamed("lon_0", "lonc"), no_uoff: 1 }];
      // As in PROJ, a centre line that runs due east is the Swiss projection.
      const isSwiss = Math.abs(alpha - 90) < 1e-4 && Math.abs(gamma - 90) < 1e-4;
      return isSwiss ? ["somerc", without("alpha", "gamma")] : [method, renamed("lon_0", "lonc")];
    }
    case "krovak": {
      const { x_scale = 1, y_scale = 1, gamma: turnDeg = 0, lat_pseudo = 78.5 } = given;
      const isTurnUsual = (x_scale === 1 && turnDeg === 0) || (x_scale === -1 && turnDeg === 90);
      refuseUnless(isTurnUsual && y_scale === 1 && Math.abs(lat_pseudo - 78.5) < 1e-9 && !x_0 && !y_0);
      return [method, without("x_scale", "y_scale", "gamma", "lat_pseudo")];
    }
    default:
      return [method, given];
  }
}

export function squeezed(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}

function byName(namesByKey: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(
    Object.entries(namesByKey).flatMap(([key, names]) =>
      names.split(/\s+/).map((name) => [name, key] as const),
    ),
  );
}
