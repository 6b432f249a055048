// Makes distances.json, ruler.json, geodesics.json, positions.json and northings.json in fixtures/.
// Needs Debian's geographiclib-tools, proj-bin and bc.
import { execFileSync } from "node:child_process";
import { seededRandom } from "../../bench/seeded-random.js";
import { ask, saveFixture } from "./oracle.js";

const version = execFileSync("GeodSolve", ["--version"], { encoding: "utf8" }).trim();
const distances = (pairs: number[][]) =>
  ask(
    "GeodSolve -i -p 9",
    pairs.map(([lon1, lat1, lon2, lat2]) => [lat1, lon1, lat2, lon2]),
  ).map(([, , metres]) => metres);

const random = seededRandom(84);
const within = (limit: number) => Number(((2 * random() - 1) * limit).toPrecision(12));
const slight = () => within(10 ** (-11 * random()));
const kinds: Record<string, (lon: number, lat: number) => number[]> = {
  anywhere: (lon, lat) => [lon, lat, within(180), within(90)],
  coincident: (lon, lat) => [lon, lat, lon, lat],
  close: (lon, lat) => [lon, lat, lon + slight(), lat + slight()],
  meridional: (lon, lat) => [lon, lat, lon + 180 * Math.round(random()), within(90)],
  equatorial: (lon) => [lon, 0, lon + 180 - Math.abs(within(random() < 0.5 ? 1 : 180)), 0],
  polar: (lon) => [
    lon,
    90 - Math.round(random()) * Math.abs(slight()),
    within(180),
    Math.sign(within(1)) * (90 - Math.abs(slight())),
  ],
  antipodal: (lon, lat) => [lon, lat, lon + 180, -lat],
  "nearly antipodal": (lon, lat) => [lon, lat, lon + 180 + within(3) * random() ** 4, -lat + slight()],
  // Two shortest geodesics reach each point of this stretch of the antipode's parallel.
  "cut locus": (lon, lat) => [lon, lat, lon + 180 + within(0.7), -lat],
  // Where that stretch ends, the longitude hardly depends on the azimuth.
  cusp: (_, lat) => [
    0,
    lat,
    180 - 0.6035 * Math.cos((lat * Math.PI) / 180) + slight() / 100,
    -lat + slight() / 100,
  ],
  "antipodal by the equator": (lon) => {
    const lat = slight();
    return [lon, lat, lon + 180 + within(2), random() < 0.5 ? -lat : slight()];
  },
};
const cases = Object.entries(kinds).flatMap(([kind, make]) =>
  Array.from({ length: 25 }, () => ({ kind, pair: make(within(180), within(88)) })),
);
const metres = distances(cases.map(({ pair }) => pair));
saveFixture(
  "distances",
  version,
  cases.map((row, index) => ({ ...row, metres: metres[index] })),
);

// Stars of eight points around a centre, and the distance across each star in four directions.
const AZIMUTHS = [0, 45, 90, 135, 180, 225, 270, 315];
const stars = [
  [-78.5, 0],
  [90.4, 23.7],
  [7.44, 46.95],
  [10.75, 60],
  [-68.3, -70],
  [15.6, 80],
].map((centre) => {
  const points = ask(
    "GeodSolve -p 9",
    AZIMUTHS.map((azimuth) => [centre[1], centre[0], azimuth, 2500]),
  ).map(([lat, lon]) => [lon, lat]);
  const projected = (code: string) =>
    ask(`cs2cs -f %.6f OGC:CRS84 ${code}`, [centre, ...points]).map(([x, y]) => [x, y]);
  return {
    latitudeDeg: centre[1],
    acrossMetres: distances(points.slice(0, 4).map((point, index) => [...point, ...points[index + 4]])),
    centreAndPoints: {
      "CRS:84": [centre, ...points],
      "EPSG:3857": projected("EPSG:3857"),
      ...(centre[1] === 80 && { "EPSG:3035": projected("EPSG:3035") }),
    },
  };
});
saveFixture("ruler", `${version}; PROJ cs2cs`, stars);

// Geodesics on several ellipsoids, by elliptic integrals: both ends, the azimuth, the length, and the half-way point.
const geodesics = [
  [6378137, 1 / 298.257223563],
  [6378206.4, 1 / 294.9786982],
  [6371000, 0],
  [3396190, 1 / 169.894447],
  [6400000, -1 / 150],
].flatMap(([a, f]) =>
  Array.from({ length: 4 }, () => {
    const [lon1, lat1, lon2, lat2] = [within(180), within(90), within(180), within(90)];
    const solver = `GeodSolve -E -p 9 -e ${a} ${f}`;
    const [[azimuth, , metres]] = ask(`${solver} -i`, [[lat1, lon1, lat2, lon2]]);
    const [[middleLat, middleLon]] = ask(solver, [[lat1, lon1, azimuth, metres / 2]]);
    const [[, , meridianM]] = ask(`${solver} -i`, [[lat1, 0, lat2, 0]]);
    return {
      a,
      f,
      start: [lon1, lat1],
      end: [lon2, lat2],
      middle: [middleLon, middleLat],
      azimuth,
      metres,
      meridianM,
    };
  }),
);
saveFixture("geodesics", version, geodesics);

// Pairs of positions in official axis order, and the geodesic between them on the system's own datum.
const positions = [
  {
    code: "EPSG:3857",
    base: "EPSG:4326",
    ellipsoid: "6378137 1/298.257223563",
    ends: [
      [828000, 5933000],
      [-8238000, 4970000],
    ],
  },
  {
    code: "EPSG:3035",
    base: "EPSG:4258",
    ellipsoid: "6378137 1/298.257222101",
    ends: [
      [2650000, 4125000],
      [4090000, 4365000],
    ],
  },
  {
    code: "EPSG:2263",
    base: "EPSG:4269",
    ellipsoid: "6378137 1/298.257222101",
    ends: [
      [988000, 212000],
      [1300000, 250000],
    ],
  },
  {
    code: "EPSG:21781",
    base: "EPSG:4149",
    ellipsoid: "6377397.155 1/299.1528128",
    ends: [
      [600000, 200000],
      [783000, 152000],
    ],
  },
  {
    code: "EPSG:27700",
    base: "EPSG:4277",
    ellipsoid: "6377563.396 1/299.3249646",
    ends: [
      [530000, 180000],
      [325000, 673000],
    ],
  },
].map(({ code, base, ellipsoid, ends }) => {
  const lonLats = (target: string) =>
    ask(`cs2cs -f %.12f ${code} ${target}`, ends).map(([lat, lon]) => [lon, lat]);
  const points = lonLats(base);
  const [[azimuth, , metres]] = ask(`GeodSolve -i -p 9 -e ${ellipsoid}`, [
    points.flatMap(([lon, lat]) => [lat, lon]),
  ]);
  return {
    code,
    semiMajorAxis: parseFloat(ellipsoid),
    ends,
    points,
    wgs84: lonLats("EPSG:4326"),
    azimuth,
    metres,
  };
});
saveFixture("positions", `${version}; PROJ cs2cs`, positions);

// Web Mercator northings to 60 digits, since PROJ loses digits near the poles.
const latitudes = [
  45,
  90 - 2 ** -46,
  ...Array.from({ length: 25 }, () => [within(90), within(2), slight(), 90 - Math.abs(slight())]).flat(),
];
const northings = execFileSync("bc", ["-l"], {
  input: `scale=60\n${latitudes.map((lat) => `x=(${lat.toFixed(100)}+90)*a(1)/90; 6378137*l(s(x)/c(x))\n`).join("")}`,
  encoding: "utf8",
  env: { ...process.env, BC_LINE_LENGTH: "0" },
})
  .trim()
  .split("\n");
saveFixture(
  "northings",
  "bc",
  latitudes.map((latitude, index) => ({ latitude, metres: Number(northings[index]) })),
);
