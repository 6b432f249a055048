// Makes fixtures/distances.json and fixtures/ruler.json. Needs Debian's geographiclib-tools and proj-bin.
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
