// Projected systems, with parameters from the EPSG dataset (© IOGP). The tests hold each to PROJ.

export interface ProjectedDefinition {
  readonly proj: string;
  /** EPSG puts the northing first. */
  readonly isNorthFirst?: boolean;
}

const GRS80 = "+ellps=GRS80";
const CH1903 =
  "+proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333 +k_0=1 +ellps=bessel +towgs84=674.374,15.056,405.346";
const MGI = "+ellps=bessel +towgs84=577.326,90.129,463.919,5.137,1.474,5.297,2.4232";
const DHDN = "+ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7";

const eastFirst = (proj: string): ProjectedDefinition => ({ proj });
const northFirst = (proj: string): ProjectedDefinition => ({ proj, isNorthFirst: true });

function transverseMercator(
  latitudeDeg: number,
  longitudeDeg: number,
  scale: number,
  falseEastingM: number,
  falseNorthingM: number,
  datum = GRS80,
): string {
  return `+proj=tmerc +lat_0=${latitudeDeg} +lon_0=${longitudeDeg} +k=${scale} +x_0=${falseEastingM} +y_0=${falseNorthingM} ${datum}`;
}

const SINGLE_SYSTEMS: Readonly<Record<number, ProjectedDefinition>> = {
  2056: eastFirst(`${CH1903} +x_0=2600000 +y_0=1200000`),
  2154: eastFirst(`+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 ${GRS80}`),
  2157: eastFirst(transverseMercator(53.5, -8, 0.99982, 600000, 750000)),
  2169: northFirst(
    transverseMercator(
      49 + 5 / 6,
      6 + 1 / 6,
      1,
      80000,
      100000,
      "+ellps=intl +towgs84=-189.6806,18.3463,-42.7695,-0.33746,-3.09264,2.53861,0.4598",
    ),
  ),
  2180: northFirst(transverseMercator(0, 19, 0.9993, 500000, -5300000)),
  2193: northFirst(transverseMercator(0, 173, 0.9996, 1600000, 10000000)),
  2263: eastFirst(
    `+proj=lcc +lat_0=40.1666666666667 +lon_0=-74 +lat_1=41.0333333333333 +lat_2=40.6666666666667 +x_0=300000 +y_0=0 ${GRS80} +units=us-ft`,
  ),
  3006: northFirst(`+proj=utm +zone=33 ${GRS80}`),
  3031: eastFirst("+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=0 +x_0=0 +y_0=0 +datum=WGS84"),
  3034: northFirst(`+proj=lcc +lat_0=52 +lon_0=10 +lat_1=35 +lat_2=65 +x_0=4000000 +y_0=2800000 ${GRS80}`),
  3035: northFirst(`+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 ${GRS80}`),
  3067: eastFirst(`+proj=utm +zone=35 ${GRS80}`),
  3395: eastFirst("+proj=merc +lon_0=0 +k=1 +x_0=0 +y_0=0 +datum=WGS84"),
  3413: eastFirst("+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +x_0=0 +y_0=0 +datum=WGS84"),
  3577: eastFirst(`+proj=aea +lat_0=0 +lon_0=132 +lat_1=-18 +lat_2=-36 +x_0=0 +y_0=0 ${GRS80}`),
  3763: eastFirst(transverseMercator(39.6682583333333, -8.13310833333333, 1, 0, 0)),
  3812: eastFirst(
    `+proj=lcc +lat_0=50.797815 +lon_0=4.35921583333333 +lat_1=49.8333333333333 +lat_2=51.1666666666667 +x_0=649328 +y_0=665262 ${GRS80}`,
  ),
  3978: eastFirst(`+proj=lcc +lat_0=49 +lon_0=-95 +lat_1=49 +lat_2=77 +x_0=0 +y_0=0 ${GRS80}`),
  5070: eastFirst(`+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +x_0=0 +y_0=0 ${GRS80}`),
  21781: eastFirst(`${CH1903} +x_0=600000 +y_0=200000`),
  27700: eastFirst(
    transverseMercator(
      49,
      -2,
      0.9996012717,
      400000,
      -100000,
      "+ellps=airy +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489",
    ),
  ),
  28992: eastFirst(
    "+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000 +ellps=bessel +towgs84=565.4171,50.3319,465.5524,-0.398957,0.343988,-1.8774,4.0725",
  ),
  31287: northFirst(
    `+proj=lcc +lat_0=47.5 +lon_0=13.3333333333333 +lat_1=49 +lat_2=46 +x_0=400000 +y_0=400000 ${MGI}`,
  ),
  31370: eastFirst(
    "+proj=lcc +lat_0=90 +lon_0=4.36748666666667 +lat_1=51.1666672333333 +lat_2=49.8333339 +x_0=150000.013 +y_0=5400088.438 +ellps=intl +towgs84=-106.8686,52.2978,-103.7239,0.3366,-0.457,1.8422,-1.2747",
  ),
};

/** Runs of codes, one for each zone. */
const ZONED_SYSTEMS: readonly {
  firstCode: number;
  zones: readonly [number, number];
  define(zone: number): ProjectedDefinition;
}[] = [
  { firstCode: 32601, zones: [1, 60], define: (zone) => eastFirst(`+proj=utm +zone=${zone} +datum=WGS84`) },
  {
    firstCode: 32701,
    zones: [1, 60],
    define: (zone) => eastFirst(`+proj=utm +zone=${zone} +south +datum=WGS84`),
  },
  { firstCode: 25828, zones: [28, 37], define: (zone) => eastFirst(`+proj=utm +zone=${zone} ${GRS80}`) },
  { firstCode: 26909, zones: [9, 22], define: (zone) => eastFirst(`+proj=utm +zone=${zone} ${GRS80}`) },
  {
    firstCode: 7849,
    zones: [49, 56],
    define: (zone) => eastFirst(`+proj=utm +zone=${zone} +south ${GRS80}`),
  },
  {
    firstCode: 31466,
    zones: [2, 5],
    define: (zone) => northFirst(transverseMercator(0, 3 * zone, 1, zone * 1e6 + 500000, 0, DHDN)),
  },
  {
    firstCode: 31254,
    zones: [0, 2],
    define: (zone) => northFirst(transverseMercator(0, 10 + 1 / 3 + 3 * zone, 1, 0, -5000000, MGI)),
  },
  {
    firstCode: 3942,
    zones: [42, 50],
    define: (zone) =>
      eastFirst(
        `+proj=lcc +lat_0=${zone} +lon_0=3 +lat_1=${zone - 0.75} +lat_2=${zone + 0.75} +x_0=1700000 +y_0=${(zone - 41) * 1e6 + 200000} ${GRS80}`,
      ),
  },
];

export const PROJECTED_DEFINITIONS: ReadonlyMap<number, ProjectedDefinition> = new Map([
  ...Object.entries(SINGLE_SYSTEMS).map(([code, definition]) => [Number(code), definition] as const),
  ...ZONED_SYSTEMS.flatMap((system) => {
    const [first, last] = system.zones;
    return Array.from(
      { length: last - first + 1 },
      (_, index) => [system.firstCode + index, system.define(first + index)] as const,
    );
  }),
]);
