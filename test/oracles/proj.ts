// Makes the fixtures for PROJ strings and WKT, and a point in each of the most used systems. Needs Debian's
// proj-bin and python3-pyproj. The fixture for all shipped systems comes from scripts/make-crs-data.ts.
import { readFileSync } from "node:fs";
import { withoutCodes } from "../support/crs-misses.js";
import { askProj } from "./ask-proj.js";
import { ask, saveFixture } from "./oracle.js";

type Answer = {
  code?: string;
  dialect?: string;
  text?: string;
  area?: number[];
  points?: number[][];
  projected?: number[][];
};

const AROUND_ALPS = [2, 40, 18, 54];
const AROUND_TASMAN = [166, -47, -174, -33];
const NORTH = "+lat_0=47 +lon_0=10 +x_0=1000 +y_0=-2000";
const SOUTH = "+lat_0=-40 +lon_0=175 +x_0=1000 +y_0=-2000";
const MERIDIAN = "+lon_0=10 +x_0=1000 +y_0=-2000";

/** Each method with each parameter that we let through, and the zeros that proj4 takes for "not given". */
const PROJECTIONS: [area: number[], projections: string[]][] = [
  [
    AROUND_ALPS,
    [
      ...["aeqd", "cass", "gnom", "laea", "ortho", "poly", "eqc +lat_ts=30", "col_urban +h_0=900"].map(
        (p) => `${p} ${NORTH}`,
      ),
      ...["tmerc", "etmerc", "stere", "sterea", "somerc", "lcc +lat_1=47"].map(
        (p) => `${p} ${NORTH} +k=0.999`,
      ),
      ...["aea", "lcc", "eqdc"].flatMap((p) => [
        `${p} ${NORTH} +lat_1=44 +lat_2=50`,
        `${p} ${NORTH} +lat_1=0 +lat_2=50`,
        `${p} ${NORTH} +lat_1=50 +lat_2=0`,
        `${p} ${NORTH} +lat_1=45 +lat_2=45`,
        `${p} +lon_0=10 +lat_0=45 +lat_1=45`,
      ]),
      ...[
        "eck6",
        "eqearth",
        "mill",
        "moll",
        "sinu",
        "vandg",
        "cea",
        "cea +lat_ts=30",
        "merc +lat_ts=40",
        "merc +k=0.9",
      ]
        .concat(
          "webmerc",
          "bonne +lat_1=45",
          "geos +h=35785831",
          "geos +h=35785831 +sweep=x",
          "mill +R_A",
          "laea +R_A",
        )
        .concat(
          "aeqd",
          "laea",
          "stere",
          "ortho",
          "gnom",
          "sterea",
          "tmerc",
          "stere +lat_0=90 +k=0.994",
          "stere +lat_0=90 +lat_ts=60",
        )
        .concat(
          "aeqd +lat_0=90",
          "sterea +lat_0=90 +k=0.99",
          "laea +lat_0=90",
          "ortho +lat_0=90",
          "gnom +lat_0=90",
        )
        .map((p) => `${p} ${MERIDIAN}`),
      ...["+alpha=30", "+alpha=30 +gamma=0", "+alpha=-40 +gamma=20 +no_uoff", "+alpha=30 +no_rot"].map(
        (p) => `omerc +lat_0=47 +lonc=10 +k=0.999 +x_0=1000 ${p}`,
      ),
      "omerc +lat_0=47 +lat_1=44 +lon_1=6 +lat_2=50 +lon_2=13",
      `tmerc +lat_0=46d57'8.66"N +lon_0=7d26'22.5"E +units=us-ft +x_0=1e+5`,
      "tmerc +lon_0=0.17r +to_meter=1200/3937",
      "tmerc +lon_0=28 +pm=ferro +axis=neu",
      "tmerc +lon_0=8 +pm=2d20'E +axis=wsu +x_0=1000 +y_0=-2000",
      "longlat +pm=paris",
    ].flatMap((p) => [`${p} +ellps=intl`, `${p} +R=6371000`]),
  ],
  [
    AROUND_ALPS,
    [
      "krovak +ellps=bessel",
      "krovak +lat_0=49.5 +lon_0=42.5 +pm=ferro +k=0.9999 +x_0=1000 +y_0=-2000 +ellps=bessel",
      "krovak +ellps=bessel +axis=swu",
      "krovak +ellps=GRS80",
      `labrd ${NORTH} +azi=18.9 +k=0.9995 +ellps=intl`,
      ...["+a=6378000 +rf=300", "+a=6378000 +f=0.003", "+a=6378000 +es=0.006", "+a=6378000 +e=0.08"]
        .concat("+ellps=walbeck", "+datum=potsdam", "")
        .map((shape) => `utm +zone=32 ${shape}`),
    ],
  ],
  [
    AROUND_TASMAN,
    [
      ...["aeqd", "cass", "gnom", "laea", "ortho", "poly", "tmerc", "stere", "sterea", "somerc"].map(
        (p) => `${p} ${SOUTH}`,
      ),
      ...["aea", "lcc", "eqdc"].map((p) => `${p} ${SOUTH} +lat_1=-36 +lat_2=-44`),
      ...[
        "merc",
        "stere +lat_0=-90 +lat_ts=-71",
        "laea +lat_0=-90",
        "sterea +lat_0=-89.9999",
        "aeqd +lat_0=-90",
        "vandg",
        "moll",
      ].map((p) => `${p} +lon_0=175`),
      "omerc +lat_0=-40 +lonc=175 +alpha=30",
      "omerc +lat_0=-40 +lat_1=-45 +lon_1=170 +lat_2=-35 +lon_2=179",
    ].flatMap((p) => [`${p} +ellps=intl`, `${p} +R=6371000`]),
  ],
];

/** One for each method, unit, prime meridian and kind of axes. */
const WKT_CODES = [
  ...[
    4326, 4807, 4277, 2056, 2263, 27572, 27700, 31467, 28992, 5514, 5513, 2053, 3031, 3413, 32661, 3035, 5070,
    3395, 3994,
  ]
    .concat(6933, 4087, 8857, 3068, 3078, 3375, 29873, 27200, 8441, 5880, 6247, 6201, 31281, 7405, 3857)
    .map((number) => `EPSG:${number}`),
  ...[54009, 54032, 102005, 102035, 54024].map((number) => `ESRI:${number}`),
];
const DIALECTS = ["WKT1_GDAL", "WKT1_ESRI", "WKT2_2019"];

function sample({ text, points, projected }: Answer) {
  const short = (pair: number[]) => pair.map((value) => Number(value.toPrecision(12)));
  return { text, points: [6, 18].map((index) => [points![index], short(projected![index])]) };
}

const strings = PROJECTIONS.flatMap(([area, texts]) =>
  texts.map((text) => ({ area, text: `+proj=${text.trim()}` })),
);
saveFixture(
  "crs-proj-strings",
  "PROJ 9.1.1",
  askProj<Answer>("definitions", strings)
    .filter(({ points }) => points)
    .map(sample),
);

const written = askProj<Answer>(
  "definitions",
  WKT_CODES.flatMap((code) => DIALECTS.map((dialect) => ({ code, dialect }))),
);
// PROJ 9.1 writes 5513 in WKT 1 with no axes, and then reads it back with other axes than 5513 has.
const readable = written.filter(
  ({ code, dialect, points }) => points && !(code === "EPSG:5513" && dialect === "WKT1_GDAL"),
);
const bare = askProj<Answer>(
  "definitions",
  readable.map(({ text, area }) => ({ text: withoutCodes(text!), area })),
);
saveFixture(
  "crs-wkt",
  "PROJ 9.1.1",
  readable.map((answer, index) => ({
    code: answer.code,
    dialect: answer.dialect,
    ...sample(answer),
    pointsWithoutCodes: sample(bare[index]).points,
  })),
);

// These systems and points stay as they are, so that no new data file can drop or move one unnoticed.
const { rows } = JSON.parse(readFileSync(new URL("../fixtures/crs.json", import.meta.url), "utf8"));
saveFixture(
  "crs",
  "PROJ cs2cs, without grids",
  rows.map(({ code, lonLat }: { code: string; lonLat: number[] }) => {
    const [[first, second]] = ask(`cs2cs -f %.3f OGC:CRS84 ${code}`, [lonLat]);
    return { code, lonLat, inAuthorityOrder: [first, second] };
  }),
);
