// A made-up town: parcels, streets and named places, ten vertices to the feature on average.
import { closeSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "./seeded-random.js";

export const KINDS = ["points", "lines", "polygons"] as const;
export type Kind = (typeof KINDS)[number];
export const CLASS_COUNT = 4;

const SHARES: Record<Kind, number> = { points: 0.05, lines: 0.6, polygons: 0.35 };
const SYLLABLES = "ar ber dal en fors gen holm ing ka lund mo nes o rud sta tor ul vik".split(" ");

/** Writes a GeoJSON file of each kind into the folder. Lengths are metres. */
export function writeTown(folder: string, featureCount: number, width: number, height: number): void {
  const random = seededRandom(featureCount);
  const spacing = Math.sqrt((width * height) / featureCount);
  const position = (x: number, y: number): number[] => [Number(x.toFixed(2)), Number(y.toFixed(2))];
  const syllable = (): string => SYLLABLES[Math.floor(random() * SYLLABLES.length)]!;

  const geometries: Record<Kind, (x: number, y: number) => object> = {
    points: (x, y) => ({ type: "Point", coordinates: position(x, y) }),
    lines(x, y) {
      let heading = 2 * Math.PI * random();
      const coordinates = Array.from({ length: 12 }, () => {
        heading += random() - 0.5;
        return position((x += 0.4 * spacing * Math.cos(heading)), (y += 0.4 * spacing * Math.sin(heading)));
      });
      return { type: "LineString", coordinates };
    },
    polygons(x, y) {
      const ring = Array.from({ length: 7 }, (_, corner) => {
        const [angle, radius] = [(2 * Math.PI * corner) / 7, spacing * (0.5 + 0.6 * random())];
        return position(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
      });
      return { type: "Polygon", coordinates: [[...ring, ring[0]]] };
    },
  };

  for (const kind of KINDS) {
    const file = openSync(join(folder, `${kind}.json`), "w");
    writeSync(file, '{"type":"FeatureCollection","features":[');
    for (let index = 0; index < featureCount * SHARES[kind]; index++) {
      const word = syllable() + syllable();
      const name = kind === "points" ? word[0]!.toUpperCase() + word.slice(1) : undefined;
      const properties = { class: Math.floor(random() * CLASS_COUNT), name };
      const geometry = geometries[kind](random() * width, random() * height);
      writeSync(
        file,
        `${index > 0 ? "," : ""}\n${JSON.stringify({ type: "Feature", properties, geometry })}`,
      );
    }
    writeSync(file, "]}");
    closeSync(file);
  }
}
