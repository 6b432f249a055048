// From PROJ's methods and parameters to the names that WKT 1 gives them.
import type { Projection } from "./definition.js";
import { SPHERE_FLAGS } from "./methods.js";

export interface WktMethod {
  readonly name: string;
  /** In degrees or ones. The false easting and northing are not among them. */
  readonly parameters: Readonly<Record<string, number>>;
}

/** Flags that WKT 1 has no words for. */
const UNNAMED_FLAGS = [...SPHERE_FLAGS, "hyperbolic", "no_rot"];
const ON_SPHERE_OF_EQUAL_AREA = ["mill", "vandg"];

/** Undefined where WKT 1 has no name for it that all readers take alike. */
export function wktMethodOf({ method, parameters }: Projection): WktMethod | undefined {
  const isUnnamed = (flag: string): boolean => !(flag === "r_a" && ON_SPHERE_OF_EQUAL_AREA.includes(method));
  if (UNNAMED_FLAGS.filter(isUnnamed).some((flag) => parameters[flag])) return undefined;
  const { lat_0 = 0, lon_0 = 0, lat_1 = 0, lat_2 = 0, lat_ts, k_0 = 1, lonc = 0, alpha, gamma } = parameters;
  const meridian = { central_meridian: lon_0 };
  const origin = { latitude_of_origin: lat_0, ...meridian };
  const scaled = { ...origin, scale_factor: k_0 };
  const centre = { latitude_of_center: lat_0, longitude_of_center: lon_0 };
  const parallel = { standard_parallel_1: lat_ts ?? 0 };
  const parallels = { standard_parallel_1: lat_1, standard_parallel_2: lat_2 };
  const named = (name: string, values: WktMethod["parameters"]): WktMethod => ({ name, parameters: values });
  const hotine = (name: string, longitudeDeg: number, azimuth: number, gridAngleDeg: number): WktMethod =>
    named(name, {
      ...centre,
      longitude_of_center: longitudeDeg,
      azimuth,
      rectified_grid_angle: gridAngleDeg,
      scale_factor: k_0,
    });

  switch (method) {
    case "aea":
      return named("Albers_Conic_Equal_Area", { ...centre, ...parallels });
    case "aeqd":
      return named("Azimuthal_Equidistant", centre);
    case "cass":
      return named("Cassini_Soldner", origin);
    case "cea":
      return named("Cylindrical_Equal_Area", { ...parallel, ...meridian });
    case "eqc":
      return lat_0 ? undefined : named("Equirectangular", { ...parallel, ...meridian });
    case "eqdc":
      return named("Equidistant_Conic", { ...centre, ...parallels });
    case "krovak":
      return named("Krovak", {
        ...centre,
        azimuth: alpha!,
        pseudo_standard_parallel_1: 78.5,
        scale_factor: k_0,
      });
    case "laea":
      return named("Lambert_Azimuthal_Equal_Area", centre);
    case "lcc":
      if (lat_1 === lat_0 && lat_2 === lat_0) return named("Lambert_Conformal_Conic_1SP", scaled);
      return k_0 === 1 ? named("Lambert_Conformal_Conic_2SP", { ...origin, ...parallels }) : undefined;
    case "merc":
      return lat_ts
        ? named("Mercator_2SP", { ...parallel, ...meridian })
        : named("Mercator_1SP", { ...meridian, scale_factor: k_0 });
    case "mill":
      return named("Miller_Cylindrical", { longitude_of_center: lon_0 });
    case "moll":
      return named("Mollweide", meridian);
    case "nzmg":
      return named("New_Zealand_Map_Grid", origin);
    case "omerc": {
      if (alpha === undefined) return undefined;
      const name = `Hotine_Oblique_Mercator${parameters.no_uoff ? "" : "_Azimuth_Center"}`;
      return hotine(name, lonc, alpha, gamma ?? alpha);
    }
    case "poly":
      return named("Polyconic", origin);
    case "robin":
      return named("Robinson", { longitude_of_center: lon_0 });
    case "sinu":
      return named("Sinusoidal", { longitude_of_center: lon_0 });
    case "somerc":
      return hotine("Hotine_Oblique_Mercator_Azimuth_Center", lon_0, 90, 90);
    case "stere":
      return Math.abs(lat_0) === 90
        ? named("Polar_Stereographic", { ...scaled, latitude_of_origin: lat_ts ?? lat_0 })
        : named("Stereographic", scaled);
    case "sterea":
      return named("Oblique_Stereographic", scaled);
    case "tmerc":
      return named("Transverse_Mercator", scaled);
    case "vandg":
      return named("VanDerGrinten", meridian);
    default:
      return undefined;
  }
}
