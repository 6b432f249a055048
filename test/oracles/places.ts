// Makes fixtures/places.json: the same nine places in several systems. Needs Debian's proj-bin and geographiclib-tools.
import { ask, saveFixture } from "./oracle.js";

const SHEETS = [
  { name: "Norway", centre: [10.75, 60], reachM: 190_000, codes: [32632, 32636, 3395, 3035, 3413] },
  { name: "Fiji", centre: [179.6, -17], reachM: 190_000, codes: [32760, 3832] },
  { name: "the North Pole", centre: [-45, 89.5], reachM: 190_000, codes: [3413] },
  { name: "Bern", centre: [7.44, 46.95], reachM: 2375, codes: [32632, 32636, 3395, 2056, 3413] },
  { name: "Antarctica", centre: [100, -62], reachM: 2375, codes: [3031] },
  { name: "Chicago", centre: [-87.6, 41.9], reachM: 2375, codes: [2263] },
];

// The centre, the middles of the sides, and the corners of a square, clockwise from north.
const rows = SHEETS.map(({ name, centre, reachM, codes }) => {
  const walks = [0, 45, 90, 135, 180, 225, 270, 315].map((azimuth) => [
    centre[1],
    centre[0],
    azimuth,
    azimuth % 90 ? reachM * Math.SQRT2 : reachM,
  ]);
  const lonLats = [centre, ...ask("GeodSolve -p 6", walks).map(([lat, lon]) => [lon, lat])];
  const projected = [3857, ...codes].map((code) => {
    const points = ask(`cs2cs -f %.4f OGC:CRS84 EPSG:${code}`, lonLats).map(([x, y]) =>
      code === 3035 ? [y, x] : [x, y],
    );
    return [`EPSG:${code}`, points];
  });
  return { name, eastFirst: { "CRS:84": lonLats, ...Object.fromEntries(projected) } };
});
saveFixture("places", "GeodSolve; PROJ cs2cs", rows);
